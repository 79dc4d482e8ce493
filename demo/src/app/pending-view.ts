import { LitElement, css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { baseStyles } from '../ui/styles.js';

/** Stands in for a page that is slow to enter. The old page is still alive behind it. */
@customElement('pending-view')
export class PendingView extends LitElement {
  override render() {
    return html`<div class="shelf needs-script" aria-hidden="true"><i></i><i></i><i></i><i></i></div>
      <p class="muted needs-script" role="status">Fetching it from the back…</p>
      <p class="no-script">Your cart and account are kept in this browser, so they need JavaScript.</p>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        display: grid;
        place-content: center;
        justify-items: center;
        gap: 1rem;
        min-height: 45vh;
      }
      .shelf {
        display: flex;
        align-items: end;
        gap: 4px;
        padding: 0 0.6rem 2px;
        border-bottom: 2px solid var(--edge);
      }
      i {
        width: 0.8rem;
        height: 2.75rem;
        border-radius: 2px;
        background: var(--accent);
      }
      i:nth-child(2) {
        height: 2.2rem;
        background: #e6ad3c;
        --delay: 150ms;
      }
      i:nth-child(3) {
        height: 3rem;
        background: #2f5d50;
        --delay: 300ms;
      }
      i:nth-child(4) {
        height: 2.5rem;
        background: #586a7c;
        --delay: 450ms;
      }
      @media not (scripting: none) {
        .no-script {
          display: none;
        }
      }
      @media (prefers-reduced-motion: no-preference) {
        i {
          animation: lift 1.2s var(--delay, 0s) ease-in-out infinite;
        }
      }
      @keyframes lift {
        25% {
          translate: 0 -0.6rem;
        }
        50% {
          translate: 0;
        }
      }
    `,
  ];
}
