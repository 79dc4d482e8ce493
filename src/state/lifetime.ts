import { injectionScope } from '../di/frames.js';
import { addCleanup, dropCleanup } from '../di/ownership.js';
import type { Scope } from '../di/scope.js';

/** Says which scope something belongs to, and so ends with. */
export interface ScopeOption {
  /** Defaults to the scope that is now constructing something or running a hook, if any. `null` means none. */
  scope?: Scope | null;
}

export const ownerOf = ({ scope = injectionScope() }: ScopeOption = {}): Scope | undefined =>
  scope ?? undefined;

/** Calls `stop` when `scope` closes. Returns the function that calls it earlier, and frees the scope of it. */
export function endWith(scope: Scope | undefined, label: string, stop: () => void): () => void {
  const cleanup = scope && addCleanup({ scope, label }, stop);
  return () => {
    if (cleanup) dropCleanup(cleanup);
    stop();
  };
}
