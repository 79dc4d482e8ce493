import { abort } from '../di/abort.js';
import { advice } from '../di/development.js';
import { ScopewayError, fail, isThenable } from '../di/errors.js';
import { labelOf } from '../di/token.js';
import type { Cubit } from './cubit.js';
import { forEachValue } from './for-each-value.js';
import { type Stream, isAbortError, isSource } from './streams.js';
import type { Watchable } from './watchable.js';

/** Options of `emit.forEach`. */
export interface ForEachOptions<State> {
  /** Turns an error into a state, and goes on if the source can. Without it, `forEach` rejects. */
  onError?: (error: unknown) => State;
}

/** Options of `emit.onEach`. */
export interface OnEachOptions {
  /** Takes an error, and goes on if the source can. Without it, `onEach` rejects. */
  onError?: (error: unknown) => unknown;
}

/** How a bloc's handler changes the state. */
export interface Emitter<State> {
  /** Changes the state, unless the handler was cancelled. */
  (state: State): void;
  /** Aborted when the handler is replaced or the bloc closes. */
  readonly signal: AbortSignal;
  /** Whether the handler has finished or was cancelled. */
  readonly isDone: boolean;
  /**
   * Emits a state for each value of a promise, async iterable or observable, or for a watchable's current value
   * and each later one. Resolves when the source ends or the handler is cancelled.
   *
   * Without `onError`, an error of the source or of `toState` ends the following and rejects. With it, the
   * following goes on if the source can: a watchable, an iterator that has more to give, or an observable whose
   * subscription still says `closed: false`. Promises, generators and RxJS observables end at their error. So does
   * an iterator that repeats an error, or fails 100 times in a row.
   */
  forEach<T>(
    source: Watchable<T> | Stream<T>,
    toState: (value: T) => State,
    options?: ForEachOptions<State>,
  ): Promise<void>;
  /** Like `forEach`, but only calls `onValue`, which may emit, add an event, or do neither. */
  onEach<T>(
    source: Watchable<T> | Stream<T>,
    onValue: (value: T) => unknown,
    options?: OnEachOptions,
  ): Promise<void>;
}

/** One call of a bloc's handler, from its start until it has finished or is cancelled. */
export class HandlerRun<State> {
  #bloc: Cubit<State>;
  #apply: (state: State) => void;
  #onEnd: (error: unknown) => void;
  /** What the handler failed with. */
  #error: unknown;
  #status: 'running' | 'finished' | 'cancelled' = 'running';
  #controller: AbortController | undefined;
  /** The handler and its streams: a `forEach` that is not awaited still keeps the run going. */
  #unfinished = 0;

  constructor(bloc: Cubit<State>, apply: (state: State) => void, onEnd: (error: unknown) => void) {
    this.#bloc = bloc;
    this.#apply = apply;
    this.#onEnd = onEnd;
  }

  start(handler: (emit: Emitter<State>) => unknown): void {
    const emit = Object.defineProperties((state: State) => this.#emit(state), {
      signal: { get: () => this.#signal },
      isDone: { get: () => this.#status !== 'running' },
      forEach: { value: this.#forEach.bind(this) },
      onEach: { value: this.#onEach.bind(this, 'onEach') },
    }) as Emitter<State>;
    const onFailure = (error: unknown) => {
      const isOurAbort = this.#status === 'cancelled' && isAbortError(error);
      if (!isOurAbort) this.#bloc.addError((this.#error = error));
      this.#finishPart();
    };
    this.#unfinished++;
    try {
      const result = handler(emit);
      if (isThenable(result)) return void result.then(() => this.#finishPart(), onFailure);
    } catch (error) {
      return onFailure(error);
    }
    this.#finishPart();
  }

  cancel(): void {
    if (this.#status !== 'running') return;
    this.#status = 'cancelled';
    abort(this.#controller);
    this.#onEnd(this.#error);
  }

  get #signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#status === 'cancelled') abort(this.#controller);
    return this.#controller.signal;
  }

  #finishPart(): void {
    if (--this.#unfinished || this.#status !== 'running') return;
    this.#status = 'finished';
    this.#onEnd(this.#error);
  }

  #emit(state: State): void {
    // A closed bloc ignores it too, and tells the observers.
    if (this.#status === 'running' || this.#bloc.isClosed) this.#apply(state);
    else if (this.#status === 'finished') this.#reportLateUse();
  }

  #reportLateUse(): void {
    const what = `A handler of ${labelOf(this.#bloc.constructor)} used emit after it had finished.`;
    this.#bloc.addError(
      new ScopewayError('handler-finished', what + advice(' Await or return the work that emits.')),
    );
  }

  #forEach<T>(
    source: Watchable<T> | Stream<T>,
    toState: (value: T) => State,
    { onError }: ForEachOptions<State> = {},
  ): Promise<void> {
    return this.#onEach('forEach', source, (value) => this.#emit(toState(value)), {
      onError: onError && ((error) => this.#emit(onError(error))),
    });
  }

  async #onEach<T>(
    method: string,
    source: Watchable<T> | Stream<T>,
    onValue: (value: T) => unknown,
    { onError }: OnEachOptions = {},
  ): Promise<void> {
    if (!isSource(source)) {
      fail('invalid-argument', `emit.${method}() takes a watchable, promise, async iterable or observable.`);
    }
    if (this.#status === 'finished') this.#reportLateUse();
    if (this.#status !== 'running') return;
    this.#unfinished++;
    try {
      await forEachValue(source, { onValue, onError, signal: this.#signal });
    } finally {
      this.#finishPart();
    }
  }
}
