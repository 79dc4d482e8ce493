import { Cubit, inject, transfer } from 'scopeway';
import { Api } from '../network/api.js';
import type { Book, BookDetails } from './book.js';

/** One book page's state. Each visit to a book gets a new one, and closing it aborts its request. */
export class BookCubit extends Cubit<(Book & BookDetails) | undefined> {
  #api = inject(Api);

  constructor() {
    super(undefined);
  }

  async load(book: Book) {
    const details = await transfer('book details', () => this.#api.details(book.id, this.signal));
    this.emit({ ...book, ...details });
  }
}
