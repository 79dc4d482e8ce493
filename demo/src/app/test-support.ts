import { Bind, type Bindings } from 'scopeway';
import { type TestApp, mountRoutes } from 'scopeway/testing';
import { signInRoute } from '../account/routes.js';
import { CartCubit } from '../cart/cart-cubit.js';
import { cartRoute } from '../cart/routes.js';
import type { Book } from '../catalogue/book.js';
import { catalogueRoute } from '../catalogue/routes.js';
import { checkoutRoute } from '../checkout/routes.js';
import { Api } from '../network/api.js';
import { OrderStore } from '../orders/order-store.js';
import type { Order } from '../orders/order.js';
import { ShopModule } from '../shop/shop-module.js';
import { appBindings } from './bindings.js';

const bookOf = (id: string, price: number): Book => ({
  id,
  title: id,
  author: 'Anonymous',
  year: 1900,
  genre: 'Test',
  price,
  cover: { motif: 'waves', paper: 'white', ink: 'black', accent: 'grey' },
});

export const ATLAS = bookOf('atlas', 1000);
export const BALLADS = bookOf('ballads', 250);

/** A server that answers at once, except where a test says otherwise. */
export const fakeApi = (methods: Partial<Api> = {}) =>
  Bind.value(Api, {
    books: () => Promise.resolve([ATLAS, BALLADS]),
    details: (id) => Promise.resolve({ blurb: `About ${id}`, opening: 'Once', pages: 1 }),
    related: () => Promise.resolve([]),
    search: () => Promise.resolve([]),
    submitOrder: () => Promise.resolve(),
    ...methods,
  } as Api);

/** Keeps orders in a list, in place of IndexedDB. */
export const fakeOrderStore = (orders: Order[] = []) =>
  Bind.value(OrderStore, {
    all: () => Promise.resolve(orders),
    save: (order) => Promise.resolve(void orders.push(order)),
  } as OrderStore);

/**
 * Call it in a `describe`. It gives the function that mounts the shop's real routes over a fake server, and
 * after each test it checks that closing the app has left nothing open.
 */
export function useShop() {
  let app: TestApp | undefined;
  afterEach(async () => {
    await app?.dispose();
    app?.assertNothingOpen();
    sessionStorage.clear();
  });

  const blank = () => '';
  const children = [
    catalogueRoute,
    cartRoute,
    signInRoute,
    checkoutRoute,
    { path: 'orders/:id', render: blank },
  ];
  return async (url: string, overrides: Bindings = []) =>
    (app = await mountRoutes({
      url,
      routes: [
        { path: '/', render: blank },
        { path: '/shop', component: ShopModule, children },
      ],
      strictGuards: true,
      loading: 'parallel',
      bindings: appBindings,
      overrides: [fakeApi(), fakeOrderStore(), overrides],
    }));
}

/** What is in the cart, as `{ id: quantity }`. */
export const contentsOf = (app: TestApp) =>
  Object.fromEntries(app.get(CartCubit).state.lines.map(({ book, quantity }) => [book.id, quantity]));
