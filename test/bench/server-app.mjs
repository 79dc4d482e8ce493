// One page, served two ways, for server.bench.mjs.
import { render } from '@lit-labs/ssr';
import { collectResultSync } from '@lit-labs/ssr/lib/render-result.js';
import { stringify } from 'devalue';
import { LitElement, css, html, nothing } from 'lit';
import { inject } from 'scopeway';
import { createHandler } from 'scopeway/server';

const START = '<!doctype html><html lang="en"><meta charset="utf-8">';
const range = (count) => Array.from({ length: count }, (_, index) => index);

const shared = css`
  :host {
    display: block;
    font: 1rem/1.5 system-ui;
  }
  a {
    color: inherit;
    text-decoration: none;
  }
`;

class BookCard extends LitElement {
  static properties = { book: { attribute: false } };
  static styles = shared;
  render() {
    const { id, title, author, price, tags } = this.book;
    return html`<a href="/books/${id}"><img src="/covers/${id}.jpg" alt="" /><b>${title}</b></a>
      <p>${author}</p>
      <ul>
        ${tags.map((tag) => html`<li>${tag}</li>`)}
      </ul>
      <button ?disabled=${!price} @click=${() => {}}>Buy for £${(price / 100).toFixed(2)}</button>`;
  }
}

class ShelfPage extends LitElement {
  static properties = { shelf: { attribute: false } };
  static styles = shared;
  render() {
    const { name, books } = this.shelf;
    return html`<h1>${name}</h1>
      ${books.map((book) => html`<book-card .book=${book}></book-card>`)}`;
  }
}

class ShopFrame extends LitElement {
  static properties = { page: { attribute: false }, links: { attribute: false } };
  static styles = shared;
  render() {
    return html`<nav>
        ${range(this.links).map((index) => html`<a href="/section-${index}">Section ${index}</a>`)}
      </nav>
      <main>${this.page ?? html`<route-outlet></route-outlet>`}</main>
      ${this.links ? html`<footer>A make-believe shop</footer>` : nothing}`;
  }
}

customElements.define('book-card', BookCard);
customElements.define('shelf-page', ShelfPage);
customElements.define('shop-frame', ShopFrame);

function apiWith(count) {
  const books = range(count).map((id) => ({
    id,
    title: `The book of the ${id} lanterns`,
    author: `Author ${id}`,
    price: 500 + id,
    tags: ['Paperback', `Genre ${id % 5}`],
  }));
  return class Api {
    shelf = (id) => Promise.resolve({ name: `Shelf ${id}`, books });
  };
}

/** No router and no scopes. With `sendsData`, it does what any page must that is to be hydrated. */
export function litAlone(books, { sendsData = false } = {}) {
  const Api = apiWith(books);
  return async (request) => {
    const shelf = await new Api().shelf(new URL(request.url).pathname.split('/').at(-1));
    const page = html`<shelf-page .shelf=${shelf}></shelf-page>`;
    const body = collectResultSync(
      render(html`<shop-frame .links=${books && 8} .page=${page}></shop-frame>`),
    );
    const data = sendsData ? `<script type="application/json">${stringify(shelf)}</script>` : '';
    return new Response(`${START}<title>${shelf.name}</title>${data}<body>${body}`, {
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  };
}

/** A layout over `count` routes, each with a guard, a resolver that injects a service, and a title. */
export function scopeway(books, count) {
  const Api = apiWith(books);
  const children = range(count).map((index) => ({
    path: `section-${index}/shelves/:id`,
    component: ShelfPage,
    canActivate: () => true,
    resolve: { shelf: ({ params }) => inject(Api).shelf(params.id) },
    props: ({ data }) => ({ shelf: data.shelf }),
    title: ({ data }) => data.shelf.name,
  }));
  return createHandler({
    routes: [{ path: '/', component: ShopFrame, props: () => ({ links: books && 8 }), children }],
    bindings: [Api],
    document: `${START}<!--app-head--><body><!--app-html-->`,
  });
}
