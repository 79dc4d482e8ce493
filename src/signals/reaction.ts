import { Signal } from '@lit-labs/signals';
import { advice } from '../di/development.js';
import { attempt, fail } from '../di/errors.js';
import { type ScopeOption, endWith, ownerOf } from '../state/lifetime.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'reaction-loop': true;
  }
}

/** How often in a row a reaction may run because of its own writes. */
const MAX_RUNS = 100;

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
 * Runs `effect` now, and in a microtask after a signal that it read has changed; at once, if it changed that
 * itself. A function that it returns is called before the next run and at the end. It ends with its scope, or by
 * the function that this returns.
 *
 * A failure is reported. After 100 runs in a row because of its own writes, it reports `reaction-loop` and waits
 * for the next change.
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
  // A computed value misses what is written while it runs. A nudge, which changes nothing itself, makes it look again.
  const nudge = new Signal.State({});
  const nudged = new Signal.Computed(() => void nudge.get());
  let count = 0;
  const runs = new Signal.Computed(() => {
    nudged.get();
    count++;
    cleanUp();
    attempt(() => (cleanup = effect()), scope?.report);
    // The effect may have ended its own reaction.
    if (hasEnded) cleanUp();
  });
  const runUntilStable = () => {
    for (count = 0; !hasEnded && !scope?.disposed; nudge.set({})) {
      const before = count;
      runs.get();
      if (count === before) return;
      if (count === MAX_RUNS) failLoop(runs);
    }
  };
  // Untracked, or an outer computed value that starts a reaction would depend on it.
  const run = () => attempt(() => Signal.subtle.untrack(runUntilStable), scope?.report);
  const stopWatching = watchSignal(runs, run);
  const end = endWith(scope, 'reaction', () => {
    hasEnded = true;
    stopWatching();
    cleanUp();
  });
  run();
  return end;
}

function failLoop(runs: Signal.Computed<void>): never {
  // A source that is left out of date would pass no later change on.
  for (const source of Signal.subtle.introspectSources(runs))
    attempt(
      () => source.get(),
      () => undefined,
    );
  fail(
    'reaction-loop',
    `A reaction changed what it reads in each of ${MAX_RUNS} runs, and now waits for another change.`,
    advice('Write only under a condition that the write ends, or read with Signal.subtle.untrack.'),
  );
}
