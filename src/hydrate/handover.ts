import { lineage } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { notFound } from '../router/features/not-found.js';
import type { Run } from '../router/navigation/enter.js';
import { type Outcome, type QueryClientLike, type Transferred, cacheId, routeId } from './format.js';

const replay = (outcome: Outcome) => (outcome.length ? outcome[0] : notFound());

/** Gives the first navigation what the server loaded for it. */
export class Handover {
  #data: Transferred | undefined;
  #onEnd: (() => void)[] = [];

  constructor(data: Transferred | undefined) {
    this.#data = data;
  }

  /** The function that stands in for a resolver, if the server ran that. */
  resolver({ entry, key }: Run): (() => unknown) | undefined {
    const outcomes = this.#data?.[3].get(routeId(entry.node));
    // Once one has found nothing, the server did not wait for the others.
    const outcome = [...(outcomes?.values() ?? [])].find((each) => !each.length) ?? outcomes?.get(key);
    return outcome && (() => replay(outcome));
  }

  value(key: string, load: () => unknown): unknown {
    const outcome = this.#data?.[4].get(key)?.shift();
    return outcome ? replay(outcome) : load();
  }

  /** `root` is the router's, which may be still in the making. */
  fillCache(client: QueryClientLike, scope: Scope, root: Scope): void {
    const scopes = lineage(scope);
    if (!scopes.includes(root)) return;
    const queries = this.#data?.[5].get(cacheId(scopes.slice(0, scopes.indexOf(root))));
    for (const [queryKey, queryHash, data, updatedAt] of queries ?? []) {
      const query = client.getQueryCache().build(client, client.defaultQueryOptions({ queryKey, queryHash }));
      query.setData(data, { updatedAt });
      // However short its `staleTime`, it was fetched for this very page.
      query.isStaleByTime = () => false;
      this.#onEnd.push(() => delete query.isStaleByTime);
    }
  }

  /** From now on everything is loaded as usual. */
  end(): void {
    this.#data = undefined;
    for (const action of this.#onEnd.splice(0)) action();
  }
}
