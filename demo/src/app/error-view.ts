import { LitElement, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { ErrorViewInput } from 'scopeway';
import '../ui/empty-state.js';
import { messageOf } from '../ui/format.js';
import { baseStyles } from '../ui/styles.js';

/** Shown when a navigation fails. Its scopes have been rolled back, and the old page is whole behind this. */
@customElement('error-view')
export class ErrorView extends LitElement implements ErrorViewInput {
  // The router sets these three.
  declare error: unknown;
  declare retry: () => void;
  declare dismiss: (() => void) | undefined;

  override render() {
    return html`<empty-state icon="alert" role="alert">
      <h1>That page didn’t open</h1>
      <p>${messageOf(this.error)}</p>
      <div class="actions">
        <button class="button primary" @click=${() => this.retry()}>Try again</button>
        ${this.dismiss ? html`<button class="button" @click=${this.dismiss}>Go back</button>` : nothing}
      </div>
    </empty-state>`;
  }

  static override styles = baseStyles;
}
