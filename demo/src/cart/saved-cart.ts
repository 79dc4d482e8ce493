import { Stored } from '../ui/stored.js';
import type { Cart } from './cart.js';

/** Where a signed-in shopper's cart waits while no `CartCubit` is open. */
export class SavedCart extends Stored<Cart> {
  constructor() {
    super('cart', ({ lines }) => Array.isArray(lines));
  }
}
