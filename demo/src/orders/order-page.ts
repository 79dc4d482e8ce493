import { LitElement, css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { type RouteContext, inject, notFound } from 'scopeway';
import { page } from 'scopeway/annotations';
import '../cart/book-line.js';
import '../cart/cart-totals.js';
import '../ui/bread-crumbs.js';
import { formatDate, pageTitle } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import { MissingOrder } from './missing-order.js';
import { OrderHistory } from './order-history.js';
import { orderStatus } from './order-status.js';
import { type Order, formatAddress } from './order.js';
import { OrdersModule } from './orders-module.js';

const order = ({ params }: RouteContext) =>
  inject(OrderHistory).state.find(({ id }) => id === params.id) ?? notFound();

@customElement('order-page')
@page({
  path: ':id',
  parent: OrdersModule,
  resolve: { order },
  notFound: MissingOrder,
  props: (route) => ({ order: route.resolved(order), wasJustPlaced: route.state === 'placed' }),
  title: ({ params }) => pageTitle(`Order ${params.id}`),
})
export class OrderPage extends LitElement {
  @property({ attribute: false }) accessor order!: Order;
  @property({ attribute: false }) accessor wasJustPlaced = false;

  override render() {
    const { order } = this;
    const isNew = this.wasJustPlaced && order.status === 'packing';
    return html`
      <div class="page-head">
        <bread-crumbs></bread-crumbs>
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
