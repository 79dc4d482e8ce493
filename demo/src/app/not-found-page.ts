import { LitElement, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { routeLink } from 'scopeway';
import '../ui/empty-state.js';
import { baseStyles } from '../ui/styles.js';

@customElement('not-found-page')
export class NotFoundPage extends LitElement {
  override render() {
    return html`<empty-state icon="book">
      <h1>This page is missing</h1>
      <p>Somebody must have torn it out. The rest of the shop is where you left it.</p>
      <div class="actions"><a class="button primary" ${routeLink('/shop/books')}>Browse the books</a></div>
    </empty-state>`;
  }

  static override styles = baseStyles;
}
