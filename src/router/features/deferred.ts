import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import type { Snapshot } from '../../state/snapshot.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import type { Watchable } from '../../state/watchable.js';
import type { Resolver } from '../table/route.js';
import { LENT, liveValue, runOf } from './live-values.js';

declare module '../navigation/core.js' {
  interface RouterCore {
    /** It draws one response, and is gone before a deferred value could arrive. */
    isOnServer?: boolean;
    /** Settles when the browser has adopted what a server drew, which shows deferred values as waiting. */
    hydration?: Promise<void>;
  }
}

/**
 * A resolver that does not hold the page. Its value is a watchable {@link Snapshot}, `waiting` at first, and its
 * `signal` lasts until the route is left or reloaded.
 */
export function deferred<T>(resolver: Resolver<T>): Resolver<Watchable<Snapshot<T>>> {
  if (typeof resolver !== 'function') fail('invalid-argument', 'deferred() takes a resolver function.');
  return (context) => {
    const run =
      runOf(context) ??
      fail('invalid-argument', `deferred() makes a resolver. ${advice("Put it in a route's resolve.")}`);
    const { navigation, entry, key } = run;
    const { isOnServer, hydration } = navigation.core;
    const { signal } = liveValue(run);
    const snapshots = new ValueNotifier<Snapshot<unknown>>({ status: 'waiting' });
    const set = setterOf(snapshots, signal);
    const own = { ...context, signal, [LENT]: { resolver, signal, set } };
    const result = new Promise((resolve) => isOnServer || resolve(resolver(own)));
    (hydration ? result.finally(() => hydration) : result).then(set, (error: unknown) => {
      if (!signal.aborted) snapshots.value = { status: 'error', error };
    });
    const aside = { name: 'deferred', node: entry.node, result, key, value: snapshots, signal } as const;
    navigation.core.notify((observer) => observer.onAside?.(aside, navigation));
    return snapshots as Watchable<Snapshot<T>>;
  };
}

/** Apart, so that a resolver that keeps it does not keep the context, and with that the navigation. */
const setterOf = (snapshots: ValueNotifier<Snapshot<unknown>>, signal: AbortSignal) => (data: unknown) => {
  const { status, data: old } = snapshots.value;
  if (!signal.aborted && (status !== 'data' || old !== data)) snapshots.value = { status: 'data', data };
};
