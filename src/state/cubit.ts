import { claimOn } from '../di/claims.js';
import { isThenable } from '../di/errors.js';
import { injectionScope, reporterOf } from '../di/frames.js';
import { disposeBy } from '../di/ownership.js';
import { blocFeed, blocFinalizer, blocScopes, openBlocs } from './bloc-feed.js';
import { Listeners } from './listeners.js';
import type { EqualsOption, Watchable } from './watchable.js';

/** A state and the methods that change it. The scope that made it closes it. */
export class Cubit<State> implements Watchable<State> {
  #state: State;
  #equals: (previous: State, next: State) => boolean;
  /** Dropped on closing. */
  #listeners: Listeners<State> | undefined = new Listeners();
  #controller: AbortController | undefined;
  #report = reporterOf(injectionScope());
  #ref = new WeakRef(this as Cubit<unknown>);

  constructor(initial: State, { equals = Object.is }: EqualsOption<State> = {}) {
    this.#state = initial;
    this.#equals = equals;
    openBlocs.add(this.#ref);
    blocFinalizer.register(this, this.#ref);
    blocScopes.set(this, injectionScope());
    blocFeed.emit?.('onCreate', this);
  }

  /** The last state that was emitted, or the initial one. */
  get state(): State {
    return this.#state;
  }

  /** The same as `state`. It makes a cubit a `Watchable`. */
  get value(): State {
    return this.#state;
  }

  /** True once `close` has been called. */
  get isClosed(): boolean {
    return !this.#listeners;
  }

  /** Aborted by `close`. Pass it to `fetch`. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (!this.#listeners) this.#controller.abort();
    return this.#controller.signal;
  }

  subscribe(listener: (state: State) => void): () => void {
    return (this.#listeners ?? new Listeners<State>()).add(listener);
  }

  /** Changes the state. An equal state is dropped, and so is any state after `close`. */
  emit(state: State): void {
    if (!this.#listeners) blocFeed.emit?.('onEmitAfterClose', this, state);
    else if (!this.#equals(this.#state, state)) {
      blocFeed.emit?.('onChange', this, { previous: this.#state, next: state });
      this.#state = state;
      this.#listeners?.emit(state);
    }
  }

  /** Tells the bloc observers of an error, and reports it unless one of them handles it. */
  addError(error: unknown): void {
    // One that was made after an `await` was in no injection context, but may have an owner by now.
    const report = claimOn(this)?.owner?.frame.scope.report ?? this.#report;
    if (!blocFeed.emit?.('onError', this, error)) report(error);
  }

  /** Aborts `signal` and lets go of the listeners. An override must call `super.close()`. */
  close(): void {
    if (!this.#listeners) return;
    this.#listeners = undefined;
    openBlocs.delete(this.#ref);
    blocScopes.delete(this);
    this.#controller?.abort();
    blocFeed.emit?.('onClose', this);
  }

  /** @internal A scope calls only one disposal method, and a subclass's `onDispose` must not leave it open. */
  [disposeBy](method: () => unknown): unknown {
    const close = () => (this.isClosed || method === this.close ? undefined : this.close());
    let result;
    try {
      result = method.call(this);
    } catch (error) {
      close();
      throw error;
    }
    return isThenable(result) ? Promise.resolve(result).finally(close) : close();
  }
}
