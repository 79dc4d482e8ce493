import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { inject, routeLink } from 'scopeway';
import { baseStyles } from '../ui/styles.js';
import './book-grid.js';
import type { Book } from './book.js';
import { Catalogue } from './catalogue.js';

/** All the books, or one genre's. The genre is in the query, so choosing one keeps this page and its scope. */
@customElement('shelf-page')
export class ShelfPage extends LitElement {
  @property() accessor genre: string | undefined;
  @property({ attribute: false }) accessor books: readonly Book[] = [];

  #genres = inject(Catalogue).genres;

  override render() {
    return html`
      <div class="head">
        <h1>${this.genre ?? 'On the shelf'}</h1>
        <nav aria-label="Genres">
          ${[null, ...this.#genres].map((genre) => html`<a ${routeLink('/shop/books', { query: { genre } })}>${genre ?? 'All'}</a>`)}
        </nav>
      </div>
      <book-grid .books=${this.books}></book-grid>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      .head,
      nav {
        display: flex;
        flex-wrap: wrap;
        align-items: center;
        gap: 0.4rem;
      }
      .head {
        justify-content: space-between;
        gap: 1rem 2rem;
        margin-bottom: 2rem;
      }
      a {
        padding: 0.4rem 0.9rem;
        border: 1px solid var(--line);
        border-radius: 2rem;
        font-size: 0.85rem;
        font-weight: 500;
        text-decoration: none;
      }
      a:hover {
        background: var(--tint);
      }
      a[aria-current] {
        border-color: var(--ink);
        background: var(--ink);
        color: var(--paper);
      }
      @media (max-width: 45rem) {
        .head {
          gap: 0.6rem;
          margin-bottom: 1.25rem;
        }
        nav {
          flex-wrap: nowrap;
          margin-inline: calc(-1 * var(--gutter));
          padding: 0.3rem var(--gutter);
          overflow-x: auto;
          scrollbar-width: none;
        }
      }
    `,
  ];
}
