import type { GetOptions, NameOption, Scope } from '../../di/scope.js';
import type { Token, ValueOf } from '../../di/token.js';
import type { Stream, Subscribable } from '../../state/streams.js';
import type { EqualsOption, Watchable } from '../../state/watchable.js';
import type { Snapshot } from './snapshot.js';

/** A source that depends on the element's scope, such as `readinessOf(Db)`. */
export interface ScopedSource<T> {
  /** Gives the same watchable each time for the same scope. */
  watchableIn(scope: Scope): Watchable<T>;
}

/** A watchable or a stream. */
export type Changing = Watchable<unknown> | Stream<unknown>;

/**
 * What can be watched: a watchable, promise, async iterable or observable, or a token bound to one. Each element
 * subscribes for itself, so a generator can serve only one, and ends when that element is removed, though it
 * survives a move.
 */
export type Source = Changing | Token<Changing> | ScopedSource<unknown>;

/** What an observable gives. */
export type ObservedValue<S> = S extends Subscribable<infer T> ? T : never;

/** What watching a watchable or a stream gives. */
export type ValueOfChanging<S> = S extends { pipe: unknown; subscribe: unknown }
  ? Snapshot<ObservedValue<S>>
  : S extends { readonly value: infer T; subscribe: unknown }
    ? T
    : S extends PromiseLike<infer T> | AsyncIterable<infer T>
      ? Snapshot<T>
      : Snapshot<ObservedValue<S>>;

/** What watching a source gives: a watchable's value, or a {@link Snapshot} of anything else. */
export type WatchedValue<S> =
  S extends ScopedSource<infer T> ? T : ValueOfChanging<S extends Changing ? S : ValueOf<S>>;

/** Options of `watch` with a selector. */
export interface WatchOptions<T> extends NameOption, EqualsOption<T> {}

/** Options of `listen`. */
export interface ListenOptions extends NameOption {
  /** Also calls the handler with the current value, when listening to an instance starts. */
  immediate?: boolean;
}

/** Gets a changed value, and the function that ends the listening. */
export type ListenHandler<T> = (value: T, cancel: () => void) => unknown;

/** What `WatchingElement`, the `Watching` mixin and `WatchController` offer. */
export interface Watcher {
  /** The nearest scope above the element; else the one that constructed it; else the default locator's. */
  readonly scope: Scope;

  /** An instance from `scope`. Without `args` or `tag`, a factory makes one product for this element. */
  get<K extends Token>(token: K, options?: GetOptions<K>): ValueOf<K>;

  /**
   * The selected part of a source's value. The element renders again when that part changes. A selector that
   * builds a new object each time needs `equals`.
   */
  watch<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    options?: WatchOptions<Selected>,
  ): Selected;
  /** The value of what is bound to a token, or `undefined` while nothing is, as before a sign-in. */
  watch<S extends Token<Changing>>(
    token: S,
    options: NameOption & { optional: true },
  ): WatchedValue<S> | undefined;
  /**
   * The current value of a source. The element renders again when it changes, once for all changes in a microtask.
   * A source that a render no longer reads is unsubscribed, even if the call is in a `guard` directive that was
   * skipped.
   */
  watch<S extends Source>(source: S, options?: NameOption): WatchedValue<S>;

  /**
   * Calls `handler` on each change while the element is connected, without rendering. Returns `cancel`, which the
   * handler is given too. How long it lasts depends on where it is called:
   *
   * - in `render`: for as long as renders repeat the call. Calls on one source are told apart by their order.
   * - in `connectedCallback`, or anywhere between that and the next render: until the element is disconnected.
   * - in the constructor, `onInit`, `firstUpdated` or an event handler: as long as the element, paused while it is
   *   disconnected.
   *
   * Changes made while the element is disconnected, as it is during a page's `onInit`, are not replayed;
   * `immediate` starts with the current value.
   */
  listen<S extends Source>(
    source: S,
    handler: ListenHandler<WatchedValue<S>>,
    options?: ListenOptions,
  ): () => void;
  /** Calls `handler` with the selected part of the value, when that part changes. */
  listen<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    handler: ListenHandler<Selected>,
    options?: ListenOptions & WatchOptions<Selected>,
  ): () => void;
}
