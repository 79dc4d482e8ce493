import { css, html } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { Router, WatchingElement, inject, routeLink } from 'scopeway';
import { CartCubit } from '../cart/cart-cubit.js';
import '../cart/cart-totals.js';
import { baseStyles } from '../ui/styles.js';
import { CheckoutCubit } from './checkout-cubit.js';
import { PlaceOrder } from './place-order.js';

@customElement('checkout-module')
export class CheckoutModule extends WatchingElement {
  static bindings = [CheckoutCubit, PlaceOrder];

  #router = inject(Router);
  /** As it was on entering: placing the order empties the cart just before this page goes. */
  #cart = inject(CartCubit).state;
  @query('dialog') accessor #dialog!: HTMLDialogElement;

  /** Here and not in the last step, because the shopper may go back a step while the order is on its way. */
  onInit() {
    this.listen(inject(PlaceOrder), (order) => {
      if (order)
        void this.#router.navigate('/shop/orders/:id', {
          params: { id: order.id },
          state: 'placed',
          replace: true,
        });
    });
  }

  /** The leave guard's question. `signal` withdraws it when a newer navigation takes over. */
  confirmLeaving(signal: AbortSignal): Promise<boolean> {
    const dialog = this.#dialog;
    dialog.returnValue = '';
    dialog.showModal();
    signal.addEventListener('abort', () => dialog.close());
    return new Promise((resolve) => {
      // The `close` event of a withdrawn question may arrive when the next one is already open.
      dialog.onclose = () => dialog.open || resolve(dialog.returnValue === 'leave');
    });
  }

  override render() {
    const delivery = this.watch(CheckoutCubit, (draft) => draft.delivery);
    return html`
      <div class="page-head"><h1>Checkout</h1></div>
      <div class="with-aside">
        <div>
          <nav aria-label="Checkout steps">
            <a ${routeLink('/shop/checkout/address')}>Address</a>
            <a ${routeLink('/shop/checkout/delivery')}>Delivery</a>
            <a ${routeLink('/shop/checkout/review')}>Review</a>
          </nav>
          <route-outlet></route-outlet>
        </div>
        <section class="card stack">
          <h2>Summary</h2>
          <cart-totals .cart=${this.#cart} .delivery=${delivery}></cart-totals>
        </section>
      </div>
      <dialog class="card" aria-labelledby="question">
        <form class="stack" method="dialog">
          <h2 id="question">Leave the checkout?</h2>
          <p class="muted">Your order has not been placed, and what you typed will be forgotten.</p>
          <div class="actions">
            <button class="button primary" value="stay">Stay</button>
            <button class="button" value="leave">Leave</button>
          </div>
        </form>
      </dialog>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      nav {
        display: flex;
        gap: clamp(1rem, 4vw, 2rem);
        margin-bottom: 1.75rem;
        padding-bottom: 1.25rem;
        border-bottom: 1px solid var(--line);
        counter-reset: step;
      }
      nav a {
        display: flex;
        align-items: center;
        gap: 0.5rem;
        color: var(--muted);
        font-size: 0.9rem;
        font-weight: 550;
        text-decoration: none;
      }
      nav a::before {
        content: counter(step);
        counter-increment: step;
        display: grid;
        place-items: center;
        width: 1.7rem;
        height: 1.7rem;
        border-radius: 50%;
        background: var(--tint);
        font-size: 0.8rem;
      }
      nav a[aria-current] {
        color: var(--ink);
      }
      nav a[aria-current]::before {
        background: var(--ink);
        color: var(--paper);
      }
      dialog {
        width: 25rem;
        box-shadow: 0 1.5rem 4rem #0004;
        color: inherit;
      }
      dialog::backdrop {
        background: #0008;
      }
    `,
  ];
}
