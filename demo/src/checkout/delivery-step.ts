import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement, inject, routeLink } from 'scopeway';
import { formatCharge } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { baseStyles, formStyles } from '../ui/styles.js';
import { CheckoutCubit, DELIVERIES } from './checkout-cubit.js';

@customElement('delivery-step')
export class DeliveryStep extends WatchingElement {
  #checkout = inject(CheckoutCubit);

  override render() {
    const chosen = this.watch(CheckoutCubit, (draft) => draft.delivery);
    return html`<div class="stack">
      <h2 id="question">How soon?</h2>
      <div class="stack" role="radiogroup" aria-labelledby="question">
        ${DELIVERIES.map(
          (delivery) =>
            html`<label class="choice">
              <input
                type="radio"
                name="delivery"
                value=${delivery.id}
                .checked=${delivery === chosen}
                @change=${() => this.#checkout.chooseDelivery(delivery)}
              />
              <span><b>${delivery.name}</b> <span class="muted small">${delivery.note}</span></span>
              ${formatCharge(delivery.price)}
            </label>`,
        )}
      </div>
      <div class="actions">
        <a class="button primary" ${routeLink('/shop/checkout/review')}>Continue ${icon('forward')}</a>
      </div>
    </div>`;
  }

  static override styles = [baseStyles, formStyles];
}
