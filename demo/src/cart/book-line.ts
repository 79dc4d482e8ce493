import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { routeLink } from 'scopeway';
import '../catalogue/book-cover.js';
import { formatPrice } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import type { CartLine } from './cart.js';

/** One line of a cart or an order. What is slotted takes the place of the quantity. */
@customElement('book-line')
export class BookLine extends LitElement {
  @property({ attribute: false }) accessor line!: CartLine;

  override render() {
    const { book, quantity } = this.line;
    return html`
      <book-cover .book=${book}></book-cover>
      <div>
        <a ${routeLink('/shop/books/:id', { params: { id: book.id } })}>${book.title}</a>
        <span class="muted small">${book.author}</span>
        <slot><span class="muted small">Quantity ${quantity}</span></slot>
      </div>
      <span>${formatPrice(book.price * quantity)}</span>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        grid-template-columns: 4.25rem 1fr auto;
        align-items: start;
        gap: 1.1rem;
        padding-block: 1.1rem;
        border-top: 1px solid var(--line);
      }
      div {
        display: grid;
        justify-items: start;
        gap: 0.15rem;
      }
      a {
        font: 1.25rem/1.2 var(--serif);
        text-decoration: none;
      }
      a:hover {
        color: var(--accent);
      }
    `,
  ];
}
