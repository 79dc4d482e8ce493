import { stringify } from 'devalue';
import { DEVELOPMENT, advice } from '../di/development.js';
import { ScopewayError } from '../di/errors.js';
import { lineage, requestOf } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import {
  type CachedQuery,
  DATA_MARK,
  type Outcome,
  type QueryClientLike,
  type Transferred,
  VERSION,
  cacheId,
  routeId,
} from '../hydrate/format.js';
import { carriers } from '../router/features/transfer.js';
import { Detour } from '../router/navigation/detour.js';
import type { Run } from '../router/navigation/enter.js';

declare module '../di/scope.js' {
  interface Scope {
    /** @internal Of a request's root. */
    cargo?: Cargo;
  }
}

const isNotFound = (error: unknown) => error instanceof Detour && error.kind === 'notFound';

/** Has `transfer` and `bindQueryClient` put what they get in the cargo of their request. */
export function recordTransfers(): void {
  carriers.value = (key, load, scope) => {
    if (DEVELOPMENT && !scope) {
      const message = `transfer('${key}') cannot tell its request, so the browser will load it again. Call it before the first await, or pass { scope }.`;
      console.warn(new ScopewayError('no-injection-context', message));
    }
    const cargo = requestOf(scope)?.cargo;
    return cargo ? cargo.load(key, load) : load();
  };
  // A client above the requests holds what other users have fetched, and stays here.
  carriers.cache = (client, scope) => requestOf(scope)?.cargo?.addCache(client as QueryClientLike, scope);
}

/** What one request has loaded, and the browser need not load again. */
export class Cargo {
  #resolved = new Map<string, Map<string, Outcome>>();
  #values = new Map<string, (Outcome | undefined)[]>();
  #caches = new Map<string, QueryClientLike>();
  #loading: Promise<unknown>[] = [];

  /** Runs a resolver, and records what it came to. */
  async resolve(run: Run, ask: () => unknown): Promise<unknown> {
    const id = routeId(run.entry.node);
    const record = (outcome: Outcome) =>
      this.#resolved.set(id, (this.#resolved.get(id) ?? new Map<string, Outcome>()).set(run.key, outcome));
    try {
      const value = await ask();
      if (!run.isLive) record([value]);
      return value;
    } catch (error) {
      if (isNotFound(error)) record([]);
      throw error;
    }
  }

  load(key: string, load: () => unknown): Promise<unknown> {
    const outcomes = this.#values.get(key) ?? [];
    const index = outcomes.push(undefined) - 1;
    this.#values.set(key, outcomes);
    const loading = new Promise((resolve) => resolve(load()));
    const record = (outcome?: Outcome) => (outcomes[index] = outcome);
    this.#loading.push(
      loading.then(
        (value) => record([value]),
        (error) => record(isNotFound(error) ? [] : undefined),
      ),
    );
    return loading;
  }

  addCache(client: QueryClientLike, scope: Scope): void {
    const scopes = lineage(scope);
    const depth = scopes.findIndex(({ isRequest }) => isRequest);
    this.#caches.set(cacheId(scopes.slice(0, depth)), client);
  }

  get isLoading(): boolean {
    return this.#loading.length > 0;
  }

  /** Waits for every `transfer`, and for what its caller then does with the value, which may be another. */
  async loaded(): Promise<void> {
    while (this.isLoading) {
      await Promise.all(this.#loading.splice(0));
      await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    }
  }

  /** The inert `<script>` that carries it. Throws `not-transferable`. */
  write(build: string | undefined, url: string, untitled: string | undefined): string {
    const caches = new Map([...this.#caches].map(([id, client]) => [id, queriesOf(client)]));
    const data: Transferred = [build, url, untitled, this.#resolved, this.#values, caches];
    try {
      return scriptOf(data);
    } catch (error) {
      for (const [id, outcomes] of this.#resolved) {
        const [, pattern] = JSON.parse(id) as string[];
        for (const [key, [value]] of outcomes) check(value, `The resolver ${key} of route ${pattern}`);
      }
      for (const [key, outcomes] of this.#values)
        for (const outcome of outcomes) check(outcome?.[0], `transfer('${key}')`);
      for (const [key, hash, value] of [...caches.values()].flat()) {
        check(key, `The key of query ${hash}`);
        check(value, `Query ${hash}`);
      }
      throw error;
    }
  }
}

/** The serialiser escapes every `<`, so nothing in the data can end the tag. */
const scriptOf = (data: Transferred) =>
  `<script type="application/json" ${DATA_MARK}="${VERSION}">${stringify(data)}</script>`;

const queriesOf = (client: QueryClientLike): CachedQuery[] =>
  client
    .getQueryCache()
    .getAll()
    .filter(({ state }) => state.status === 'success')
    .map(({ queryKey, queryHash, state }) => [queryKey, queryHash, state.data, state.dataUpdatedAt]);

function check(value: unknown, what: string): void {
  try {
    stringify(value);
  } catch (cause) {
    const { message, path } = cause as Error & { path?: string };
    const hint = advice('Give plain data, and make instances from it on each side; or set ssr: false.');
    throw new ScopewayError(
      'not-transferable',
      `${what} gave a value that cannot travel to the browser${path ? `, at ${path}` : ''}: ${message}. ${hint}`,
      { cause },
    );
  }
}
