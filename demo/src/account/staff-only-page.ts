import { LitElement, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { routeLink } from 'scopeway';
import '../ui/empty-state.js';
import { baseStyles } from '../ui/styles.js';

@customElement('staff-only-page')
export class StaffOnlyPage extends LitElement {
  override render() {
    return html`<empty-state icon="lock">
      <h1>Staff only</h1>
      <p>To see the back office, sign out, then sign in again with “I work here” ticked.</p>
      <div class="actions"><a class="button primary" ${routeLink('/shop/books')}>Back to the books</a></div>
    </empty-state>`;
  }

  static override styles = baseStyles;
}
