import { Signal } from '@lit-labs/signals';
import { attempt, fail } from '../di/errors.js';
import { type ScopeOption, endWith, ownerOf } from '../state/lifetime.js';

/** Calls `onChange` in a microtask after a signal may have changed: none can be read at the moment itself. */
export function watchSignal(signal: Signal.State<unknown> | Signal.Computed<unknown>, onChange: () => void) {
  let isActive = true;
  const watcher = new Signal.subtle.Watcher(() =>
    queueMicrotask(() => {
      if (!isActive) return;
      watcher.watch();
      attempt(onChange);
    }),
  );
  watcher.watch(signal);
  return (): void => {
    if (isActive) watcher.unwatch(signal);
    isActive = false;
  };
}

/**
 * Runs `effect` now, and in a microtask after a signal that it read has changed. A function that it returns is
 * called before the next run and at the end. It ends with its scope, or by the function that this returns.
 */
export function reaction(effect: () => unknown, options?: ScopeOption): () => void {
  if (typeof effect !== 'function') fail('invalid-argument', 'reaction() takes a function.');
  const scope = ownerOf(options);
  let cleanup: unknown;
  let hasEnded = false;
  const cleanUp = () => {
    const action = cleanup;
    cleanup = undefined;
    if (typeof action === 'function')
      attempt(() => Signal.subtle.untrack(action as () => unknown), scope?.report);
  };
  const runs = new Signal.Computed(() => {
    cleanUp();
    attempt(() => (cleanup = effect()), scope?.report);
    // The effect may have ended its own reaction.
    if (hasEnded) cleanUp();
  });
  // Untracked, or an outer computed value that starts a reaction would depend on it.
  const run = () => scope?.disposed || Signal.subtle.untrack(() => runs.get());
  const stopWatching = watchSignal(runs, run);
  const end = endWith(scope, 'reaction', () => {
    hasEnded = true;
    stopWatching();
    cleanUp();
  });
  run();
  return end;
}
