import { ScopewayError, fail, isThenable } from '../di/errors.js';
import { labelOf } from '../di/token.js';
import type { Cubit } from './cubit.js';
import { type Stream, followStream, isAbortError, isSource, isWatchable } from './streams.js';
import type { Watchable } from './watchable.js';

/** Options of `emit.forEach`. */
export interface ForEachOptions<State> {
  /** Turns the stream's error into a last state. Without it, `forEach` rejects. */
  onError?: (error: unknown) => State;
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
   * Emits a state for each value of a stream, or for a watchable's current value and each later one.
   * Resolves when the stream ends or the handler is cancelled.
   */
  forEach<T>(
    source: Watchable<T> | Stream<T>,
    toState: (value: T) => State,
    options?: ForEachOptions<State>,
  ): Promise<void>;
}

/** One call of a bloc's handler, from its start until it has finished or is cancelled. */
export class HandlerRun<State> {
  #bloc: Cubit<State>;
  #apply: (state: State) => void;
  #onEnd: () => void;
  #status: 'running' | 'finished' | 'cancelled' = 'running';
  #controller: AbortController | undefined;
  /** The handler and its streams: a `forEach` that is not awaited still keeps the run going. */
  #unfinished = 0;

  constructor(bloc: Cubit<State>, apply: (state: State) => void, onEnd: () => void) {
    this.#bloc = bloc;
    this.#apply = apply;
    this.#onEnd = onEnd;
  }

  start(handler: (emit: Emitter<State>) => unknown): void {
    const emit = Object.defineProperties((state: State) => this.#emit(state), {
      signal: { get: () => this.#signal },
      isDone: { get: () => this.#status !== 'running' },
      forEach: { value: this.#forEach.bind(this) },
    }) as Emitter<State>;
    const onFailure = (error: unknown) => {
      const isOurAbort = this.#status === 'cancelled' && isAbortError(error);
      if (!isOurAbort) this.#bloc.addError(error);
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
    this.#controller?.abort();
    this.#onEnd();
  }

  get #signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#status === 'cancelled') this.#controller.abort();
    return this.#controller.signal;
  }

  #finishPart(): void {
    if (--this.#unfinished || this.#status !== 'running') return;
    this.#status = 'finished';
    this.#onEnd();
  }

  #emit(state: State): void {
    // A closed bloc ignores it too, and tells the observers.
    if (this.#status === 'running' || this.#bloc.isClosed) this.#apply(state);
    else if (this.#status === 'finished') this.#reportLateUse();
  }

  #reportLateUse(): void {
    const what = `A handler of ${labelOf(this.#bloc.constructor)} used emit after it had finished.`;
    this.#bloc.addError(
      new ScopewayError('handler-finished', `${what} Await or return the work that emits.`),
    );
  }

  async #forEach<T>(
    source: Watchable<T> | Stream<T>,
    toState: (value: T) => State,
    { onError }: ForEachOptions<State> = {},
  ): Promise<void> {
    if (!isSource(source)) {
      fail('invalid-argument', 'emit.forEach() takes a watchable, promise, async iterable or observable.');
    }
    if (this.#status === 'finished') this.#reportLateUse();
    if (this.#status !== 'running') return;
    this.#unfinished++;
    try {
      await forEachValue(source, (value) => this.#emit(toState(value)), this.#signal);
    } catch (error) {
      if (!onError) throw error;
      this.#emit(onError(error));
    } finally {
      this.#finishPart();
    }
  }
}

/** Settles when the source ends or fails, `onValue` throws, or `signal` aborts; the source is then released. */
function forEachValue<T>(
  source: Watchable<T> | Stream<T>,
  onValue: (value: T) => void,
  signal: AbortSignal,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let isOver = false;
    let release: (() => void) | undefined = undefined;
    const end = (settle: (error?: never) => void) => (error?: unknown) => {
      if (isOver) return;
      isOver = true;
      signal.removeEventListener('abort', complete);
      release?.();
      settle(error as never);
    };
    const complete = end(() => resolve());
    const error = end(reject);
    const next = (value: T) => {
      try {
        if (!isOver) onValue(value);
      } catch (thrown) {
        error(thrown);
      }
    };
    signal.addEventListener('abort', complete);
    release = isWatchable(source) ? source.subscribe(next) : followStream(source, { next, error, complete });
    // An observable can end while it is being subscribed to.
    if (isOver) release();
    else if (isWatchable(source)) next(source.value);
  });
}
