import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Book } from './book.js';
import { motifs } from './motifs.js';

/** A cover, drawn at any width. It is decoration: the title is always written beside it. */
@customElement('book-cover')
export class BookCover extends LitElement {
  @property({ attribute: false }) accessor book!: Book;

  override willUpdate() {
    // Through the CSSOM, because a strict Content-Security-Policy refuses `style` attributes.
    for (const part of ['paper', 'ink', 'accent'] as const)
      this.style.setProperty(`--${part}`, this.book.cover[part]);
  }

  override render() {
    const { title, author, cover } = this.book;
    return html`<div aria-hidden="true">
      <b>${title}</b>
      <small>${author}</small>
      <svg viewBox="0 0 200 180">${motifs[cover.motif]}</svg>
    </div>`;
  }

  static override styles = css`
    :host {
      display: block;
      container-type: inline-size;
    }
    div {
      position: relative;
      display: flex;
      flex-direction: column;
      aspect-ratio: 2 / 3;
      overflow: hidden;
      border-radius: 1.5cqw 3.5cqw 3.5cqw 1.5cqw;
      background: var(--paper);
      box-shadow:
        0 1px 2px #1e120540,
        0 5cqw 9cqw -3cqw #1e120559;
      color: var(--ink);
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
      padding: 13cqw 9cqw 3.5cqw;
      font: 400 11.5cqw / 1.05 var(--serif);
      text-wrap: balance;
    }
    small {
      font: 600 4.6cqw var(--sans);
      letter-spacing: 0.12em;
      text-transform: uppercase;
    }
    svg {
      position: absolute;
      bottom: 0;
      width: 100%;
      fill: var(--accent);
    }
    .ink {
      fill: var(--ink);
    }
    .paper {
      fill: var(--paper);
    }
    .line {
      fill: none;
      stroke: var(--accent);
      stroke-width: 2;
    }
  `;
}
