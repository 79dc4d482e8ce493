import { type Route, inject } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import { AdminPage } from './admin-page.js';
import { DeskCubit } from './desk-cubit.js';

/** The rest of the `/admin` route, which the router fetches once its guards have allowed it. */
export default {
  component: AdminPage,
  bindings: [DeskCubit],
  onInit: () => inject(DeskCubit).load(),
  title: pageTitle('Back office'),
} satisfies Route;
