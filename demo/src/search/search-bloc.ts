import { Bloc, debounce, inject } from 'scopeway';
import type { Book } from '../catalogue/book.js';
import { Api } from '../network/api.js';
import { messageOf } from '../ui/format.js';

export type SearchEvent = { type: 'typed'; text: string };

export type SearchState =
  | { status: 'idle' }
  | { status: 'searching' | 'found'; text: string; books: readonly Book[] }
  | { status: 'failed'; text: string; message: string };

export class SearchBloc extends Bloc<SearchEvent, SearchState> {
  #api = inject(Api);

  constructor() {
    super({ status: 'idle' });
    this.on(
      'typed',
      async (event, emit) => {
        const text = event.text.trim();
        if (!text) return emit({ status: 'idle' });
        // The last results stay on show until there are new ones.
        emit({ status: 'searching', text, books: 'books' in this.state ? this.state.books : [] });
        try {
          emit({ status: 'found', text, books: await this.#api.search(text, emit.signal) });
        } catch (error) {
          emit({ status: 'failed', text, message: messageOf(error) });
        }
      },
      // Waits for a pause in the typing, then aborts the search before, whose emits are dropped.
      { transformer: debounce(250) },
    );
  }
}
