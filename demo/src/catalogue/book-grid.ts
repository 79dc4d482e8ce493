import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { routeLink } from 'scopeway';
import { formatPrice } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import './book-cover.js';
import type { Book } from './book.js';

@customElement('book-grid')
export class BookGrid extends LitElement {
  @property({ attribute: false }) accessor books: readonly Book[] = [];

  override render() {
    return html`<ul>
      ${repeat(
        this.books,
        (book) => book.id,
        (book) =>
          html`<li>
            <a ${routeLink('/shop/books/:id', { params: { id: book.id } })}>
              <book-cover .book=${book}></book-cover>
              <b>${book.title}</b>
              <span class="muted">${book.author}</span>
              <span>${formatPrice(book.price)}</span>
            </a>
          </li>`,
      )}
    </ul>`;
  }

  static override styles = [
    baseStyles,
    css`
      ul {
        display: grid;
        grid-template-columns: repeat(auto-fill, minmax(min(9.5rem, 42%), 1fr));
        gap: 2.25rem clamp(1.1rem, 2.5vw, 1.9rem);
      }
      a {
        display: grid;
        gap: 0.15rem;
        border-radius: 4px;
        font-size: 0.85rem;
        text-decoration: none;
      }
      a:focus-visible {
        outline-offset: 6px;
      }
      b {
        margin-top: 0.8rem;
        font: 1.15rem/1.2 var(--serif);
      }
      a:hover b {
        color: var(--accent);
      }
      @media (hover: hover) and (prefers-reduced-motion: no-preference) {
        book-cover {
          transition: translate 160ms ease-out;
        }
        a:hover book-cover {
          translate: 0 -4px;
        }
      }
    `,
  ];
}
