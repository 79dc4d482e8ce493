import { LitElement, css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { inject, routeLink } from 'scopeway';
import '../catalogue/book-cover.js';
import { Catalogue } from '../catalogue/catalogue.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';

const THINGS_TO_TRY = [
  [
    'Fill a cart, then leave',
    'Each book opens a scope of its own, while the cart lives on in the shop’s. Come back to this page and both are closed.',
  ],
  [
    'Pull the plug',
    'Switch the network off and open a book. The navigation rolls back, and the page you were on is untouched.',
  ],
  [
    'Order on a bad line',
    'Signing in opens a scope with your orders in it. Check out on a flaky network, and the order retries until it lands.',
  ],
];

/** The street outside the shop: coming here closes the shop's scope. */
@customElement('home-page')
export class HomePage extends LitElement {
  #featured = inject(Catalogue).books.slice(0, 5);

  override render() {
    return html`
      <section class="hero">
        <div class="pitch">
          <p class="eyebrow">Classics in paperback</p>
          <h1>Old books, <em>still warm.</em></h1>
          <p class="muted">
            A short shelf of stories that people have been lending, and not getting back, for over a century.
          </p>
          <a class="button primary" ${routeLink('/shop/books')}>Enter the shop ${icon('forward')}</a>
        </div>
        <div class="window">
          ${this.#featured.map((book) => html`<book-cover .book=${book}></book-cover>`)}
        </div>
      </section>
      <section class="tour">
        <h2>Open the inspector, and try these</h2>
        <ol>
          ${THINGS_TO_TRY.map(
            ([title, text]) =>
              html`<li>
                <h3>${title}</h3>
                <p class="muted">${text}</p>
              </li>`,
          )}
        </ol>
      </section>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      .hero {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 1fr));
        align-items: center;
        gap: 2rem;
        padding: clamp(1.5rem, 5vw, 4rem);
        overflow: hidden;
        border-radius: 20px;
        background: var(--tint);
      }
      .pitch {
        display: grid;
        justify-items: start;
        gap: 1.1rem;
      }
      h1 {
        font-size: clamp(3rem, 7vw, 5rem);
        line-height: 0.98;
        letter-spacing: -0.03em;
      }
      em {
        display: block;
        color: var(--accent);
      }
      .pitch .muted {
        max-width: 24rem;
        text-wrap: balance;
        margin-bottom: 0.5rem;
        font-size: 1.075rem;
      }
      .window {
        display: grid;
        place-items: center;
        padding-block: 1rem 2rem;
      }
      book-cover {
        grid-area: 1 / 1;
        width: 38%;
        transform-origin: 50% 190%;
        rotate: calc(var(--place) * 8deg);
        translate: calc(var(--place) * 6%);
      }
      book-cover:nth-child(1) {
        --place: 0;
        z-index: 2;
      }
      book-cover:nth-child(2) {
        --place: -1;
        z-index: 1;
      }
      book-cover:nth-child(3) {
        --place: -2;
      }
      book-cover:nth-child(4) {
        --place: 1;
        z-index: 1;
      }
      book-cover:nth-child(5) {
        --place: 2;
      }
      .tour {
        margin-top: 3rem;
      }
      ol {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr));
        gap: 1.5rem 2.5rem;
        margin-top: 1.25rem;
      }
      li {
        padding-top: 1rem;
        border-top: 1px solid var(--line);
        font-size: 0.925rem;
      }
      h3 {
        margin-bottom: 0.5rem;
        font: 600 1rem var(--sans);
      }
    `,
  ];
}
