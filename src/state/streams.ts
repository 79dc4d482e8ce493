import { attempt, isThenable } from '../di/errors.js';
import { peek } from '../di/probe.js';
import type { Watchable } from './watchable.js';

/** Receives what a stream gives. */
export interface StreamObserver<T> {
  next(value: T): void;
  error(error: unknown): void;
  complete(): void;
}

/** An observable in the style of RxJS. */
export interface Subscribable<T> {
  subscribe(observer: StreamObserver<T>): { unsubscribe(): void };
  /** For the compiler only, which cannot read `T` from the overloads of RxJS's `subscribe`. */
  forEach?(next: (value: T) => void, ...rest: never): unknown;
}

/** Something whose values come later: a promise, an async iterable or an observable. */
export type Stream<T> = PromiseLike<T> | AsyncIterable<T> | Subscribable<T>;

/** RxJS's `BehaviorSubject` has `value` and `subscribe` too; its `pipe` gives it away. */
export const isWatchable = (source: unknown): source is Watchable<unknown> =>
  !!peek(source, 'subscribe') && 'value' in (source as object) && !peek(source, 'pipe');

export const isAsyncIterable = (source: unknown): source is AsyncIterable<unknown> =>
  !!peek(source, Symbol.asyncIterator);

/** Whether it is a watchable or a stream. */
export const isSource = (source: unknown): source is Watchable<unknown> | Stream<unknown> =>
  !!peek(source, 'subscribe') || isThenable(source) || isAsyncIterable(source);

export const isAbortError = (error: unknown): boolean => peek(error, 'name') === 'AbortError';

/** Passes on what a stream gives. Returns the function that stops it. */
export function followStream<T>(stream: Stream<T>, observer: StreamObserver<T>): () => void {
  if ('subscribe' in stream) {
    const subscription = stream.subscribe(observer);
    return () => subscription.unsubscribe();
  }
  // Not `for await`, which could be left only when the next value comes.
  const iterator = isThenable(stream) ? undefined : stream[Symbol.asyncIterator]();
  let isActive = true;
  const pump = async () => {
    do {
      const step = iterator ? await iterator.next() : { value: (await stream) as T };
      if (step.done || !isActive) return;
      observer.next(step.value);
    } while (iterator && isActive);
  };
  pump().then(
    () => isActive && observer.complete(),
    (error) => isActive && observer.error(error),
  );
  return () => {
    isActive = false;
    attempt(() => iterator?.return?.());
  };
}
