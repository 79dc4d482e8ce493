import { LitElement, css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { formatBooks, formatCharge, formatPrice } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import { type Cart, EMPTY_CART, type Extra, countBooks, priceOfBooks, totalOf } from './cart.js';

@customElement('cart-totals')
export class CartTotals extends LitElement {
  @property({ attribute: false }) accessor cart: Cart = EMPTY_CART;
  @property({ attribute: false }) accessor delivery: Extra | undefined;

  override render() {
    const { cart, delivery } = this;
    const row = (label: string, amount: string) =>
      html`<div>
        <dt>${label}</dt>
        <dd>${amount}</dd>
      </div>`;
    return html`<dl>
      ${row(formatBooks(countBooks(cart)), formatPrice(priceOfBooks(cart)))}
      ${cart.wrapping ? row(`${cart.wrapping.name} wrap`, formatCharge(cart.wrapping.price)) : nothing}
      ${delivery ? row(delivery.name, formatCharge(delivery.price)) : nothing}
      ${row('Total', formatPrice(totalOf(cart, delivery)))}
    </dl>`;
  }

  static override styles = [
    baseStyles,
    css`
      dl {
        display: grid;
        gap: 0.5rem;
        font-size: 0.95rem;
      }
      div {
        display: flex;
        justify-content: space-between;
        gap: 1rem;
      }
      dd {
        font-variant-numeric: tabular-nums;
      }
      div:last-child {
        margin-top: 0.4rem;
        padding-top: 0.8rem;
        border-top: 1px solid var(--line);
        font-size: 1.1rem;
        font-weight: 600;
      }
    `,
  ];
}
