import { advice } from '../di/development.js';
import { fail, isThenable } from '../di/errors.js';
import type { Scope } from '../di/scope.js';
import type { ErrorReaction } from './error-filter.js';
import type { AnyCommand, CommandResult } from './results.js';
import { type RegistrationOptions, ScopedList, checkFunction, runIn } from './scoped-list.js';

/** The four hooks. All but `afterRun` decide how the run goes on, so they must be synchronous. */
export interface Hooks {
  /** Throw to stop the run with that error. */
  beforeRun: (command: AnyCommand, param: unknown) => void;
  /** Return `{ data }` to replace the data, or throw to fail the run. */
  beforeSuccess: (command: AnyCommand, data: unknown, param: unknown) => { data: unknown } | void;
  /**
   * Return `{ data }` to succeed after all or `{ reaction }` to overrule the filter, or throw another error. A
   * `ScopewayError` thrown here is reported, and the first error stays.
   */
  beforeError: (
    command: AnyCommand,
    error: unknown,
    param: unknown,
  ) => { data: unknown } | { reaction: ErrorReaction } | void;
  /**
   * Follows each run, also a cancelled one, whose status is `idle`. If it throws, that is reported and changes
   * nothing.
   */
  afterRun: (command: AnyCommand, result: CommandResult<unknown, unknown>) => unknown;
}

const POLICIES = ['always', 'never', 'opt-out', 'opt-in'] as const;

/** Whether hooks are called: whatever a command says, or unless it says no, or only if it says yes. */
export type HookPolicy = (typeof POLICIES)[number];

/** A command's wish to have all hooks called or none, or each by name. */
export type HookOverrides = boolean | { readonly [Kind in keyof Hooks]?: boolean };

/** Options of a hook. */
export interface HookOptions extends RegistrationOptions {
  /** The commands it is for. By default, all. */
  when?: (command: AnyCommand) => boolean | undefined;
}

interface Entry {
  readonly kind: keyof Hooks;
  readonly hook: (...args: never) => unknown;
  readonly when: HookOptions['when'];
}

/**
 * The type of `Command.hooks`. Of each kind only the first that matches a command is called: that of the
 * nearest scope, and within a scope the oldest. Adding one returns the function that removes it.
 */
export class CommandHooks {
  #policy: HookPolicy = 'opt-out';
  #list = new ScopedList<Entry>('command hook');

  /** Defaults to `'opt-out'`. */
  get policy(): HookPolicy {
    return this.#policy;
  }

  set policy(policy: HookPolicy) {
    if (!POLICIES.includes(policy)) {
      fail(
        'invalid-argument',
        `${policy} is not a hook policy.` + advice(` Use one of: ${POLICIES.join(', ')}.`),
      );
    }
    this.#policy = policy;
  }

  beforeRun(hook: Hooks['beforeRun'], options?: HookOptions): () => void {
    return this.#add('beforeRun', hook, options);
  }

  beforeSuccess(hook: Hooks['beforeSuccess'], options?: HookOptions): () => void {
    return this.#add('beforeSuccess', hook, options);
  }

  beforeError(hook: Hooks['beforeError'], options?: HookOptions): () => void {
    return this.#add('beforeError', hook, options);
  }

  afterRun(hook: Hooks['afterRun'], options?: HookOptions): () => void {
    return this.#add('afterRun', hook, options);
  }

  /** Removes all hooks of this name. Returns whether there was any. */
  remove(name: string): boolean {
    return this.#list.remove((_, each) => each === name);
  }

  clear(): void {
    this.#list.remove(() => true);
  }

  /** @internal Calls the hook of one kind that serves a command, if any. */
  call<Kind extends keyof Hooks>(
    kind: Kind,
    { scope, hooks }: { scope?: Scope; hooks?: HookOverrides },
    ...args: Parameters<Hooks[Kind]>
  ): ReturnType<Hooks[Kind]> | undefined {
    if (!this.#allows(typeof hooks === 'object' ? hooks[kind] : hooks)) return undefined;
    const entries = this.#list.levelsFor(scope).flat();
    const entry = entries.find((each) => each.kind === kind && (!each.when || each.when(args[0])));
    const result = entry && runIn(scope, () => entry.hook(...(args as never)));
    // Were it ignored, an async guard would let every run through.
    if (kind !== 'afterRun' && isThenable(result)) {
      fail('invalid-argument', `A ${kind} hook returned a promise.` + advice(' It must be synchronous.'));
    }
    return result as ReturnType<Hooks[Kind]> | undefined;
  }

  #allows(wish: boolean | undefined): boolean {
    if (this.#policy === 'always' || this.#policy === 'never') return this.#policy === 'always';
    return wish ?? this.#policy === 'opt-out';
  }

  #add(kind: keyof Hooks, hook: Entry['hook'], options: HookOptions | undefined): () => void {
    checkFunction(hook, `A ${kind} hook`);
    return this.#list.add({ kind, hook, when: options?.when }, options);
  }
}
