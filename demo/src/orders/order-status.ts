import { html } from 'lit';
import type { Order } from './order.js';

export const orderStatus = ({ status }: Order) =>
  status === 'sent'
    ? html`<span class="badge good">Sent</span>`
    : html`<span class="badge">Being packed</span>`;
