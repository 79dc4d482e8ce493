import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import type { ScopeOption } from '../state/lifetime.js';
import { isWatchable } from '../state/streams.js';
import type { Watchable } from '../state/watchable.js';
import { type ErrorFilter, checkFilter } from './error-filter.js';
import type { HookOverrides } from './hooks.js';
import type { RunContext } from './run.js';

/** Options of a command. */
export interface CommandOptions<Param, Initial> extends ScopeOption {
  /** The `value` until the first success. Defaults to `undefined`. */
  initialValue?: Initial;
  /** For hooks, logs and errors. */
  name?: string;
  /** The command does not run while this is true. */
  restriction?: Watchable<boolean>;
  /** Called in place of a run that `restriction` has refused. */
  onRestricted?: (param: Param) => unknown;
  /** Keeps the last data in `results` while it runs and after an error. */
  keepLastData?: boolean;
  /** Where errors go. Defaults to `Command.defaultErrorFilter`. */
  errorFilter?: ErrorFilter;
  /** Opts in to or out of hooks, if `Command.hooks.policy` lets it. */
  hooks?: HookOverrides;
}

/** What a command does. */
export type CommandFunction<Param, Result> = (param: Param, context: RunContext) => Result;

export function checkOptions({ restriction, errorFilter }: CommandOptions<never, unknown>): void {
  if (restriction !== undefined && !isWatchable(restriction)) {
    fail(
      'invalid-argument',
      `A restriction is a watchable boolean${advice(', such as derive([auth], (user) => !user)')}.`,
    );
  }
  checkFilter(errorFilter);
}
