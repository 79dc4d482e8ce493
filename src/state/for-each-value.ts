import { attempt } from '../di/errors.js';
import { methodOf, peek } from '../di/probe.js';
import { type Stream, type Subscribable, followStream, isAsyncIterable, isWatchable } from './streams.js';
import type { Watchable } from './watchable.js';

interface Consumer<T> {
  onValue: (value: T) => unknown;
  /** Takes the errors of the source and of `onValue`. Without it, the first ends everything. */
  onError: ((error: unknown) => unknown) | undefined;
  signal: AbortSignal;
}

/** An iterator that fails this often in a row is taken to have nothing more to give. */
const MAX_FAILURES = 100;

/** Settles when the source ends, an error is not taken, or `signal` aborts; the source is then released. */
export function forEachValue<T>(
  source: Watchable<T> | Stream<T>,
  { onValue, onError, signal }: Consumer<T>,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    let release: (() => void) | undefined = undefined;
    const end = (settle: (error?: never) => void) => (error?: unknown) => {
      if (isOver) return;
      isOver = true;
      signal.removeEventListener('abort', complete);
      release?.();
      settle(error as never);
    };
    const complete = end(() => resolve());
    const abandon = end(reject);
    const recover = (error: unknown) =>
      onError ? attempt(() => isOver || onError(error), abandon) : abandon(error);
    const next = (value: T) => attempt(() => isOver || onValue(value), recover);
    const error = (failure: unknown) => {
      recover(failure);
      complete();
    };
    signal.addEventListener('abort', complete);
    try {
      release = isWatchable(source)
        ? source.subscribe(next)
        : followStream(onError ? goingOn(source, recover) : source, { next, error, complete });
    } catch (failure) {
      return error(failure);
    }
    // An observable can end while it is being subscribed to.
    if (isOver) release();
    else if (isWatchable(source)) next(source.value);
  });
}

/** The stream with its errors handed to `recover`. It ends at one only if the original cannot go on. */
function goingOn<T>(stream: Stream<T>, recover: (error: unknown) => void): Stream<T> {
  if (methodOf(stream, 'subscribe')) return observableGoingOn(stream as Subscribable<T>, recover);
  return isAsyncIterable(stream) ? iterableGoingOn(stream, recover) : stream;
}

/** An error ends an observable, by their contract, unless its subscription says that it is not `closed`. */
const observableGoingOn = <T>(
  source: Subscribable<T>,
  recover: (error: unknown) => void,
): Subscribable<T> => ({
  subscribe(observer) {
    const subscription = source.subscribe({
      ...observer,
      error(error) {
        recover(error);
        // RxJS closes the subscription only after this call.
        queueMicrotask(() => peek(subscription, 'closed') === false || observer.complete());
      },
    });
    return subscription;
  },
});

/** Asks again after a failure. A generator then says that it is done, and a broken iterator repeats its error. */
const iterableGoingOn = <T>(
  source: AsyncIterable<T>,
  recover: (error: unknown) => void,
): AsyncIterable<T> => ({
  [Symbol.asyncIterator]() {
    const iterator = source[Symbol.asyncIterator]();
    const done = { done: true, value: undefined } as const;
    let isReleased = false;
    return {
      async next() {
        for (const errors: unknown[] = []; !isReleased && errors.length < MAX_FAILURES;) {
          try {
            return await iterator.next();
          } catch (error) {
            if (errors.includes(error)) break;
            errors.push(error);
            recover(error);
          }
        }
        return done;
      },
      async return() {
        isReleased = true;
        return (await iterator.return?.()) ?? done;
      },
    };
  },
});
