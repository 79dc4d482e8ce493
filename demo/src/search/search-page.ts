import { css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Router, WatchingElement, inject, routeLink } from 'scopeway';
import '../catalogue/book-grid.js';
import '../ui/empty-state.js';
import { formatBooks } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';
import { SearchBloc, type SearchState } from './search-bloc.js';

const SUGGESTIONS = ['Brontë', 'Adventure', 'Wonder'];

/** The text lives in the URL, so a search can be shared, reloaded and gone back to. */
@customElement('search-page')
export class SearchPage extends WatchingElement {
  static bindings = [SearchBloc];

  @property() accessor text = '';

  #bloc = inject(SearchBloc);
  #router = inject(Router);
  #searched = '';

  onInit() {
    this.#searched = this.text;
    return this.#bloc.open(this.text.trim());
  }

  override willUpdate() {
    if (this.text !== this.#searched) this.#search();
  }

  #search() {
    this.#searched = this.text;
    this.#bloc.add({ type: 'typed', text: this.text });
  }

  #type({ target }: InputEvent) {
    void this.#router.updateQuery({ q: (target as HTMLInputElement).value || null }, { replace: true });
  }

  override render() {
    const search = this.watch(SearchBloc);
    return html`
      <div class="page-head"><h1>Find a book</h1></div>
      <form class="box" role="search" action=${this.#router.href('/shop/search')}>
        ${icon('search')}
        <input
          type="search"
          name="q"
          autocomplete="off"
          aria-label="Title, author or genre"
          placeholder="Title, author or genre"
          .value=${this.text}
          @input=${(event: InputEvent) => this.#type(event)}
        />
        <button class="button primary">Find</button>
      </form>
      <p class="muted small" role="status">${summarise(search)}</p>
      ${this.#renderResults(search)}
    `;
  }

  #renderResults(search: SearchState) {
    if (search.status === 'failed') {
      return html`<empty-state icon="alert" role="alert">
        <h2>The search didn’t get through</h2>
        <p>${search.message}</p>
        <div class="actions">
          <button class="button primary" @click=${() => this.#search()}>Try again</button>
        </div>
      </empty-state>`;
    }
    if (search.status === 'searching' || (search.status === 'found' && search.books.length)) {
      return html`<book-grid .books=${search.books} aria-busy=${search.status === 'searching'}></book-grid>`;
    }
    return html`<empty-state icon="search">
      <h2>${search.status === 'idle' ? 'What are you in the mood for?' : 'Nothing on the shelf for that'}</h2>
      <p>Half a title will do. Or start with one of these.</p>
      <div class="actions">
        ${SUGGESTIONS.map((text) => html`<a class="button" ${routeLink('/shop/search', { query: { q: text } })}>${text}</a>`)}
      </div>
    </empty-state>`;
  }

  static override styles = [
    baseStyles,
    css`
      .page-head {
        margin-bottom: 1.25rem;
      }
      .box {
        position: relative;
        display: grid;
        align-items: center;
      }
      .box .icon {
        position: absolute;
        left: 1.2rem;
        color: var(--muted);
      }
      .box .button {
        position: absolute;
        right: 0.35rem;
      }
      input {
        min-width: 0;
        min-height: 3.4rem;
        padding: 0 5.75rem 0 3.2rem;
        border: 1px solid var(--edge);
        border-radius: 2rem;
        background: var(--card);
        font-size: 1.05rem;
      }
      [role='status'] {
        min-height: 1lh;
        margin: 0.9rem 0 1.25rem;
        overflow-wrap: anywhere;
      }
      empty-state {
        margin-top: 0;
      }
      [aria-busy='true'] {
        opacity: 0.5;
        transition: opacity 150ms 100ms;
      }
    `,
  ];
}

function summarise(search: SearchState): string {
  if (search.status === 'searching') return 'Searching…';
  return search.status === 'found' ? `${formatBooks(search.books.length)} for “${search.text}”` : '';
}
