import { fail } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import { type ScopeOption, ownerOf } from '../../state/lifetime.js';

/** Where a server, and hydration, plug in to carry values from one to the other. */
export const carriers: {
  /** Stands in for the call of `load`. */
  value?: (key: string, load: () => unknown, scope: Scope | undefined) => unknown;
  /** A scope has made a `QueryClient`. */
  cache?: (client: object, scope: Scope) => void;
} = {};

/**
 * Calls `load`. On a server it also records the result under `key`, and hydration hands that over, once, in place of
 * calling `load` again. Like `inject`, it finds its scope only before the first `await`; later, pass `scope`.
 */
export async function transfer<T>(
  key: string,
  load: () => T | PromiseLike<T>,
  options?: ScopeOption,
): Promise<T> {
  if (typeof key !== 'string' || typeof load !== 'function')
    fail('invalid-argument', 'transfer() takes a key, then a function.');
  return (await (carriers.value ? carriers.value(key, load, ownerOf(options)) : load())) as T;
}
