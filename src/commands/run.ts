import { abort } from '../di/abort.js';
import { type Deferred, deferred } from '../di/deferred.js';

/** The second argument of a command's function. */
export interface RunContext {
  /** Aborted when the run is cancelled or the command is disposed. */
  readonly signal: AbortSignal;
}

export const abortError = (message: string): DOMException => new DOMException(message, 'AbortError');

/** One run of a command. Its signal and its promise are made only if they are asked for. */
export class Run<Param, Data> {
  readonly param: Param;
  /** An attempt of a `RetryableCommand`, which calls the hooks and routes the error itself. */
  readonly isAttempt: boolean;
  /** Why it was cancelled, if it was. */
  abortReason: DOMException | undefined;
  outcome: Deferred<Data> | undefined;
  readonly context: RunContext;
  #controller: AbortController | undefined;

  constructor(param: Param, isAttempt = false) {
    this.param = param;
    this.isAttempt = isAttempt;
    const signalOf = () => this.#signal;
    this.context = {
      get signal() {
        return signalOf();
      },
    };
  }

  /** The promise of its data. Asking for it makes the asker responsible for its error. */
  wait(): Promise<Data> {
    return (this.outcome ??= deferred()).promise;
  }

  abort(reason: DOMException): void {
    this.abortReason = reason;
    abort(this.#controller, reason);
    this.outcome?.reject(reason);
  }

  get #signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.abortReason) abort(this.#controller, this.abortReason);
    return this.#controller.signal;
  }
}
