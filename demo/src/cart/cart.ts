import type { Book } from '../catalogue/book.js';

/** Something chosen that has a price, in pence. */
export interface Extra {
  readonly id: string;
  readonly name: string;
  readonly price: number;
}

export interface CartLine {
  readonly book: Book;
  readonly quantity: number;
}

export interface Cart {
  readonly lines: readonly CartLine[];
  readonly wrapping?: Extra;
}

export const EMPTY_CART: Cart = { lines: [] };

export const countBooks = ({ lines }: Cart) => lines.reduce((sum, line) => sum + line.quantity, 0);

export const quantityOf = ({ lines }: Cart, book: Book) =>
  lines.find((line) => line.book.id === book.id)?.quantity ?? 0;

export const priceOfBooks = ({ lines }: Cart) =>
  lines.reduce((sum, line) => sum + line.book.price * line.quantity, 0);

export const totalOf = (cart: Cart, delivery?: Extra) =>
  priceOfBooks(cart) + (cart.wrapping?.price ?? 0) + (delivery?.price ?? 0);
