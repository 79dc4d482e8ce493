import { advice } from '../di/development.js';
import { type Reporter, ScopewayError, attempt, fail, isThenable, report } from '../di/errors.js';
import { reporterOf } from '../di/frames.js';
import { isInstance } from '../di/probe.js';
import type { Scope } from '../di/scope.js';
import { derive } from '../state/derive.js';
import { ownerOf } from '../state/lifetime.js';
import { isAbortError } from '../state/streams.js';
import { ValueNotifier } from '../state/value-notifier.js';
import type { Watchable } from '../state/watchable.js';
import { type CommandFunction, type CommandOptions, checkOptions } from './command-options.js';
import { type ErrorFilter, type ErrorReaction, checkReaction, reactionTo } from './error-filter.js';
import { type ErrorContext, ErrorMiddlewareChain } from './error-middleware.js';
import { ErrorRegistry } from './error-registry.js';
import { CommandHooks } from './hooks.js';
import type { AnyCommand, CommandError, CommandResult } from './results.js';
import { Run, abortError } from './run.js';
import { checkFunction, runIn } from './scoped-list.js';
import { View } from './view.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'command-busy': true;
    'command-restricted': true;
  }
}

/** All of it changes in one step, so that no listener sees one part new and another old. */
interface State<Param, Data, Value> {
  readonly value: Value;
  readonly result: CommandResult<Param, Data, Value>;
  readonly failure?: CommandError<Param>;
}

type Heard<T> = Watchable<T> & { readonly hasListeners: boolean };

/**
 * An action whose value, progress and errors can be watched. It runs once at a time. Made while a scope is
 * constructing something, it is disposed with that scope. `Data` is what a run gives; `Value` is that or the
 * initial value.
 */
export class Command<Param = void, Data = void, Value = Data> implements Watchable<Value> {
  /** For commands whose own filter has no answer. */
  static defaultErrorFilter: ErrorFilter = 'local-else-global';
  /** The first stop of a globally routed error. */
  static readonly errorMiddleware = new ErrorMiddlewareChain();
  /** The second stop. */
  static readonly errorRegistry = new ErrorRegistry();
  /** The last stop, for errors that no handler of the registry took. Without it they are reported. */
  static globalErrorHandler: ((error: unknown, context: ErrorContext) => unknown) | undefined;
  static readonly hooks = new CommandHooks();

  /** Makes a command that is done when `run` returns. Its `isRunning` stays false. */
  static createSync<Param = void, Data = void, Initial = undefined>(
    action: CommandFunction<Param, Data>,
    options?: CommandOptions<Param, Data | Initial>,
  ): Command<Param, Data, Data | Initial> {
    return new Command(action, options, 'sync');
  }

  /** Makes a command of an async function. */
  static createAsync<Param = void, Data = void, Initial = undefined>(
    action: CommandFunction<Param, PromiseLike<Data>>,
    options?: CommandOptions<Param, Data | Initial>,
  ): Command<Param, Data, Data | Initial> {
    checkFunction(action, "A command's action");
    return new Command<Param, Data, Data | Initial>(
      async (param, context) => action(param, context),
      options,
    );
  }

  /** The `name` option. */
  readonly name: string | undefined;
  /** True from the start of an async run until it ends or is cancelled. */
  readonly isRunning: Watchable<boolean>;
  /** False while it is running, restricted or disposed. */
  readonly canRun: Watchable<boolean>;
  /** @internal */ readonly options: CommandOptions<Param, Value> & { scope: Scope | undefined };
  #action: CommandFunction<Param, Data | PromiseLike<Data>>;
  #isSync: boolean;
  #state: Watchable<State<Param, Data, Value>> & { value: State<Param, Data, Value> };
  #values: Watchable<Value>;
  #results: Heard<CommandResult<Param, Data, Value>>;
  #errors: Heard<CommandError<Param> | undefined>;
  #disposed = new ValueNotifier(false);
  #run: Run<Param, Data> | undefined;

  protected constructor(
    action: CommandFunction<Param, Data | PromiseLike<Data>>,
    options: CommandOptions<Param, Value> = {},
    mode?: 'sync',
  ) {
    checkFunction(action, "A command's action");
    checkOptions(options);
    const { name, restriction, initialValue } = options;
    const value = initialValue as Value;
    this.name = name;
    this.options = { ...options, scope: ownerOf(options) };
    this.#action = action;
    this.#isSync = mode === 'sync';
    const state: State<Param, Data, Value> = { value, result: { status: 'idle', data: value } };
    // Made in the command's scope, which then gets the errors of its listeners.
    this.#state = runIn(this.options.scope, () => new ValueNotifier(state));
    this.#values = new View(this.#state, (state) => state.value);
    this.#results = new View(this.#state, (state) => state.result);
    this.#errors = new View(this.#state, (state) => state.failure);
    this.isRunning = new View(this.#state, (state) => state.result.status === 'running');
    const obstacles = [this.isRunning, this.#disposed, ...(restriction ? [restriction] : [])];
    this.canRun = derive(obstacles, (...values) => !values.some(Boolean));
    this.options.scope?.own(this);
  }

  /** The data of the last success, or the initial value. */
  get value(): Value {
    return this.#values.value;
  }

  /** Status, parameter, data and error together. It changes on every run, even if `value` does not. */
  get results(): Watchable<CommandResult<Param, Data, Value>> {
    return this.#results;
  }

  /** The last run's error, if it was routed locally. The next run clears it. */
  get errors(): Watchable<CommandError<Param> | undefined> {
    return this.#errors;
  }

  get disposed(): boolean {
    return this.#disposed.value;
  }

  subscribe(listener: (value: Value) => void): () => void {
    return this.#values.subscribe(listener);
  }

  /** Starts a run, unless it is running, restricted or disposed. */
  run(param: Param): void {
    if (!this.#refusal(param)) this.#start(new Run(param));
  }

  /**
   * Like `run`, but gives the data or rejects with the error; with an `AbortError` if it is cancelled or disposed.
   * It joins a run of the same parameter, and rejects with `command-busy` during one of another.
   */
  runAsync(param: Param): Promise<Data> {
    if (this.#run && Object.is(this.#run.param, param)) return this.#run.wait();
    return this.awaitRun(new Run(param));
  }

  /** Aborts the run under way, if any, and is idle at once. What that run still gives is ignored. */
  cancel(): void {
    const run = this.#run;
    if (!run) return;
    const result = this.#idle(run);
    this.#run = undefined;
    run.abort(abortError(`${this.#label} was ${this.disposed ? 'disposed' : 'cancelled'}.`));
    // A listener of the signal may have started the next run.
    if (!this.#run) this.#state.value = { value: this.value, result };
    this.#afterRun(run, result);
  }

  /** Cancels, and refuses all later runs. */
  dispose(): void {
    this.#disposed.value = true;
    this.cancel();
  }

  /** @internal */
  awaitRun(run: Run<Param, Data>): Promise<Data> {
    const promise = run.wait();
    const refusal = this.#refusal(run.param);
    if (!refusal) this.#start(run);
    else if (refusal === 'disposed') run.abort(abortError(`${this.#label} is disposed.`));
    else {
      const message = `${this.#label} is ${refusal}.` + advice(' Check canRun first.');
      run.outcome?.reject(new ScopewayError(`command-${refusal}`, message));
    }
    return promise;
  }

  /** @internal Cancels `run`, but not one that someone else has started since. */
  cancelRun(run: Run<Param, Data>): void {
    if (this.#run === run) this.cancel();
  }

  get #label(): string {
    return this.name ? `Command ${this.name}` : 'The command';
  }

  get #self(): AnyCommand {
    return this as AnyCommand;
  }

  get #report(): Reporter {
    return reporterOf(this.options.scope);
  }

  get #lastData(): Value | undefined {
    return this.options.keepLastData ? this.value : undefined;
  }

  #idle({ param }: Run<Param, Data>): CommandResult<Param, Data, Value> {
    return { status: 'idle', param, data: this.value };
  }

  #refusal(param: Param): 'disposed' | 'busy' | 'restricted' | undefined {
    const { restriction, onRestricted } = this.options;
    if (this.disposed) return 'disposed';
    if (this.#run) return 'busy';
    if (!restriction?.value) return undefined;
    attempt(() => onRestricted?.(param), this.#report);
    return 'restricted';
  }

  #start(run: Run<Param, Data>): void {
    const { param } = run;
    let data: Data | PromiseLike<Data>;
    this.#run = run;
    try {
      if (!run.isAttempt) Command.hooks.call('beforeRun', this.options, this.#self, param);
      if (!this.#isSync && this.#run === run) {
        this.#state.value = { value: this.value, result: { status: 'running', param, data: this.#lastData } };
      }
      // A hook or a listener may have cancelled it.
      if (this.#run !== run) return;
      data = this.#action(param, run.context);
      if (this.#isSync && isThenable(data)) {
        fail(
          'invalid-argument',
          `${this.#label} returned a promise.` + advice(' Make it with Command.createAsync.'),
        );
      }
    } catch (error) {
      return this.#onError(run, error);
    }
    if (!isThenable(data)) return this.#onData(run, data);
    data.then(
      (value) => attempt(() => this.#onData(run, value), this.#report),
      (error) => attempt(() => this.#onError(run, error), this.#report),
    );
  }

  #onData(run: Run<Param, Data>, data: Data): void {
    if (this.#run !== run) return;
    let verdict;
    try {
      if (!run.isAttempt)
        verdict = Command.hooks.call('beforeSuccess', this.options, this.#self, data, run.param);
    } catch (error) {
      return this.#onError(run, error);
    }
    this.#succeed(run, hasData(verdict) ? (verdict.data as Data) : data);
  }

  #onError(run: Run<Param, Data>, thrown: unknown): void {
    if (this.#run !== run) return;
    // A closing scope aborts its own signal before it disposes its commands.
    if (this.options.scope?.disposed && isAbortError(thrown)) return this.cancel();
    if (run.isAttempt) return this.#fail(run, thrown, 'throw');
    let reaction: ErrorReaction | undefined;
    let error = thrown;
    try {
      const verdict = Command.hooks.call('beforeError', this.options, this.#self, error, run.param);
      if (hasData(verdict)) return this.#succeed(run, verdict.data as Data);
      if (verdict) reaction = checkReaction(verdict.reaction);
    } catch (replacement) {
      // A hook may translate the error, but a misused one must not hide it.
      if (isInstance(replacement, ScopewayError)) this.#report(replacement);
      else error = replacement;
    }
    this.#fail(run, error, reaction);
  }

  #succeed(run: Run<Param, Data>, data: Data): void {
    if (this.#run !== run) return;
    const result = { status: 'success', param: run.param, data } as const;
    this.#run = undefined;
    this.#state.value = { value: data as Data & Value, result };
    this.#afterRun(run, result);
    run.outcome?.resolve(data);
  }

  #fail(run: Run<Param, Data>, error: unknown, overruling: ErrorReaction | undefined): void {
    const { param, outcome } = run;
    const failure = { error, param, command: this.#self };
    const reaction =
      overruling ?? reactionTo(failure, [this.options.errorFilter, Command.defaultErrorFilter], this.#report);
    if (this.#run !== run) return;
    const isHeard = this.#errors.hasListeners || this.#results.hasListeners;
    const isLocal = reaction === 'local' || reaction === 'both' || reaction === 'local-else-global';
    const isGlobal =
      reaction === 'global' || reaction === 'both' || (reaction === 'local-else-global' && !isHeard);
    const result = { status: 'error', param, data: this.#lastData, error } as const;

    this.#run = undefined;
    this.#state.value = {
      value: this.value,
      result: reaction === 'none' ? this.#idle(run) : result,
      failure: isLocal ? failure : undefined,
    };
    if (isGlobal) routeGlobally(failure, this.options.scope, !!outcome);
    this.#afterRun(run, result);
    if (outcome) outcome.reject(error);
    else if (reaction === 'throw') throw error;
  }

  #afterRun(run: Run<Param, Data>, result: CommandResult<Param, Data, Value>): void {
    if (!run.isAttempt)
      attempt(() => Command.hooks.call('afterRun', this.options, this.#self, result), this.#report);
  }
}

const hasData = (verdict: unknown): verdict is { data: unknown } => 'data' in Object(verdict);

/** Middleware, registry, global handler. What none of them takes is reported, unless a caller is given it. */
function routeGlobally(failure: CommandError, scope: Scope | undefined, hasCaller: boolean): void {
  let isStopped = false;
  const context: ErrorContext = { ...failure, data: {}, stopPropagation: () => void (isStopped = true) };
  Command.errorMiddleware.process(context, scope, () => isStopped);
  if (Command.errorRegistry.handle(context, scope, () => isStopped) || isStopped) return;
  const { globalErrorHandler } = Command;
  // Not to the scope's `onError`: commands have their own routing, which ends at the platform.
  const lastResort = () => hasCaller || report(failure.error);
  if (!globalErrorHandler) return void lastResort();
  attempt(
    () => runIn(scope, () => globalErrorHandler(failure.error, context)),
    (error) => {
      reporterOf(scope)(error);
      if (error !== failure.error) lastResort();
    },
  );
}
