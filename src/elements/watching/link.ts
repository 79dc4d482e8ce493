import { type Reporter, attempt } from '../../di/errors.js';
import type { Watchable } from '../../state/watchable.js';
import type { ListenHandler } from './sources.js';

/** What one call of `watch` or `listen` asks for. */
export interface Request {
  name?: string;
  optional?: boolean;
  select?: (value: unknown) => unknown;
  equals?: (previous: unknown, next: unknown) => boolean;
  /** Absent for a `watch`. */
  handler?: ListenHandler<unknown>;
  immediate?: boolean;
  /** What ends it: a render that does not repeat it, disconnection, or only `cancel`. */
  lasts?: 'render' | 'connection';
}

/** One `watch` or `listen` of an element, and its subscription. */
export class Link {
  request: Request = {};
  /** Whether it has been asked for since the last render ended. */
  isUsed = false;
  /** Whether a `watch` has changed since it was last read. */
  isStale = false;
  isCancelled = false;
  #onChange: () => void;
  #report: Reporter;
  #watchable: Watchable<unknown> | undefined;
  #unsubscribe: (() => void) | undefined;
  #selected: unknown;

  constructor(onChange: () => void, report: Reporter) {
    this.#report = report;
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
    if (this.request.handler) this.read(value);
    this.#unsubscribe = watchable.subscribe(this.#receive.bind(this));
    // An observable can call the handler, and the handler cancel, before `subscribe` has returned.
    if (this.isCancelled) this.pause();
    else if (isNew && this.request.immediate && Object.is(value, watchable.value)) this.#handle();
  }

  pause(): void {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
  }

  /** Selects from a value, and remembers the result to compare the next one with. */
  read(value: unknown): unknown {
    const { select } = this.request;
    this.isStale = false;
    return (this.#selected = select ? select(value) : value);
  }

  #receive(value: unknown): void {
    const { select, equals = select && Object.is, handler } = this.request;
    try {
      const next = select ? select(value) : value;
      if (this.isCancelled || equals?.(this.#selected, next)) return;
      this.#selected = next;
    } catch (error) {
      // The selector of a watch is left to the render, which may no longer call it.
      if (handler) return this.#report(error);
    }
    if (handler) return this.#handle();
    this.isStale = true;
    this.#onChange();
  }

  #handle(): void {
    attempt(() => this.request.handler?.(this.#selected, this.cancel), this.#report);
  }
}
