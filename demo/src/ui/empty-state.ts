import { LitElement, css, html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { type IconName, icon } from './icons.js';
import { baseStyles } from './styles.js';

/** Stands where content would be: an icon above a slotted heading, explanation and way out. */
@customElement('empty-state')
export class EmptyState extends LitElement {
  @property() accessor icon: IconName = 'book';

  override render() {
    return html`<div class="disc">${icon(this.icon)}</div>
      <slot></slot>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        justify-items: center;
        gap: 0.9rem;
        max-width: 30rem;
        margin: clamp(2rem, 8vh, 4.5rem) auto;
        text-align: center;
        overflow-wrap: anywhere;
      }
      .disc {
        display: grid;
        place-items: center;
        width: 4.75rem;
        height: 4.75rem;
        margin-bottom: 0.4rem;
        border-radius: 50%;
        background: var(--tint);
        color: var(--accent);
        font-size: 1.6rem;
      }
      ::slotted(p) {
        color: var(--muted);
        text-wrap: balance;
      }
      ::slotted(.actions) {
        justify-content: center;
        margin-top: 0.6rem;
      }
    `,
  ];
}
