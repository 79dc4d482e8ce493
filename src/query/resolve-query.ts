import {
  type DefaultError,
  QueryClient,
  type QueryKey,
  QueryObserver,
  type QueryObserverOptions,
} from '@tanstack/query-core';
import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import type { Scope } from '../di/scope.js';
import { type LiveValue, liveValueOf, runOf } from '../router/features/live-values.js';
import { Detour } from '../router/navigation/detour.js';
import type { Run } from '../router/navigation/enter.js';
import type { RouteContext } from '../router/table/route.js';
import type { ActivatedRoute } from '../router/tree/activated-route.js';

/** TanStack Query's options, less those that would leave a route without its data. */
export type RouteQueryOptions<Fetched = unknown, Data = Fetched, Key extends QueryKey = QueryKey> = Omit<
  QueryObserverOptions<Fetched, DefaultError, Data, Fetched, Key>,
  'enabled' | 'placeholderData' | 'notifyOnChangeProps' | 'suspense' | 'throwOnError'
>;

/**
 * A resolver that gives a query's data. It waits only if nothing is cached, or in a reload, and keeps the route's `data`
 * current until the route is left. As a route's `prefetch`, or called by other code, it gives the data once.
 */
export function resolveQuery<Fetched, Data = Fetched, const Key extends QueryKey = QueryKey>(
  describe: (context: RouteContext) => RouteQueryOptions<Fetched, Data, Key>,
): (context: RouteContext) => Promise<Data> {
  const refuse = (): never =>
    fail(
      'invalid-argument',
      `resolveQuery() takes a function that returns options with a queryKey. ${advice('It must not be async.')}`,
    );
  if (typeof describe !== 'function') refuse();

  return async function resolver(context) {
    const options = describe(context) as unknown as RouteQueryOptions;
    if (!Array.isArray(options?.queryKey)) refuse();
    const observer = observe(context.scope, options);
    const run = runOf(context);
    const live = liveValueOf(resolver, context);
    const { data, error } = observer.getCurrentQuery().state;
    const isReload = run ? isReloading(run) : context.trigger === 'reload';
    // What a record was before it turned out to be gone is not worth showing.
    const mustWait = isReload || data === undefined || error instanceof Detour;
    // A reload follows a change, which a fetch that is under way may have missed.
    const fetching = mustWait && observer.refetch({ throwOnError: true, cancelRefetch: isReload });

    if (live && run) follow(observer, live, run.entry.activatedRoute);
    else if (!mustWait && observer.getCurrentResult().isStale)
      void observer.refetch({ cancelRefetch: false });
    if (fetching) await (run ? awaitInRoute(observer, fetching) : fetching);
    const result = observer.getCurrentResult();
    // The fetch went well, so this is what `select` threw.
    if (result.isError && result.data === undefined) throw result.error;
    return result.data as Data;
  };
}

const isReloading = ({ navigation: { trigger, plan }, entry }: Run): boolean =>
  trigger === 'reload' || !!plan?.entries.slice(0, entry.node.chain.length).some((each) => each?.owed);

function observe(scope: Scope, options: RouteQueryOptions): QueryObserver {
  const client = scope.get(QueryClient);
  // A query outlives its route, and is fetched again at any time, so it injects from where its client is bound.
  const home = scope.registry.locate(scope, QueryClient, undefined)?.scope as Scope;
  const defaulted = client.defaultQueryOptions(options);
  // Retries hold a navigation up for seconds, so there are none unless the app asks.
  const { queryFn, retry = false } = defaulted;
  return new QueryObserver(client, {
    ...defaulted,
    enabled: true,
    placeholderData: undefined,
    notifyOnChangeProps: ['data', 'error'],
    ...(typeof queryFn === 'function' && { queryFn: (query) => home.run(() => queryFn(query), 'a queryFn') }),
    retry: (failures, error) =>
      !(error instanceof Detour) &&
      (typeof retry === 'function' ? retry(failures, error) : retry === true || failures < Number(retry)),
  });
}

/** How many routes' resolvers are waiting for each query. */
const waiters = /* @__PURE__ */ new WeakMap<object, number>();

function awaitInRoute(observer: QueryObserver, fetching: Promise<unknown>): Promise<unknown> {
  const query = observer.getCurrentQuery();
  const count = (change: number) => waiters.set(query, (waiters.get(query) ?? 0) + change);
  count(1);
  return fetching.finally(() => count(-1));
}

function follow(observer: QueryObserver, { signal, set }: LiveValue, route: ActivatedRoute): void {
  if (signal.aborted) return;
  let seen = observer.getCurrentResult().error;
  const stop = observer.subscribe(({ data, error }) => {
    if (data !== undefined) set(data);
    const isNew = error !== seen;
    seen = error;
    // Only a navigation can follow a notFound() or redirect(). One that is waiting for this fetch does so itself.
    if (isNew && error instanceof Detour && !waiters.get(observer.getCurrentQuery())) void route.reload();
  });
  signal.addEventListener('abort', stop);
}
