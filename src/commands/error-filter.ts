import { advice } from '../di/development.js';
import { type Reporter, fail } from '../di/errors.js';
import type { CommandError } from './results.js';

/** Where an error goes. Local is the command's `errors`; global is middleware, registry and global handler. */
export type ErrorReaction = 'none' | 'throw' | 'local' | 'global' | 'both' | 'local-else-global';

const REACTIONS: ErrorReaction[] = ['none', 'throw', 'local', 'global', 'both', 'local-else-global'];

/** Decides where an error goes. `undefined` leaves it to `Command.defaultErrorFilter`. */
export type ErrorFilterFunction = (error: unknown, context: CommandError) => ErrorReaction | undefined;

/** One reaction for every error, a function that picks one, or an object with such a `filter` method. */
export type ErrorFilter = ErrorReaction | ErrorFilterFunction | { filter: ErrorFilterFunction };

export function checkReaction(reaction: unknown): ErrorReaction {
  if (REACTIONS.includes(reaction as ErrorReaction)) return reaction as ErrorReaction;
  fail(
    'invalid-argument',
    `${String(reaction)} is not an error reaction.` + advice(` Use one of: ${REACTIONS.join(', ')}.`),
  );
}

export function checkFilter(filter: ErrorFilter | undefined): void {
  const method = typeof filter === 'object' ? filter?.filter : filter;
  if (filter !== undefined && typeof method !== 'function') checkReaction(filter);
}

/** The first answer of the filters. One that fails is reported and passed over, so the error is not lost. */
export function reactionTo(
  failure: CommandError,
  filters: (ErrorFilter | undefined)[],
  report: Reporter,
): ErrorReaction {
  for (const filter of filters) {
    try {
      const reaction =
        typeof filter === 'function'
          ? filter(failure.error, failure)
          : typeof filter === 'object'
            ? filter.filter(failure.error, failure)
            : filter;
      if (reaction !== undefined && reaction !== null) return checkReaction(reaction);
    } catch (error) {
      report(error);
    }
  }
  return 'local-else-global';
}
