import { abort } from '../di/abort.js';
import { claimOn } from '../di/claims.js';
import { isThenable } from '../di/errors.js';
import { injectionScope, reporterOf } from '../di/frames.js';
import { disposeBy } from '../di/ownership.js';
import { blocFeed, blocFinalizer, blocScopes, openBlocs } from './bloc-feed.js';
import type { Change } from './bloc-observer.js';
import { Listeners } from './listeners.js';
import { OwnHooks, ownHooks } from './own-hooks.js';
import type { EqualsOption, Watchable } from './watchable.js';

/** Options of a cubit. */
export interface CubitOptions<State> extends EqualsOption<State> {
  /**
   * Whether members named as in {@link CubitHooks} and `BlocHooks` are hooks. With `true` all are, and they may be
   * fields, be async and add events. With `false` none is.
   *
   * A class may use these names for ends of its own, as a form's `onChange(text)` does. So by default a member is
   * not, or no longer, taken for a hook if:
   *
   * - it is a field or an accessor, or takes more parameters than the hook
   * - your code has called, bound, read or replaced it on that instance; `super.onChange(…)` does not count
   * - it is `async`, or it emits or adds when called as a hook. That emit or add is dropped, and development
   *   builds warn. `onError` is exempt from this rule.
   *
   * Pass `false` for an ordinary method that these rules miss, such as an `onError(message)` or
   * `onDone(event, emit)` that your code has not called yet.
   */
  hooks?: boolean;
}

/**
 * Methods by which a cubit or bloc hears of itself, before any observer. Define them without `override`. A hook
 * that throws is reported and stops nothing, and none is called from within itself.
 */
export interface CubitHooks<State> {
  /** The state is about to change. */
  onChange?(change: Change<State>): unknown;
  /** A handler failed, or `addError` was called. Return `true` to keep the error from being reported. */
  onError?(error: unknown): unknown;
}

/** A state and the methods that change it. The scope that made it closes it. */
export class Cubit<State> implements Watchable<State> {
  #state: State;
  #equals: (previous: State, next: State) => boolean;
  /** Dropped on closing. */
  #listeners: Listeners<State> | undefined = new Listeners();
  #controller: AbortController | undefined;
  #hooks: OwnHooks;
  #reportToMaker = reporterOf(injectionScope());
  #ref = new WeakRef(this as Cubit<unknown>);

  constructor(initial: State, { equals = Object.is, hooks }: CubitOptions<State> = {}) {
    this.#state = initial;
    this.#equals = equals;
    this.#hooks = new OwnHooks(this, hooks, (error) => this.#report(error));
    this.#hooks.adopt('onChange');
    this.#hooks.adopt('onError');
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
    if (!this.#listeners) abort(this.#controller);
    return this.#controller.signal;
  }

  subscribe(listener: (state: State) => void): () => void {
    return (this.#listeners ?? new Listeners<State>()).add(listener);
  }

  /** Changes the state. An equal state is dropped, and so is any state after `close`. */
  emit(state: State): void {
    if (!this.#listeners) blocFeed.emit?.('onEmitAfterClose', this, state);
    else if (!this.#hooks.intercepts() && !this.#equals(this.#state, state)) {
      const change = { previous: this.#state, next: state };
      this.#hooks.call('onChange', change);
      blocFeed.emit?.('onChange', this, change);
      this.#state = state;
      this.#listeners?.emit(state);
    }
  }

  /** Tells `onError` and the bloc observers of an error, and reports it unless one of them handles it. */
  addError(error: unknown): void {
    const isHandled = this.#hooks.call('onError', error) === true;
    if (!blocFeed.emit?.('onError', this, error) && !isHandled) this.#report(error);
  }

  /**
   * Aborts `signal` and lets go of the listeners. An override must call `super.close()`. A scope calls it after
   * the cubit's own `onDispose` or `dispose` has ended; only a binding's `dispose` option takes its place.
   */
  close(): void {
    if (!this.#listeners) return;
    this.#listeners = undefined;
    openBlocs.delete(this.#ref);
    abort(this.#controller);
    blocFeed.emit?.('onClose', this);
    blocScopes.delete(this);
  }

  #report(error: unknown): void {
    // One that was made after an `await` was in no injection context, but may have an owner by now.
    (claimOn(this)?.owner?.frame.scope.report ?? this.#reportToMaker)(error);
  }

  /** @internal */
  [ownHooks](): OwnHooks {
    return this.#hooks;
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
