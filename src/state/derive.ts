import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import { Listeners } from './listeners.js';
import { isWatchable } from './streams.js';
import type { EqualsOption, Watchable } from './watchable.js';

/** The values of a list of watchables. */
export type ValuesOf<Sources> = { [I in keyof Sources]: Sources[I] extends Watchable<infer T> ? T : never };

/**
 * A value computed from other watchables. It is never out of date, and it subscribes to them only while
 * it has listeners itself, so it needs no disposing.
 */
export function derive<const Sources extends readonly Watchable<unknown>[], T>(
  sources: Sources,
  compute: (...values: ValuesOf<Sources>) => T,
  { equals = Object.is }: EqualsOption<T> = {},
): Watchable<T> {
  if (!sources?.every?.(isWatchable)) {
    fail(
      'invalid-argument',
      `derive() takes a list of watchables${advice(', as in derive([a, b], (a, b) => a + b)')}.`,
    );
  }
  const listeners = new Listeners<T>();
  let stops: (() => void)[] = [];
  let inputs: unknown[] | undefined;
  let current: T;
  let announced: T;

  function read(): T {
    const values = sources.map((source) => source.value);
    // A ChangeNotifier is its own value, so comparing cannot tell that it is unchanged.
    if (inputs?.every((input, i) => input !== sources[i] && Object.is(input, values[i]))) return current;
    const next = compute(...(values as ValuesOf<Sources>));
    if (!inputs || !equals(current, next)) current = next;
    inputs = values;
    return current;
  }

  function announce(): void {
    if (!equals(announced, read())) listeners.emit((announced = current));
  }

  return {
    get value() {
      return read();
    },
    subscribe(listener) {
      if (!listeners.size) announced = read();
      const stop = listeners.add(listener);
      if (listeners.size === 1) stops = sources.map((source) => source.subscribe(announce));
      return () => {
        stop();
        if (!listeners.size) for (const each of stops.splice(0)) each();
      };
    },
  };
}
