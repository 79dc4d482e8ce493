import { TabCubit } from '../ui/tab-cubit.js';
import type { Cart } from './cart.js';

/** Where a signed-in shopper's cart waits while no `CartCubit` is open. */
export class SavedCart extends TabCubit<Cart | undefined> {
  constructor() {
    super('cart', undefined, ({ lines }) => Array.isArray(lines));
  }

  save(cart: Cart | undefined) {
    this.emit(cart);
  }
}
