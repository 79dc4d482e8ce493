import { css, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { WatchingElement } from 'scopeway';
import { NETWORK_MODES, Network } from '../network/network.js';
import { baseStyles } from '../ui/styles.js';
import { LeakSwitch } from './leak-switch.js';

/** The switches that make things go wrong. They belong to the demo, not to the shop. */
@customElement('lab-bar')
export class LabBar extends WatchingElement {
  override render() {
    const current = this.watch(Network);
    return html`<aside class="needs-script" aria-label="Demo switches">
      <p><b>Scopeway demo</b> <span>Break something, and watch the inspector.</span></p>
      <div role="radiogroup" aria-labelledby="network">
        <span id="network">Network</span>
        ${NETWORK_MODES.map(
          (mode) =>
            html`<label class="mode">
              <input
                type="radio"
                name="network"
                value=${mode}
                .checked=${mode === current}
                @change=${() => this.get(Network).switchTo(mode)}
              />
              ${mode}
            </label>`,
        )}
      </div>
      <label title="Keeps each book page’s cubit after the page has closed">
        <input
          type="checkbox"
          name="leak"
          .checked=${this.watch(LeakSwitch)}
          @change=${() => this.get(LeakSwitch).toggle()}
        />
        Leak
      </label>
    </aside>`;
  }

  static override styles = [
    baseStyles,
    css`
      :host {
        container-type: inline-size;
        background: #26211b;
        color: #cfc5b4;
        font-size: 0.78rem;
        --accent: #f0c3a4;
      }
      aside,
      div,
      label {
        display: flex;
        align-items: center;
      }
      aside {
        flex-wrap: wrap;
        justify-content: space-between;
        gap: 0 1.25rem;
        max-width: 76rem;
        margin: auto;
        padding: 0.35rem var(--gutter);
      }
      p {
        flex: 1;
      }
      b {
        margin-right: 0.5em;
        color: #faf6ef;
        font-weight: 600;
      }
      #network {
        margin-right: 0.5rem;
      }
      label {
        position: relative;
        gap: 0.4rem;
        min-height: 1.6rem;
        cursor: pointer;
      }
      input {
        margin: 0;
        accent-color: var(--accent);
        cursor: inherit;
      }
      .mode {
        padding: 0 0.65rem;
        border-radius: 1rem;
        text-transform: capitalize;
      }
      .mode input {
        position: absolute;
        inset: 0;
        border: 1px solid transparent;
        border-radius: inherit;
        appearance: none;
      }
      .mode input:not(:checked) {
        border: 0;
      }
      .mode:has(:checked) {
        background: var(--accent);
        color: #26211b;
      }
      @container (max-width: 56rem) {
        p span {
          display: none;
        }
      }
      @container (max-width: 36rem) {
        p {
          display: none;
        }
        aside {
          column-gap: 0.25rem;
        }
        .mode {
          padding: 0 0.45rem;
        }
      }
    `,
  ];
}
