import { LitElement, html } from 'lit';
import { customElement } from 'lit/decorators.js';
import { routeModule } from 'scopeway/annotations';
import { signedIn } from '../account/guards.js';
import { pageTitle } from '../ui/format.js';
import { OrderHistory } from './order-history.js';

/** This folder has no route table: the Vite plugin makes one from the annotations, with a chunk for each page. */
@customElement('orders-module')
@routeModule({
  path: 'orders',
  name: 'orders tab',
  ssr: false,
  canActivate: signedIn,
  bindings: [OrderHistory],
  title: pageTitle('All orders'),
})
export class OrdersModule extends LitElement {
  override render() {
    return html`<route-outlet></route-outlet>`;
  }
}
