import { Bloc, debounce, inject, transfer } from 'scopeway';
import type { Book } from '../catalogue/book.js';
import { Api } from '../network/api.js';
import { messageOf } from '../ui/format.js';

export type SearchEvent = { type: 'typed'; text: string } | { type: 'opened'; result: SearchState };

export type SearchState =
  | { status: 'idle' }
  | { status: 'searching' | 'found'; text: string; books: readonly Book[] }
  | { status: 'failed'; text: string; message: string };

export class SearchBloc extends Bloc<SearchEvent, SearchState> {
  #api = inject(Api);

  constructor() {
    super({ status: 'idle' });
    this.on('opened', ({ result }, emit) => emit(result));
    this.on(
      'typed',
      async (event, emit) => {
        const text = event.text.trim();
        if (!text) return emit({ status: 'idle' });
        // The last results stay on show until there are new ones.
        emit({ status: 'searching', text, books: 'books' in this.state ? this.state.books : [] });
        emit(await this.#search(text, emit.signal));
      },
      // Waits for a pause in the typing, then aborts the search before, whose emits are dropped.
      { transformer: debounce(250) },
    );
  }

  /** The search that a page opens with. It has no pause to wait for, and a server's result is handed over. */
  async open(text: string) {
    if (!text) return;
    this.add({ type: 'opened', result: await transfer('search', () => this.#search(text, this.signal)) });
  }

  async #search(text: string, signal: AbortSignal): Promise<SearchState> {
    try {
      return { status: 'found', text, books: await this.#api.search(text, signal) };
    } catch (error) {
      return { status: 'failed', text, message: messageOf(error) };
    }
  }
}
