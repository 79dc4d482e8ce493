import { type Guard, type Route, redirect } from 'scopeway';
import { pageTitle } from '../ui/format.js';
import { CartPage } from './cart-page.js';
import { WrappingPicker } from './wrapping-picker.js';

/** A picker that was reached by its URL has nobody to give its result to. */
const wasPushed: Guard = ({ trigger }) => trigger === 'push' || redirect('/shop/cart');

export const cartRoute: Route = {
  path: 'cart',
  name: 'cart tab',
  // The cart and the sign-in are in sessionStorage, which a server cannot see.
  ssr: false,
  children: [
    { path: '', component: CartPage, title: pageTitle('Your cart') },
    {
      path: 'wrapping',
      component: WrappingPicker,
      canActivate: wasPushed,
      transition: 'sheet',
      title: pageTitle('Gift wrap'),
    },
  ],
};
