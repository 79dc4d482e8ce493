import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement, routeLink } from 'scopeway';
import { page } from 'scopeway/annotations';
import { countBooks, totalOf } from '../cart/cart.js';
import '../catalogue/book-cover.js';
import '../ui/empty-state.js';
import { formatBooks, formatDate, formatPrice, pageTitle } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import { OrderHistory } from './order-history.js';
import { orderStatus } from './order-status.js';
import type { Order } from './order.js';
import { OrdersModule } from './orders-module.js';

@customElement('order-list-page')
@page({ path: '', parent: OrdersModule, title: pageTitle('Your orders') })
export class OrderListPage extends WatchingElement {
  override render() {
    const orders = this.watch(OrderHistory);
    if (!orders.length) {
      return html`<empty-state icon="parcel">
        <h1>No orders yet</h1>
        <p>When you place one it is kept here, in this browser, under your name.</p>
        <div class="actions"><a class="button primary" ${routeLink('/shop/books')}>Browse the books</a></div>
      </empty-state>`;
    }
    return html`<div class="page-head"><h1>Your orders</h1></div>
      <ul class="stack">
        ${orders.map((order) => this.#renderOrder(order))}
      </ul>`;
  }

  #renderOrder(order: Order) {
    const { id, cart, delivery, placedAt } = order;
    return html`<li>
      <a class="card" ${routeLink('/shop/orders/:id', { params: { id } })}>
        <div class="covers">
          ${cart.lines.slice(0, 3).map(({ book }) => html`<book-cover .book=${book}></book-cover>`)}
        </div>
        <div class="text">
          <h2>Order ${id}</h2>
          <p class="muted small">
            ${formatDate(placedAt)} · ${formatBooks(countBooks(cart))} ·
            ${formatPrice(totalOf(cart, delivery))}
          </p>
          ${orderStatus(order)}
        </div>
      </a>
    </li>`;
  }

  static override styles = [
    baseStyles,
    css`
      ul.stack {
        grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr));
      }
      a.card {
        display: flex;
        align-items: center;
        gap: clamp(1rem, 3vw, 1.5rem);
        text-decoration: none;
      }
      a.card:hover {
        border-color: var(--accent);
      }
      .covers {
        display: grid;
        grid-template-columns: repeat(3, 0.75rem);
        padding-right: 3.25rem;
      }
      book-cover {
        width: 4rem;
      }
      .text {
        display: grid;
        justify-items: start;
        gap: 0.4rem;
      }
      h2 {
        font-size: 1.3rem;
      }
    `,
  ];
}
