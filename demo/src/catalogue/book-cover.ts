import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Book } from './book.js';
import { drawMotif } from './motifs.js';

/** A cover, drawn at any width. It is decoration: the title is always written beside it. */
@customElement('book-cover')
export class BookCover extends LitElement {
  @property({ attribute: false }) accessor book!: Book;

  override render() {
    const { title, author, cover } = this.book;
    // The colours are SVG attributes: a strict Content-Security-Policy refuses `style`, and a server has no CSSOM.
    return html`<div aria-hidden="true">
      <svg viewBox="0 0 200 300" color=${cover.ink}>
        <rect width="200" height="300" fill=${cover.paper} />
        <foreignObject width="200" height="300"><b>${title}</b> <small>${author}</small></foreignObject>
        <svg y="120" width="200" height="180" fill=${cover.accent} stroke=${cover.accent} stroke-width="0">
          ${drawMotif(cover.motif, cover.paper)}
        </svg>
      </svg>
    </div>`;
  }

  static override styles = css`
    :host {
      display: block;
      container-type: inline-size;
    }
    div {
      position: relative;
      aspect-ratio: 2 / 3;
      overflow: hidden;
      border-radius: 1.5cqw 3.5cqw 3.5cqw 1.5cqw;
      box-shadow:
        0 1px 2px #1e120540,
        0 5cqw 9cqw -3cqw #1e120559;
      text-align: center;
    }
    /* The crease of the spine. */
    div::after {
      content: '';
      position: absolute;
      inset: 0;
      border-radius: inherit;
      box-shadow: inset 0 0 0 1px #ffffff14;
      background: linear-gradient(90deg, #0003, #fff2 2%, #0002 4.5%, #fff1 6%, transparent 12%);
    }
    b {
      padding: 26px 18px 7px;
      font: 400 23px / 1.05 var(--serif);
      text-wrap: balance;
    }
    small {
      font: 600 9.2px var(--sans);
      letter-spacing: 0.12em;
      text-transform: uppercase;
    }
    svg,
    b,
    small {
      display: block;
    }
    .ink {
      fill: currentColor;
    }
    .line {
      fill: none;
      stroke-width: 2;
    }
  `;
}
