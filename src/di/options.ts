import type { Binding, Bindings, IfPresent } from './binding.js';
import type { EnvFilter } from './env.js';
import type { Scope } from './scope.js';
import type { ArgsOf, Token } from './token.js';

/** Settings that a scope passes on to its descendants, unless they give their own. */
export interface ScopeSettings {
  /**
   * Which bindings with an `env` are registered: those that list any of these names, or that a filter accepts.
   * Without it, they are left out.
   */
  env?: string | readonly string[] | EnvFilter;
  /**
   * Milliseconds to wait for each disposer before reporting `dispose-timeout` and going on. Defaults to 5000.
   * `Infinity` means no limit.
   */
  disposeTimeout?: number;
  /** What registering a token twice does, where the binding does not say. Defaults to `'throw'`. */
  ifPresent?: IfPresent;
  /** Swaps each binding as it is registered. Tests use it to override bindings at any depth. */
  mapBinding?: (binding: Binding) => Binding;
  /**
   * Gets the scope's errors that no caller is waiting for. Defaults to `reportError`. They are those of:
   *
   * - a disposer that runs after its scope has closed, fails after its timeout, or closes a replaced binding's
   *   instance
   * - an eager binding that nobody asks about by the next task; without `onError`, these go to `console.error`
   * - a lazy instance's async `onInit` that nobody waits for
   * - `onChange` and `onScopeChange` listeners, and shadow hooks
   * - the `listen` handlers, `callOnce` actions and `createOnce` disposers of the scope's elements
   * - cubits, blocs, bloc observers, reactions and commands that the scope made, unless something else handles the
   *   error
   * - the listeners of a cubit, notifier or command that it made
   *
   * If it throws, both errors go to `reportError`, and nothing else is disturbed.
   */
  onError?: (error: unknown) => unknown;
}

/** Options of `new Scope` and `scope.child`. */
export interface ScopeOptions extends ScopeSettings {
  /** Shown in errors and in the inspector. Defaults to `'root'` or `'child'`. */
  name?: string;
  bindings?: Bindings;
  /** Runs once the eager singletons are ready. `allReady` waits for it. */
  onInit?: (scope: Scope) => unknown;
  /** Runs after the children have closed and before the instances do. Skipped if `onInit` was never reached. */
  onDispose?: (scope: Scope) => unknown;
  /** Refuses `register`, except while `onInit` runs. */
  sealed?: boolean;
}

/** Picks one of several bindings of a token. */
export interface NameOption {
  name?: string;
}

/** Options of `get` and its relatives. */
export interface GetOptions<K extends Token = Token> extends NameOption {
  /** Passed to the call that makes an instance, and ignored where one exists already. */
  args?: ArgsOf<K>;
  /** Makes a factory give the same instance for the same tag, to this scope and those below it. */
  tag?: unknown;
}

/** Options of `getAll` and `getAllAsync`. */
export interface GetAllOptions<K extends Token = Token> extends Pick<GetOptions<K>, 'args'> {
  /** Collects from every scope up to the root, nearest first, not only from the nearest that binds the token. */
  allScopes?: boolean;
  /** Collects from the nearest scope of this name alone. It overrules `allScopes`. */
  onlyInScope?: string;
}

/** A token, or an instance that a scope holds. */
export type Target = Token | object;
