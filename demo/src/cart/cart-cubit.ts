import { Cubit, inject } from 'scopeway';
import type { AuthListener } from '../account/user.js';
import type { Book } from '../catalogue/book.js';
import { type Cart, EMPTY_CART, type Extra, quantityOf } from './cart.js';
import { SavedCart } from './saved-cart.js';

/**
 * The cart, which lives as long as the shop's scope. A guest's ends with it; a signed-in shopper's is saved.
 * It knows nothing of `AuthCubit`: the state dispatcher calls `onSignIn` and `onSignOut`.
 */
export class CartCubit extends Cubit<Cart> implements AuthListener {
  #saved = inject(SavedCart);
  #isSaving = false;

  constructor() {
    super(inject(SavedCart).state ?? EMPTY_CART);
  }

  add(book: Book) {
    this.setQuantity(book, quantityOf(this.state, book) + 1);
  }

  setQuantity(book: Book, quantity: number) {
    const { lines } = this.state;
    const index = lines.findIndex((line) => line.book.id === book.id);
    const changed = lines
      .toSpliced(index < 0 ? lines.length : index, 1, { book, quantity })
      .filter((line) => line.quantity > 0);
    this.#update(changed.length ? { ...this.state, lines: changed } : EMPTY_CART);
  }

  wrapIn(wrapping: Extra | undefined) {
    this.#update({ ...this.state, wrapping });
  }

  clear() {
    this.#update(EMPTY_CART);
  }

  /** Signing in enters the shop afresh. This cubit is about to close, and the next starts from what it saves. */
  onSignIn() {
    this.#isSaving = true;
    this.#saved.save(this.state);
  }

  onSignOut() {
    this.#isSaving = false;
    this.#saved.save(undefined);
    this.clear();
  }

  #update(cart: Cart) {
    if (this.#isSaving) this.#saved.save(cart);
    this.emit(cart);
  }
}
