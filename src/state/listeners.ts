import { attempt, fail } from '../di/errors.js';

type Subscription<T> = (value: T) => unknown;

/** The listeners of one watchable. All hear the values in emit order, even when one of them emits. */
export class Listeners<T> {
  #subscriptions = new Set<Subscription<T>>();
  #queue: [T, Subscription<T>[]][] = [];

  get size(): number {
    return this.#subscriptions.size;
  }

  add(listener: (value: T) => unknown): () => void {
    if (typeof listener !== 'function') fail('invalid-argument', 'subscribe() takes a function.');
    // A wrapper, so that one function can be subscribed twice.
    const subscription = (value: T) => listener(value);
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  }

  emit(value: T): void {
    // A snapshot: whoever subscribes later has read this value already.
    if (this.#queue.push([value, [...this.#subscriptions]]) > 1) return;
    for (const [next, subscriptions] of this.#queue) {
      for (const each of subscriptions) if (this.#subscriptions.has(each)) attempt(() => each(next));
    }
    this.#queue = [];
  }
}
