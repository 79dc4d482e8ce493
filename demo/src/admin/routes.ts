import { type Route, inject } from 'scopeway';
import { OrderStore } from '../orders/order-store.js';
import { pageTitle } from '../ui/format.js';
import { AdminPage } from './admin-page.js';

/** The rest of the `/admin` route, which the router fetches once its guards have allowed it. */
export default {
  component: AdminPage,
  resolve: { orders: () => inject(OrderStore).all() },
  props: true,
  title: pageTitle('Back office'),
} satisfies Route;
