import { Reply, type Route, inject } from 'scopeway';
import { routes as orderRoutes } from 'virtual:scopeway';
import { signedIn, staffOnly } from '../account/guards.js';
import { signInRoute, staffOnlyRoute } from '../account/routes.js';
import { cartRoute } from '../cart/routes.js';
import { catalogueRoute } from '../catalogue/routes.js';
import { checkoutRoute } from '../checkout/routes.js';
import { HomePage } from '../home/home-page.js';
import { searchRoute } from '../search/routes.js';
import { ShopModule } from '../shop/shop-module.js';
import { pageTitle } from '../ui/format.js';
import { NotFoundPage } from './not-found-page.js';

const notFoundRoute: Route = {
  path: '*',
  component: NotFoundPage,
  title: pageTitle('Not found'),
  onInit() {
    const reply = inject(Reply, { optional: true });
    if (reply) reply.status = 404;
  },
};

export const routes: Route[] = [
  { path: '/', name: 'home', component: HomePage },
  {
    path: '/shop',
    component: ShopModule,
    // Whatever a guest may visit with a full cart is in here, because leaving the shop closes the cart.
    children: [
      { path: '', redirectTo: 'books' },
      catalogueRoute,
      searchRoute,
      cartRoute,
      signInRoute,
      staffOnlyRoute,
      checkoutRoute,
      ...orderRoutes,
      notFoundRoute,
    ],
  },
  // The guards run first, so only staff ever fetch this code.
  {
    path: '/admin',
    ssr: false,
    canActivate: [signedIn, staffOnly],
    load: () => import('../admin/routes.js'),
  },
  notFoundRoute,
];
