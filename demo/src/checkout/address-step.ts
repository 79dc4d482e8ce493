import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Router, WatchingElement, inject } from 'scopeway';
import type { Address } from '../orders/order.js';
import { icon } from '../ui/icons.js';
import { baseStyles, formStyles } from '../ui/styles.js';
import { CheckoutCubit } from './checkout-cubit.js';

@customElement('address-step')
export class AddressStep extends WatchingElement {
  #checkout = inject(CheckoutCubit);
  #router = inject(Router);

  #submit(event: SubmitEvent) {
    event.preventDefault();
    void this.#router.navigate('/shop/checkout/delivery');
  }

  override render() {
    return html`<form class="stack" @submit=${(event: SubmitEvent) => this.#submit(event)}>
      <h2>Where should it go?</h2>
      ${this.#renderField('name', 'Name', 'name')} ${this.#renderField('street', 'Street', 'address-line1')}
      <div class="pair">
        ${this.#renderField('town', 'Town', 'address-level2')}
        ${this.#renderField('postcode', 'Postcode', 'postal-code')}
      </div>
      <div class="actions"><button class="button primary">Continue ${icon('forward')}</button></div>
    </form>`;
  }

  #renderField(name: keyof Address, label: string, autocomplete: AutoFill) {
    const edit = (event: InputEvent) =>
      this.#checkout.editAddress({ [name]: (event.target as HTMLInputElement).value });
    return html`<label class="field">
      ${label}
      <input
        name=${name}
        autocomplete=${autocomplete}
        required
        pattern=".*\\S.*"
        .value=${this.watch(CheckoutCubit, ({ address }) => address[name])}
        @input=${edit}
      />
    </label>`;
  }

  static override styles = [
    baseStyles,
    formStyles,
    css`
      .pair {
        display: grid;
        grid-template-columns: 3fr 2fr;
        gap: 1rem;
      }
    `,
  ];
}
