import type { Watchable } from '../state/watchable.js';
import { checkFunction } from './scoped-list.js';

/** One part of a larger state. Unlike a derived value it passes on every step, and it counts its listeners. */
export class View<State, Part> implements Watchable<Part> {
  #source: Watchable<State>;
  #pick: (state: State) => Part;
  #subscriptions = new Set<unknown>();

  constructor(source: Watchable<State>, pick: (state: State) => Part) {
    this.#source = source;
    this.#pick = pick;
  }

  get value(): Part {
    return this.#pick(this.#source.value);
  }

  get hasListeners(): boolean {
    return this.#subscriptions.size > 0;
  }

  subscribe(listener: (part: Part) => void): () => void {
    checkFunction(listener, 'A listener');
    let last = this.value;
    const stop = this.#source.subscribe((state) => {
      const part = this.#pick(state);
      return Object.is(last, part) ? undefined : listener((last = part));
    });
    this.#subscriptions.add(stop);
    return () => {
      this.#subscriptions.delete(stop);
      stop();
    };
  }
}
