import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement, inject } from 'scopeway';
import { renderResult } from 'scopeway/commands';
import '../cart/book-line.js';
import { CartCubit } from '../cart/cart-cubit.js';
import { formatAddress } from '../orders/order.js';
import { messageOf } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import { CheckoutCubit } from './checkout-cubit.js';
import { MAX_ATTEMPTS, PlaceOrder } from './place-order.js';

@customElement('review-step')
export class ReviewStep extends WatchingElement {
  #placeOrder = inject(PlaceOrder);
  #lines = inject(CartCubit).state.lines;

  override render() {
    const { address, delivery } = this.watch(CheckoutCubit);
    const result = this.watch(this.#placeOrder.results);
    return html`<div class="stack">
      <h2>One last look</h2>
      <p class="muted">${delivery.name} to ${formatAddress(address)}.</p>
      <ul>
        ${this.#lines.map((line) => html`<li><book-line .line=${line}></book-line></li>`)}
      </ul>
      ${renderResult(result, {
        error: (error) =>
          html`<p class="message bad" role="alert">Your order was not placed. ${messageOf(error)}</p>`,
      })}
      <div class="actions">
        <button
          class="button primary"
          aria-disabled=${result.status === 'running'}
          @click=${() => this.#placeOrder.run()}
        >
          Place order
        </button>
        <span class="muted small" role="status"
          >${result.status === 'running' ? this.#progress() : nothing}</span
        >
      </div>
    </div>`;
  }

  #progress(): string {
    const { isRetrying, attempt } = this.#placeOrder;
    return this.watch(isRetrying)
      ? `The line is bad, so we keep trying: attempt ${this.watch(attempt)} of ${MAX_ATTEMPTS}`
      : 'Sending…';
  }

  static override styles = baseStyles;
}
