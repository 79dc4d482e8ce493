import { inject, token } from 'scopeway';
import type { Book, BookDetails } from '../catalogue/book.js';
import type { Order } from '../orders/order.js';
import { Network, NetworkError } from './network.js';

/** Gets one of the JSON files in `public/data/`, which stand in for a back end. */
export const FetchData = token<(path: string, signal: AbortSignal) => Promise<Response>>('FetchData');

/** Everything that the app asks of a server. Each call takes the signal of whoever wants the answer. */
export class Api {
  #network = inject(Network);
  #fetchData = inject(FetchData);

  books(signal: AbortSignal): Promise<Book[]> {
    return this.#get('catalogue.json', signal);
  }

  details(id: string, signal: AbortSignal): Promise<BookDetails> {
    return this.#get(`books/${encodeURIComponent(id)}.json`, signal);
  }

  /** What the shop recommends beside a book. */
  async related({ id, genre }: Book, signal: AbortSignal): Promise<Book[]> {
    return (await this.books(signal)).filter((other) => other.genre === genre && other.id !== id);
  }

  /** Static files cannot search, so the filtering that a server would do happens here. */
  async search(text: string, signal: AbortSignal): Promise<Book[]> {
    const words = fold(text).split(/\s+/);
    return (await this.books(signal)).filter(({ title, author, genre }) =>
      words.every((word) => fold(`${title} ${author} ${genre}`).includes(word)),
    );
  }

  /** Nothing is sent anywhere. A real server would use the order's id to recognise a repeated request. */
  submitOrder(_order: Order, signal: AbortSignal): Promise<void> {
    return this.#network.roundTrip(signal);
  }

  async #get<T>(path: string, signal: AbortSignal): Promise<T> {
    await this.#network.roundTrip(signal);
    const response = await this.#fetchData(path, signal);
    if (!response.ok) throw new NetworkError(`The server answered ${response.status}.`);
    return (await response.json()) as T;
  }
}

/** Drops case, accents and apostrophes, so that "bronte" finds Brontë. */
const fold = (text: string) =>
  text
    .normalize('NFD')
    .replace(/[\p{M}'’]/gu, '')
    .toLowerCase();
