import { Listeners } from './listeners.js';
import type { EqualsOption, Watchable } from './watchable.js';

/** One value that can be set and watched. */
export class ValueNotifier<T> implements Watchable<T> {
  #value: T;
  #equals: (previous: T, next: T) => boolean;
  #listeners = new Listeners<T>();

  constructor(initial: T, { equals = Object.is }: EqualsOption<T> = {}) {
    this.#value = initial;
    this.#equals = equals;
  }

  /** Setting it to an equal value does nothing. */
  get value(): T {
    return this.#value;
  }

  set value(value: T) {
    if (!this.#equals(this.#value, value)) this.#listeners.emit((this.#value = value));
  }

  subscribe(listener: (value: T) => void): () => void {
    return this.#listeners.add(listener);
  }
}
