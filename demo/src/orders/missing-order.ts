import { LitElement, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { routeLink } from 'scopeway';
import '../ui/empty-state.js';
import { icon } from '../ui/icons.js';
import { baseStyles } from '../ui/styles.js';

/** Stands in for an order's page, at that page's URL, when its resolver calls `notFound`. */
@customElement('missing-order')
export class MissingOrder extends LitElement {
  override render() {
    return html`<empty-state icon="parcel">
      <h1>No such order</h1>
      <p>It may have been placed under another name, or in another browser.</p>
      <a class="text-link" ${routeLink('/shop/orders', { exact: true })}>${icon('back')} All orders</a>
    </empty-state>`;
  }

  static override styles = baseStyles;
}
