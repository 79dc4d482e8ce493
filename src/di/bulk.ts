// Functions, not methods of `Scope`, so that an app that does not use them does not ship them.
import { isFactory } from './bind.js';
import { advice } from './development.js';
import { fail } from './errors.js';
import type { Locator } from './locator.js';
import { isInstance, peek } from './probe.js';
import { type Slot, instanceOf, lineage } from './records.js';
import { allSlots, failDisposed, follow, scopeNamed } from './registry.js';
import { type RemoveOptions, discard, takeCells } from './removal.js';
import { resolveNow } from './resolution.js';
import { Scope } from './scope.js';
import { labelOf } from './token.js';

/** Which scopes to cover. By default only the one that is given, or a locator's top one. */
export interface ScopeRange {
  /** Every scope up to the root, nearest first. */
  allScopes?: boolean;
  /**
   * The nearest scope of this name alone. It overrules `allScopes`. If there is none, that is a `missing-scope`.
   */
  onlyInScope?: string;
}

/** Options of {@link findAll}. */
export interface FindAllOptions extends ScopeRange {
  /** Whether a binding matches when its token is the class. Defaults to true. */
  includeMatchedByRegistrationType?: boolean;
  /**
   * Whether an instance of the class matches, whatever its token. It needs `includeSubtypes`, and defaults to
   * that.
   */
  includeMatchedByInstance?: boolean;
  /** Whether a token that extends the class matches too. Defaults to true. */
  includeSubtypes?: boolean;
  /** Makes the lazy and shared singletons whose token matches. Async ones are left out. */
  instantiateLazySingletons?: boolean;
  /** Calls the factories whose token matches, with no arguments. Async ones are left out. */
  callFactories?: boolean;
}

/** Options of {@link resetLazySingletons}. */
export interface ResetLazySingletonsOptions extends ScopeRange, RemoveOptions {}

function topOf(from: Scope | Locator): Scope {
  const scope = isInstance(from, Scope) ? from : peek(from, 'current');
  if (!isInstance(scope, Scope)) {
    fail('invalid-argument', `${labelOf(from)} is no scope or locator.` + advice(' Pass one first.'));
  }
  if (scope.closed) failDisposed(scope);
  return scope;
}

const isMade = ({ cell }: Slot) => !!(cell?.usable || cell?.ref?.deref());

const scopesIn = (top: Scope, { allScopes, onlyInScope }: ScopeRange) =>
  onlyInScope !== undefined ? [scopeNamed(top, onlyInScope)] : allScopes ? lineage(top) : [top];

/**
 * The instances of a class that a scope or locator holds, under whatever tokens: each once, in the order of
 * registration. It makes nothing unless told to, and passes over what `get` could not give yet.
 */
export function findAll<T>(
  from: Scope | Locator,
  type: abstract new (...args: never) => T,
  options: FindAllOptions = {},
): T[] {
  const top = topOf(from);
  const { includeSubtypes = true, instantiateLazySingletons, callFactories } = options;
  const { includeMatchedByRegistrationType: byToken = true } = options;
  const { includeMatchedByInstance: byInstance = includeSubtypes } = options;
  if (typeof type !== 'function') {
    fail('invalid-argument', `findAll() takes a class, but got ${labelOf(type)}.` + advice(' Use getAll.'));
  }
  if (byInstance && !includeSubtypes) {
    fail('invalid-argument', 'includeMatchedByInstance needs includeSubtypes.');
  }
  if (!byToken && (instantiateLazySingletons || callFactories)) {
    fail('invalid-argument', 'What is not made yet can be found only by includeMatchedByRegistrationType.');
  }

  function matchesIn(listed: Slot): unknown[] {
    const { token, kind } = listed.binding;
    const isNamed =
      byToken && (token === type || (includeSubtypes && isInstance(peek(token, 'prototype'), type)));
    if (kind === 'alias' && !isNamed) return [];
    const slot = follow(listed);
    const { binding, cell } = slot;
    if (isMade(slot)) {
      const instance = instanceOf(cell);
      return isNamed || (byInstance && isInstance(instance, type)) ? [instance] : [];
    }
    const isLazy = binding.kind === 'lazySingleton' || binding.kind === 'shared';
    const mayMake = isFactory(binding) ? callFactories : isLazy && instantiateLazySingletons;
    return isNamed && mayMake && !binding.async && cell?.state !== 'pending' ? [resolveNow(slot, top)] : [];
  }

  return [...new Set(scopesIn(top, options).flatMap(allSlots).flatMap(matchesIn))] as T[];
}

/**
 * Does `reset` for every lazy singleton that has been made: all are forgotten at once, then disposed, newest
 * first. Failures stop nothing: it rejects at the end with an `AggregateError`.
 */
export async function resetLazySingletons(
  from: Scope | Locator,
  options: ResetLazySingletonsOptions = {},
): Promise<void> {
  const top = topOf(from);
  const slots = scopesIn(top, options)
    .flatMap(allSlots)
    .filter(({ binding }) => binding.kind === 'lazySingleton')
    .map(follow);
  // Outermost first, as in order of creation: `discard` closes from the end.
  const scopes = lineage(top).reverse();
  const cells = scopes.flatMap((scope) =>
    slots.filter((slot) => slot.scope === scope && isMade(slot)).flatMap((slot) => takeCells(slot, scope)),
  );
  if (cells[0]) await discard(cells[0].scope, cells, options);
}
