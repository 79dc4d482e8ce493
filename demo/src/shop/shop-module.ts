import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Bind, WatchingElement, routeLink } from 'scopeway';
import { CartCubit } from '../cart/cart-cubit.js';
import { countBooks } from '../cart/cart.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';

/** The tab bar over the shop's pages. Its scope holds the cart, which is closed when the shop is left. */
@customElement('shop-module')
export class ShopModule extends WatchingElement {
  static bindings = [Bind.singleton(CartCubit)];

  override render() {
    const count = this.watch(CartCubit, countBooks);
    return html`
      <nav aria-label="Shop">
        <a ${routeLink('/shop/books', { resume: true })}>${icon('book')} Books</a>
        <a ${routeLink('/shop/search', { resume: true })}>${icon('search')} Search</a>
        <a ${routeLink('/shop/cart')}>${icon('bag')} Cart <b ?hidden=${!count}>${count}</b></a>
        <a ${routeLink('/shop/orders')}>${icon('parcel')} Orders</a>
      </nav>
      <route-outlet></route-outlet>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      nav {
        position: sticky;
        top: 0;
        z-index: 2;
        display: flex;
        gap: 2rem;
        border-bottom: 1px solid var(--line);
        background: var(--paper);
      }
      a {
        position: relative;
        display: flex;
        align-items: center;
        gap: 0.5rem;
        min-height: 3rem;
        margin-bottom: -1px;
        border: solid transparent;
        border-width: 0 0 2px;
        color: var(--muted);
        font-size: 0.95rem;
        font-weight: 550;
        text-decoration: none;
      }
      a:hover {
        color: var(--ink);
      }
      a[aria-current] {
        border-color: currentColor;
        color: var(--accent);
      }
      b {
        min-width: 1.25rem;
        padding: 0 0.35rem;
        border-radius: 1rem;
        background: var(--accent);
        color: var(--on-accent);
        font-size: 0.72rem;
        line-height: 1.25rem;
        text-align: center;
      }
      route-outlet {
        padding-top: 2.25rem;
      }
      @media (max-width: 45rem) {
        nav {
          position: fixed;
          inset: auto var(--scope-inspector-right, 0) var(--scope-inspector-bottom, 0)
            var(--scope-inspector-left, 0);
          gap: 0;
          border-block: 1px solid var(--line);
          background: var(--card);
        }
        a {
          flex: 1;
          flex-direction: column;
          justify-content: center;
          gap: 0.1rem;
          min-height: 3.75rem;
          margin: -1px 0 0;
          border-width: 2px 0 0;
          font-size: 0.72rem;
        }
        .icon {
          font-size: 1.1rem;
        }
        b {
          position: absolute;
          top: 0.3rem;
          left: calc(50% + 0.35rem);
        }
        route-outlet {
          padding-top: 0.75rem;
        }
      }
    `,
  ];
}
