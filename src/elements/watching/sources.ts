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

/** What can be watched: a watchable, promise, async iterable or observable, or a token bound to one. */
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

  /** The selected part of a source's value. The element renders again when that part changes. */
  watch<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    options?: WatchOptions<Selected>,
  ): Selected;
  /** The current value of a source. The element renders again when it changes. */
  watch<S extends Source>(source: S, options?: NameOption): WatchedValue<S>;

  /**
   * Calls `handler` on each change while the element is connected, without rendering. Called in `render`,
   * it lasts for as long as renders repeat the call. Returns `cancel`, which the handler is given too.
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
