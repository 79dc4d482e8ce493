import { css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { ActivatedRoute, WatchingElement, inject } from 'scopeway';
import { Command } from 'scopeway/commands';
import { countBooks, totalOf } from '../cart/cart.js';
import { orderStatus } from '../orders/order-status.js';
import { OrderStore } from '../orders/order-store.js';
import type { Order } from '../orders/order.js';
import '../ui/empty-state.js';
import { formatPrice, messageOf } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';

@customElement('admin-page')
export class AdminPage extends WatchingElement {
  /** Every customer's orders. The route's resolver gives them, and again after each change. */
  @property({ attribute: false }) accessor orders: readonly Order[] = [];

  #store = inject(OrderStore);
  #route = inject(ActivatedRoute);
  #markSent = Command.createAsync(
    async (order: Order) => {
      await this.#store.save({ ...order, status: 'sent' });
      await this.#route.reload();
    },
    { name: 'mark as sent' },
  );

  #send(order: Order, { target }: Event) {
    // The button is about to go, so its cell takes the focus.
    (target as Element).closest('td')?.focus();
    this.#markSent.run(order);
  }

  override render() {
    const { orders } = this;
    const failure = this.watch(this.#markSent.errors);
    const sum = (amount: (order: Order) => number) =>
      orders.reduce((total, order) => total + amount(order), 0);
    const figures = {
      'To pack': orders.filter(({ status }) => status === 'packing').length,
      'Books sold': sum(({ cart }) => countBooks(cart)),
      Takings: formatPrice(sum(({ cart, delivery }) => totalOf(cart, delivery))),
    };
    return html`
      <div class="page-head">
        <p class="eyebrow">Staff only</p>
        <h1>Back office</h1>
      </div>
      <dl>
        ${Object.entries(figures).map(
          ([label, figure]) =>
            html`<div class="card">
              <dt class="muted small">${label}</dt>
              <dd>${figure}</dd>
            </div>`,
        )}
      </dl>
      ${failure ? html`<p class="message bad" role="alert">${messageOf(failure.error)}</p>` : nothing}
      ${
        orders.length
          ? this.#renderTable(orders)
          : html`<empty-state icon="parcel">
              <h2>A quiet day</h2>
              <p>Orders that anyone places in this browser turn up here.</p>
            </empty-state>`
      }
    `;
  }

  #renderTable(orders: readonly Order[]) {
    return html`<table aria-label="Orders">
      <thead>
        <tr>
          <th>Order</th>
          <th>Total</th>
          <th>Status</th>
        </tr>
      </thead>
      <tbody>
        ${orders.map(
          (order) =>
            html`<tr>
              <td>${order.customer} <span class="muted small">${order.id}</span></td>
              <td>${formatPrice(totalOf(order.cart, order.delivery))}</td>
              <td tabindex="-1">
                ${
                  order.status === 'sent'
                    ? orderStatus(order)
                    : html`<button class="text-link" @click=${(event: Event) => this.#send(order, event)}>
                        Mark as sent <span class="visually-hidden">${order.id}</span>
                      </button>`
                }
              </td>
            </tr>`,
        )}
      </tbody>
    </table>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        padding-top: clamp(0.75rem, 3vw, 2rem);
      }
      dl {
        display: flex;
        flex-wrap: wrap;
        gap: clamp(0.5rem, 2vw, 1.25rem);
        margin-bottom: 2rem;
      }
      dl .card {
        flex: 1;
        white-space: nowrap;
      }
      dd {
        font: clamp(1.6rem, 4vw, 2.5rem) var(--serif);
      }
      table {
        width: 100%;
        border-collapse: collapse;
      }
      th,
      td {
        padding-block: 0.75rem;
        border-bottom: 1px solid var(--line);
        text-align: end;
      }
      th {
        color: var(--muted);
        font-size: 0.85rem;
        font-weight: 550;
      }
      tr > :first-child {
        text-align: start;
        overflow-wrap: anywhere;
      }
      td .muted {
        display: block;
      }
    `,
  ];
}
