import { css, html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { ActivatedRoute, WatchingElement, inject, routeLink } from 'scopeway';
import { CartCubit } from '../cart/cart-cubit.js';
import { quantityOf } from '../cart/cart.js';
import '../ui/bread-crumbs.js';
import { formatPrice, messageOf } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';
import './book-cover.js';
import { BookCubit } from './book-cubit.js';
import './book-grid.js';
import type { Book } from './book.js';
import { related } from './resolvers.js';

@customElement('book-page')
export class BookPage extends WatchingElement {
  static bindings = [BookCubit];

  @property({ attribute: false }) accessor book!: Book;

  #route = inject(ActivatedRoute);
  #cart = inject(CartCubit);

  /** The navigation waits for this. If it fails, this page's scope is rolled back and the old page stays. */
  onInit() {
    return inject(BookCubit).load(this.book);
  }

  override render() {
    const book = this.watch(BookCubit);
    if (!book) return nothing;
    const quantity = this.watch(CartCubit, (cart) => quantityOf(cart, book));
    return html`
      <bread-crumbs></bread-crumbs>
      <article>
        <div class="stand"><book-cover .book=${book}></book-cover></div>
        <div class="stack">
          <div class="title">
            <p class="eyebrow">${book.genre}</p>
            <h1>${book.title}</h1>
            <p class="muted">${book.author} · ${book.year} · ${book.pages} pages</p>
          </div>
          <p>${book.blurb}</p>
          <figure>
            <figcaption class="muted small">It begins</figcaption>
            <blockquote>${book.opening}</blockquote>
          </figure>
          <div class="actions">
            <span class="price">${formatPrice(book.price)}</span>
            <button class="button primary needs-script" @click=${() => this.#cart.add(this.book)}>
              ${icon('bag')} Add to cart
            </button>
            <span role="status">
              <a class="text-link" ?hidden=${!quantity} ${routeLink('/shop/cart')}
                >${icon('check')} ${quantity} in your cart</a
              >
            </span>
          </div>
        </div>
      </article>
      <section class="needs-script">
        <h2>On the same shelf</h2>
        ${this.#renderRelated()}
      </section>
    `;
  }

  #renderRelated() {
    // Each reload gives a new value to watch.
    const snapshot = this.watch(this.watch(this.#route, () => this.#route.resolved(related)));
    if (snapshot.status === 'data') return html`<book-grid .books=${snapshot.data}></book-grid>`;
    if (snapshot.status === 'waiting') return html`<p class="muted">Looking along the shelf…</p>`;
    return html`<p class="actions" role="alert">
      <span class="muted">${messageOf(snapshot.error)}</span>
      <button class="button" @click=${() => this.#route.reload()}>Look again</button>
    </p>`;
  }

  static override styles = [
    baseStyles,
    css`
      article {
        display: grid;
        grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
        align-items: center;
        gap: 1.5rem clamp(1.5rem, 5vw, 4rem);
        margin: 0.75rem 0 3rem;
      }
      .stand {
        padding: 12% 21%;
        border-radius: 20px;
        background: var(--tint);
      }
      .stack {
        max-width: 34rem;
      }
      .title {
        display: grid;
        gap: 0.45rem;
      }
      figure {
        padding-left: 1.1rem;
        border-left: 2px solid var(--accent);
      }
      blockquote {
        font: italic 1.25rem/1.35 var(--serif);
      }
      .actions {
        margin-top: 0.5rem;
      }
      .price {
        font: 1.75rem var(--serif);
      }
      [role='status'] {
        display: flex;
      }
      section {
        /* Room for a row of books, so that their coming moves nothing on the screen. */
        min-height: 26rem;
      }
      h2 {
        margin-bottom: 1.25rem;
      }
      @media (max-width: 45rem) {
        article {
          grid-template-columns: minmax(0, 1fr);
        }
        .stand {
          padding: 7% 30%;
        }
      }
    `,
  ];
}
