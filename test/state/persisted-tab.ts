// What each tab of persisted-cubit.node.test.ts runs.
import { PersistedCubit } from 'scopeway/state';

const codes: string[] = [];
let onNews = () => {};
let cart: Cart;

class Cart extends PersistedCubit<string[]> {
  onError(error) {
    codes.push(error.code);
    onNews();
    return true;
  }
}

export function open(version: number) {
  cart = new Cart([], { key: 'cart', version, migrate: (state) => state as string[] });
  cart.subscribe(() => onNews());
}

export const add = (item: string) => cart.emit([...cart.state, item]);

/** Resolves once the cart has this many items and errors. */
export const whenItHas = (items: number, errors: number) =>
  new Promise((resolve) => {
    onNews = () => {
      if (cart.state.length < items || codes.length < errors) return;
      resolve({ state: cart.state, codes, stored: JSON.parse(localStorage.getItem('cart')!).state });
    };
    onNews();
  });
