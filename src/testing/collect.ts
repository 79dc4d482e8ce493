import { fail } from '../di/errors.js';
import { isWatchable } from '../state/streams.js';
import type { Watchable } from '../state/watchable.js';

/** What {@link collect} returns. */
export interface Collector<T> {
  /** What was emitted so far, oldest first. */
  readonly values: readonly T[];
  /** Resolves with the values once there are `count` of them. Rejects after `timeout` milliseconds (1000). */
  waitFor(count: number, options?: { timeout?: number }): Promise<readonly T[]>;
  /** Forgets the values and goes on collecting. */
  clear(): void;
  stop(): void;
}

/** Options of {@link collect}. */
export interface CollectOptions {
  /** Starts with the current value. */
  immediate?: boolean;
}

/** Records what a watchable emits. */
export function collect<T>(source: Watchable<T>, { immediate }: CollectOptions = {}): Collector<T> {
  if (!isWatchable(source)) fail('invalid-argument', 'collect() takes a watchable, such as command.results.');
  const values = immediate ? [source.value] : [];
  const waiters = new Set<() => void>();
  const stop = source.subscribe((value) => {
    values.push(value);
    for (const check of waiters) check();
  });
  const waitFor = (count: number, { timeout = 1000 } = {}) =>
    new Promise<readonly T[]>((resolve, reject) => {
      const timer = setTimeout(() => {
        waiters.delete(check);
        reject(new Error(`Waited ${timeout} ms for ${count} values, but ${values.length} came.`));
      }, timeout);
      const check = () => {
        if (values.length < count) return;
        waiters.delete(check);
        clearTimeout(timer);
        resolve([...values]);
      };
      waiters.add(check);
      check();
    });
  return { values, waitFor, clear: () => void values.splice(0), stop };
}
