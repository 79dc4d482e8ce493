/** The one shape of everything observable: notifiers, cubits, blocs, commands and `ActivatedRoute`. */
export interface Watchable<T> {
  /** The current value. */
  readonly value: T;
  /** Calls `listener` synchronously on each later change, in order. Returns the function that stops it. */
  subscribe(listener: (value: T) => void): () => void;
}

/** Says what counts as a change. */
export interface EqualsOption<T> {
  /** A value equal to the last one is dropped. Defaults to `Object.is`. */
  equals?: (previous: T, next: T) => boolean;
}
