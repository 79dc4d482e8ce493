import { LitElement, css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Router, inject } from 'scopeway';
import { formatCharge } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';
import type { Extra } from './cart.js';

const WRAPPINGS: Extra[] = [
  { id: 'kraft', name: 'Brown paper', price: 0 },
  { id: 'stripes', name: 'Deckchair', price: 200 },
  { id: 'stars', name: 'Midnight', price: 250 },
  { id: 'scales', name: 'Endpaper', price: 300 },
];

/** What the picker gives to whoever pushed it. */
export interface WrappingChoice {
  readonly wrapping: Extra | undefined;
}

/** A pushed page. It changes nothing itself, and only pops with the answer. */
@customElement('wrapping-picker')
export class WrappingPicker extends LitElement {
  #router = inject(Router);

  #choose(wrapping: Extra | undefined) {
    void this.#router.pop({ wrapping } satisfies WrappingChoice);
  }

  override render() {
    return html`
      <div class="page-head">
        <h1>Choose a gift wrap</h1>
        <p class="muted">One price for the whole parcel, string included.</p>
      </div>
      <ul>
        ${WRAPPINGS.map(
          (wrapping) =>
            html`<li>
              <button class="card" @click=${() => this.#choose(wrapping)}>
                <span class="swatch ${wrapping.id}"></span>
                <b>${wrapping.name}</b>
                <span class="muted small">${formatCharge(wrapping.price)}</span>
              </button>
            </li>`,
        )}
      </ul>
      <div class="actions">
        <button class="button" @click=${() => this.#choose(undefined)}>No wrapping</button>
        <button class="text-link" @click=${() => this.#router.pop()}>Cancel</button>
      </div>
    `;
  }

  static override styles = [
    baseStyles,
    css`
      ul {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr));
        gap: 1rem;
        margin-bottom: 1.75rem;
      }
      .card {
        display: grid;
        width: 100%;
        padding: 0.75rem 0.75rem 0.9rem;
        text-align: start;
      }
      .card:hover {
        border-color: var(--accent);
      }
      b {
        margin-top: 0.7rem;
        font: 1.25rem var(--serif);
      }
      .swatch {
        aspect-ratio: 5 / 4;
        border-radius: 6px;
        background:
          linear-gradient(var(--ribbon) 0 0) 30% 0 / 6px 100% no-repeat,
          linear-gradient(var(--ribbon) 0 0) 0 62% / 100% 6px no-repeat,
          var(--pattern);
      }
      .kraft {
        --ribbon: #faf3e3;
        --pattern: repeating-linear-gradient(#c49a6c 0 3px, #be9364 0 4px);
      }
      .stripes {
        --ribbon: #14395b;
        --pattern: repeating-linear-gradient(45deg, #cf5440 0 14px, #faf0de 0 28px);
      }
      .stars {
        --ribbon: #e3c770;
        --pattern: radial-gradient(#e3c770 1.5px, transparent 2.5px) 0 0 / 22px 22px #232c3a;
      }
      .scales {
        --ribbon: #f0c3a4;
        --pattern: repeating-radial-gradient(circle at 50% 100%, #2f5d50 0 5px, #8db8a0 6px 7px, #2f5d50 8px)
          0 0 / 44px 22px;
      }
    `,
  ];
}
