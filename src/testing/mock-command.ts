import type { CommandOptions } from '../commands/command-options.js';
import { Command } from '../commands/command.js';
import { fail } from '../di/errors.js';

/** How a run of a {@link MockCommand} ends. */
export type MockOutcome<Data> = { readonly data: Data } | { readonly error: unknown };

/**
 * A command that does nothing by itself: a run ends at once with the next queued outcome, or stays running
 * until the test ends it. Restriction, hooks and error routing are those of a real command.
 */
export class MockCommand<Param = void, Data = void, Value = Data> extends Command<Param, Data, Value> {
  #params: Param[] = [];
  #queue: MockOutcome<Data>[] = [];
  #end: ((outcome: MockOutcome<Data>) => void) | undefined;

  constructor(options?: CommandOptions<Param, Value>) {
    super((param) => this.#begin(param), options);
  }

  /** How many runs have started. Refused ones do not count. */
  get runCount(): number {
    return this.#params.length;
  }

  /** The parameter of each run, oldest first. */
  get params(): readonly Param[] {
    return this.#params;
  }

  /** Sets how the next runs end, one outcome for each. */
  queueResults(...outcomes: MockOutcome<Data>[]): void {
    if (!outcomes.every((outcome) => 'data' in Object(outcome) || 'error' in Object(outcome))) {
      fail('invalid-argument', 'queueResults() takes outcomes: { data } or { error }.');
    }
    this.#queue.push(...outcomes);
  }

  /** Starts a run that stays running, whatever is queued. */
  startRun(param: Param): void {
    const queued = this.#queue.splice(0);
    this.run(param);
    this.#queue.unshift(...queued);
  }

  /** Ends the run with data, after starting one if none is under way. */
  endRunWithData(data: Data): void {
    this.#finish({ data });
  }

  /** Ends the run with success, and `value` as it was. */
  endRunNoData(): void {
    this.#finish({ data: this.value as Data & Value });
  }

  /** Ends the run with an error. A string becomes the message of an `Error`. */
  endRunWithError(error: unknown): void {
    this.#finish({ error: typeof error === 'string' ? new Error(error) : error });
  }

  #finish(outcome: MockOutcome<Data>): void {
    if (!this.isRunning.value) this.startRun(undefined as Param);
    if (!this.isRunning.value) {
      fail(
        'invalid-argument',
        'There is no run to end: the mock is restricted or disposed, or a hook refused it.',
      );
    }
    this.#end?.(outcome);
  }

  /** A thenable that, unlike a promise, calls back synchronously, so that a test needs no `await`. */
  #begin(param: Param): PromiseLike<Data> {
    this.#params.push(param);
    const then = (onData: (data: Data) => void, onError: (error: unknown) => void) => {
      this.#end = (outcome) => ('error' in outcome ? onError(outcome.error) : onData(outcome.data));
      const queued = this.#queue.shift();
      if (queued) this.#end(queued);
    };
    return { then } as PromiseLike<Data>;
  }
}
