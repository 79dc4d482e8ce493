import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import { injectionScope } from '../di/frames.js';
import { ValueNotifier } from '../state/value-notifier.js';
import type { Watchable } from '../state/watchable.js';
import type { CommandOptions } from './command-options.js';
import { Command } from './command.js';
import { checkDelay } from './retry-strategies.js';
import { Run, type RunContext } from './run.js';
import { View } from './view.js';

/** What to do after a failed attempt. The parameter and the command stay as they last were unless given. */
export type RetryAction<Param, Data> =
  | 'give-up'
  | { readonly delay?: number; readonly param?: Param; readonly command?: Command<Param, Data, unknown> };

/** Decides the next attempt from the error, the original parameter and the number of the failed attempt. */
export type RetryStrategy<Param, Data> = (
  error: unknown,
  param: Param,
  attempt: number,
  context: RunContext,
) => RetryAction<Param, Data> | void | PromiseLike<RetryAction<Param, Data> | void>;

/** Options of {@link RetryableCommand}. Those of a command default to the wrapped command's. */
export interface RetryOptions<Param, Data, Value = Data> extends CommandOptions<Param, Value> {
  /** Counts the first attempt too. Defaults to 3. */
  maxAttempts?: number;
  /** Milliseconds between attempts, unless `onRetry` says otherwise. Defaults to 2000. */
  delay?: number;
  /** By default every error is retried. */
  shouldRetry?: (error: unknown, attempt: number) => boolean;
  /** By default it tries the same again. If it throws, that is the run's error. */
  onRetry?: RetryStrategy<Param, Data>;
}

type Phase = 'attempting' | 'waiting' | 'ended';

function checkCommand(command: unknown): void {
  if (!(command instanceof Command)) {
    fail(
      'invalid-argument',
      'Only a command can be retried.' + advice(' Wrap the function in Command.createAsync.'),
    );
  }
}

function sleep(delay: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const onAbort = () => {
      clearTimeout(timer);
      reject(signal.reason);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener('abort', onAbort);
      resolve();
    }, delay);
    signal.addEventListener('abort', onAbort);
  });
}

/**
 * Runs another command until it succeeds. Only the final error is routed, and by this wrapper. Hooks see one run,
 * of the wrapper; they are not called for the wrapped or a fallback command, whose `results` show each attempt.
 *
 * Cancelling or disposing the wrapper aborts the attempt or the wait. Cancelling the wrapped command during an
 * attempt cancels the wrapper too.
 */
export class RetryableCommand<Param = void, Data = void, Value = Data> extends Command<Param, Data, Value> {
  /** The number of the attempt under way or last made, from 1; 0 before the first run. */
  readonly attempt: Watchable<number>;
  /** True from the decision to retry until the run ends. */
  readonly isRetrying: Watchable<boolean>;
  /** True between attempts: from the decision to retry until the next attempt starts or the run ends. */
  readonly isWaiting: Watchable<boolean>;
  #command: Command<Param, Data, unknown>;
  #retry: RetryOptions<Param, Data> & { maxAttempts: number; delay: number };
  #progress = new ValueNotifier<{ attempt: number; phase: Phase }>({ attempt: 0, phase: 'ended' });

  constructor(command: Command<Param, Data, Value>, options: NoInfer<RetryOptions<Param, Data, Value>> = {}) {
    const { maxAttempts = 3, delay = 2000, shouldRetry, onRetry, ...overrides } = options;
    checkCommand(command);
    checkDelay('delay', delay);
    if (!(maxAttempts >= 1 && Math.floor(maxAttempts) === maxAttempts)) {
      fail('invalid-argument', `maxAttempts must be a whole number, 1 or more, but is ${maxAttempts}.`);
    }
    const scope = injectionScope() ?? command.options.scope;
    const inherited = { ...command.options, initialValue: command.value, scope };
    super((param, { signal }) => this.#attemptAll(param, signal), { ...inherited, ...overrides });
    this.#command = command;
    this.#retry = { maxAttempts, delay, shouldRetry, onRetry };
    this.attempt = new View(this.#progress, (progress) => progress.attempt);
    this.isRetrying = new View(
      this.#progress,
      ({ attempt, phase }) => phase === 'waiting' || (phase === 'attempting' && attempt > 1),
    );
    this.isWaiting = new View(this.#progress, ({ phase }) => phase === 'waiting');
    // The first listener, so that the others find `isRetrying` false once the run has ended.
    this.isRunning.subscribe((isRunning) => isRunning || this.#advance(this.attempt.value, 'ended'));
  }

  #advance(attempt: number, phase: Phase): void {
    this.#progress.value = { attempt, phase };
  }

  async #attemptAll(original: Param, signal: AbortSignal): Promise<Data> {
    const { maxAttempts, delay, shouldRetry = () => true, onRetry } = this.#retry;
    let next = { command: this.#command, param: original };
    for (let attempt = 1; ; attempt++) {
      signal.throwIfAborted();
      this.#advance(attempt, 'attempting');
      try {
        return await this.#attemptOnce(next.command, next.param, signal);
      } catch (error) {
        if (signal.aborted || attempt >= maxAttempts || !shouldRetry(error, attempt)) throw error;
        const action = (await onRetry?.(error, original, attempt, { signal })) ?? {};
        if (action === 'give-up' || signal.aborted) throw error;
        if (typeof action !== 'object') {
          fail('invalid-argument', "onRetry must return nothing, 'give-up' or { delay, param, command }.");
        }
        const { command = next.command, delay: wait = delay } = action;
        checkCommand(command);
        checkDelay('delay', wait);
        next = { command, param: 'param' in action ? (action.param as Param) : next.param };
        this.#advance(attempt, 'waiting');
        await sleep(wait, signal);
      }
    }
  }

  async #attemptOnce(
    command: Command<Param, Data, unknown>,
    param: Param,
    signal: AbortSignal,
  ): Promise<Data> {
    signal.throwIfAborted();
    const run = new Run<Param, Data>(param, true);
    const cancel = () => command.cancelRun(run);
    signal.addEventListener('abort', cancel);
    try {
      return await command.awaitRun(run);
    } finally {
      signal.removeEventListener('abort', cancel);
      // Someone cancelled or disposed the wrapped command: that is no failure, and not to be tried again.
      if (run.abortReason && !signal.aborted) this.cancel();
    }
  }
}
