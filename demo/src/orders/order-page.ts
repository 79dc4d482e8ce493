import { css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { ActivatedRoute, WatchingElement, inject, routeLink } from 'scopeway';
import { page } from 'scopeway/annotations';
import '../cart/book-line.js';
import '../cart/cart-totals.js';
import '../ui/empty-state.js';
import { formatDate, pageTitle } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';
import { OrderHistory } from './order-history.js';
import { orderStatus } from './order-status.js';
import { formatAddress } from './order.js';
import { OrdersModule } from './orders-module.js';

@customElement('order-page')
@page({ path: ':id', parent: OrdersModule, title: ({ params }) => pageTitle(`Order ${params.id}`) })
export class OrderPage extends WatchingElement {
  #route = inject(ActivatedRoute);

  override render() {
    const order = this.watch(OrderHistory, (orders) => orders.find(({ id }) => id === this.#route.params.id));
    const allOrders = html`<a class="text-link" ${routeLink('/shop/orders', { exact: true })}
      >${icon('back')} All orders</a
    >`;
    if (!order) {
      return html`<empty-state icon="parcel">
        <h1>No such order</h1>
        <p>It may have been placed under another name, or in another browser.</p>
        ${allOrders}
      </empty-state>`;
    }
    const isNew = this.#route.state === 'placed' && order.status === 'packing';
    return html`
      <div class="page-head">
        ${allOrders}
        <h1>Order ${order.id}</h1>
        <p class="actions muted">${formatDate(order.placedAt)} ${orderStatus(order)}</p>
      </div>
      ${isNew ? html`<p class="message good">Thank you, ${order.customer}. Your order is in.</p>` : nothing}
      <div class="with-aside">
        <ul>
          ${order.cart.lines.map((line) => html`<li><book-line .line=${line}></book-line></li>`)}
        </ul>
        <section class="card stack">
          <h2>Summary</h2>
          <cart-totals .cart=${order.cart} .delivery=${order.delivery}></cart-totals>
          <p class="muted small">To ${formatAddress(order.address)}</p>
        </section>
      </div>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        overflow-wrap: anywhere;
      }
      .message {
        margin-bottom: 1.5rem;
      }
    `,
  ];
}
