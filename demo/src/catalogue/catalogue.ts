import { transfer } from 'scopeway';
import type { Api } from '../network/api.js';
import type { Book } from './book.js';

/** Every book in the shop. It is an async singleton, so whatever injects it gets it whole. */
export class Catalogue {
  static async fetch(api: Api, signal: AbortSignal): Promise<Catalogue> {
    return new Catalogue(await transfer('catalogue', () => api.books(signal)));
  }

  constructor(readonly books: readonly Book[]) {}

  get genres(): string[] {
    return [...new Set(this.books.map((book) => book.genre))].sort();
  }

  find(id: string | undefined): Book | undefined {
    return this.books.find((book) => book.id === id);
  }

  inGenre(genre: string): Book[] {
    return this.books.filter((book) => book.genre === genre);
  }
}
