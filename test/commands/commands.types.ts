import { Command, RetryableCommand, exponentialBackoff, renderResult } from 'scopeway/commands';
import { MockCommand } from 'scopeway/testing';

interface Book {
  title: string;
}
declare const fetchBook: (id: number) => Promise<Book>;

const load = Command.createAsync(fetchBook, { initialValue: null });
const retried = new RetryableCommand(load, { onRetry: exponentialBackoff() });

// What a run gives is never the initial value.
export const books: Book[] = [await load.runAsync(1), await retried.runAsync(1)];
const result = load.results.value;
export const title = result.status === 'success' && result.data.title;
renderResult(result, { idle: () => '', data: (book) => book.title });

// @ts-expect-error -- null until the first success
export const early: Book = load.value;
// @ts-expect-error -- the same when it is retried
export const earlyRetried: Book = retried.value;
// @ts-expect-error -- undefined, where no initial value is given
export const unset: Book = Command.createAsync(fetchBook).value;
// @ts-expect-error -- without `idle`, this view gets the initial value
renderResult(result, { data: (book) => book.title });

// Two type arguments are enough where the initial value is of the data's type.
export const list: Command<void, Book[]> = Command.createAsync(() => Promise.resolve(books), {
  initialValue: [],
});
export const anyValue: Command<number, Book, unknown> = load;
export const mock: typeof load = new MockCommand<number, Book, Book | null>({ initialValue: null });
