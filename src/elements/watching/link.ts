import { attempt } from '../../di/errors.js';
import type { Watchable } from '../../state/watchable.js';
import type { ListenOptions } from './sources.js';

/** One `watch` or `listen` of an element, and its subscription. */
export class Link {
  options: ListenOptions<unknown> = {};
  /** Absent for a `watch`. */
  handler?: (value: unknown, cancel: () => void) => unknown;
  /** What ends it: a render that does not repeat it, disconnection, or only `cancel`. */
  lasts?: 'render' | 'connection';
  /** Whether it has been asked for since the last render ended. */
  isUsed = false;
  isCancelled = false;
  #onChange: () => void;
  #watchable: Watchable<unknown> | undefined;
  #unsubscribe: (() => void) | undefined;
  #selected: unknown;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  readonly cancel = (): void => {
    this.isCancelled = true;
    this.pause();
  };

  /** Subscribes, unless it is subscribed to this watchable already. */
  follow(watchable: Watchable<unknown>): void {
    const isNew = watchable !== this.#watchable;
    if (isNew) this.pause();
    if (this.#unsubscribe || this.isCancelled) return;
    const { value } = (this.#watchable = watchable);
    if (this.handler) this.read(value);
    this.#unsubscribe = watchable.subscribe((next) => attempt(() => this.#receive(next)));
    // An observable can call the handler, and the handler cancel, before `subscribe` has returned.
    if (this.isCancelled) this.pause();
    else if (isNew && this.options.immediate && Object.is(value, watchable.value)) {
      attempt(() => this.handler?.(this.#selected, this.cancel));
    }
  }

  pause(): void {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
  }

  /** Selects from a value, and remembers the result to compare the next one with. */
  read(value: unknown): unknown {
    const { select } = this.options;
    return (this.#selected = select ? select(value) : value);
  }

  #receive(value: unknown): unknown {
    const { select, equals = select && Object.is } = this.options;
    const previous = this.#selected;
    const hasChanged = () => {
      const next = this.read(value);
      if (!equals?.(previous, next)) return true;
      this.#selected = previous;
      return false;
    };
    if (this.handler) return !this.isCancelled && hasChanged() && this.handler(this.#selected, this.cancel);
    // A selector that throws is left to the render, which may no longer call it.
    return attempt(() => hasChanged() && this.#onChange(), this.#onChange);
  }
}
