import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { Router, WatchingElement, inject, routeLink } from 'scopeway';
import type { Book } from '../catalogue/book.js';
import '../ui/empty-state.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';
import './book-line.js';
import { CartCubit } from './cart-cubit.js';
import './cart-totals.js';
import type { CartLine } from './cart.js';
import type { WrappingChoice } from './wrapping-picker.js';

@customElement('cart-page')
export class CartPage extends WatchingElement {
  #cart = inject(CartCubit);
  #router = inject(Router);

  /** This page stays alive under the picker. Back or Cancel gives `undefined`. */
  async #chooseWrapping() {
    const choice = await this.#router.push<WrappingChoice>('/shop/cart/wrapping');
    if (choice) this.#cart.wrapIn(choice.wrapping);
  }

  async #setQuantity(book: Book, quantity: number) {
    this.#cart.setQuantity(book, quantity);
    await this.updateComplete;
    // The button that had the focus has gone with its line.
    if (!quantity) this.renderRoot.querySelector('h1')?.focus();
  }

  override render() {
    const cart = this.watch(CartCubit);
    if (!cart.lines.length) {
      return html`<empty-state icon="bag">
        <h1 tabindex="-1">Your cart is empty</h1>
        <p>A guest’s cart lasts as long as the visit to the shop. Sign in, and it is kept for you.</p>
        <div class="actions"><a class="button primary" ${routeLink('/shop/books')}>Browse the books</a></div>
      </empty-state>`;
    }
    return html`
      <div class="page-head"><h1 tabindex="-1">Your cart</h1></div>
      <div class="with-aside">
        <ul>
          ${repeat(
            cart.lines,
            (line) => line.book.id,
            (line) => this.#renderLine(line),
          )}
        </ul>
        <section class="card stack">
          <h2>Summary</h2>
          <cart-totals .cart=${cart} aria-live="polite"></cart-totals>
          <a class="button primary" ${routeLink('/shop/checkout')}>Check out ${icon('forward')}</a>
          <button class="text-link" @click=${() => this.#chooseWrapping()}>
            ${icon('gift')} ${cart.wrapping ? 'Change the gift wrap' : 'Add gift wrap'}
          </button>
        </section>
      </div>
    `;
  }

  #renderLine(line: CartLine) {
    const { book, quantity } = line;
    const change = (by: number) => () => this.#setQuantity(book, quantity + by);
    return html`<li>
      <book-line .line=${line}>
        <div class="stepper">
          <button aria-label="One fewer of ${book.title}" @click=${change(-1)}>${icon('minus')}</button>
          <span>${quantity}</span>
          <button aria-label="One more of ${book.title}" @click=${change(1)}>${icon('plus')}</button>
        </div>
      </book-line>
    </li>`;
  }

  static override styles = [
    baseStyles,
    css`
      .stepper {
        display: flex;
        align-items: center;
        margin-top: 0.5rem;
        border: 1px solid var(--line);
        border-radius: 2rem;
        background: var(--card);
        font-size: 0.9rem;
      }
      .stepper span {
        min-width: 1.4rem;
        text-align: center;
      }
      .stepper button {
        display: grid;
        place-items: center;
        width: 2.25rem;
        height: 2.25rem;
        border-radius: 50%;
      }
      .stepper button:hover {
        background: var(--tint);
      }
      .text-link {
        justify-self: center;
        margin-top: -0.4rem;
      }
    `,
  ];
}
