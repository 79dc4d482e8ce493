import { fail } from '../../di/errors.js';
import type { Snapshot } from '../../state/snapshot.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import type { Watchable } from '../../state/watchable.js';
import type { Resolver } from '../table/route.js';
import { liveValue } from './live-values.js';

/**
 * A resolver that does not hold the page. Its value is a watchable {@link Snapshot}, `waiting` at first, and its
 * `signal` lasts until the route is left or reloaded.
 */
export function deferred<T>(resolver: Resolver<T>): Resolver<Watchable<Snapshot<T>>> {
  if (typeof resolver !== 'function') fail('invalid-argument', 'deferred() takes a resolver function.');
  return (context) => {
    const { signal } = liveValue(context, 'deferred');
    const snapshots = new ValueNotifier<Snapshot<T>>({ status: 'waiting' });
    const settle = (snapshot: Snapshot<T>) => signal.aborted || (snapshots.value = snapshot);
    new Promise<T>((resolve) => resolve(resolver({ ...context, signal }))).then(
      (data) => settle({ status: 'data', data }),
      (error: unknown) => settle({ status: 'error', error }),
    );
    return snapshots;
  };
}
