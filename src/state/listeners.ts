import { fail } from '../di/errors.js';
import { injectionScope, reporterOf } from '../di/frames.js';

/** A record, so that one function can be subscribed twice. Unsubscribing empties it. */
interface Subscription<T> {
  listener?: (value: T) => unknown;
}

/** The listeners of one watchable. All hear the values in emit order, even when one of them emits. */
export class Listeners<T> {
  #subscriptions = new Set<Subscription<T>>();
  #queue: [T, Subscription<T>[]][] = [];
  #report = reporterOf(injectionScope());

  get size(): number {
    return this.#subscriptions.size;
  }

  add(listener: (value: T) => unknown): () => void {
    if (typeof listener !== 'function') fail('invalid-argument', 'subscribe() takes a function.');
    const subscription: Subscription<T> = { listener };
    this.#subscriptions.add(subscription);
    return () => {
      subscription.listener = undefined;
      this.#subscriptions.delete(subscription);
    };
  }

  emit(value: T): void {
    // A snapshot: whoever subscribes later has read this value already.
    if (this.#queue.push([value, [...this.#subscriptions]]) > 1) return;
    for (const [next, subscriptions] of this.#queue) {
      for (const { listener } of subscriptions) {
        // Not `attempt`: this loop may run for thousands of elements, and should allocate nothing.
        try {
          listener?.(next);
        } catch (error) {
          this.#report(error);
        }
      }
    }
    this.#queue = [];
  }
}
