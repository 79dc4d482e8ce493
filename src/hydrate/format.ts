// What a server writes and hydration reads. docs/server.md describes it.
import type { RouteLocation } from '../router/table/route.js';
import type { RouteNode } from '../router/table/route-node.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'hydration-mismatch': true;
  }
}

/** The version of the format. A change to anything in this file needs a new one. */
export const VERSION = '1';

/** The attribute of the `<script>` that holds the data. Its value is the version. */
export const DATA_MARK = 'data-scopeway';
/** The attribute of a view's element or container. Its value is a {@link viewId}, or empty for a stand-in. */
export const VIEW_MARK = 'data-scopeway-view';
/** Lit's attribute for an element that must wait for the one around it. */
export const DEFER = 'defer-hydration';
/** The comments around markup that lies in another render's container, and is not part of that render. */
export const OPEN = 'scopeway';
export const CLOSE = '/scopeway';

/** What a resolver or a `transfer` came to: its value or, if the list is empty, `notFound()`. */
export type Outcome = [value?: unknown];

/** One query of a `QueryClient`. */
export type CachedQuery = [key: unknown, hash: string, data: unknown, updatedAt: number];

/** The data of one page. Lists, unlike fields, keep their meaning when a build shortens names. */
export type Transferred = [
  build: string | undefined,
  /** Path and query, without `base`. */
  url: string,
  /** The document's own title, where a route's has taken its place. */
  untitled: string | undefined,
  /** By {@link routeId}, then by key. */
  resolved: Map<string, Map<string, Outcome>>,
  /** By key, in the order of the calls. A call that failed has none. */
  values: Map<string, (Outcome | undefined)[]>,
  /** By {@link cacheId}. */
  caches: Map<string, CachedQuery[]>,
];

/** A server never sees the hash. */
export const withoutHash = ({ url, hash }: RouteLocation): string => url.slice(0, url.length - hash.length);

/** The same on both sides, whichever lazy routes each has loaded. */
export const routeId = ({ chain, pattern, route }: RouteNode): string =>
  JSON.stringify([chain.length, pattern, route.name]);

export const viewId = (node: RouteNode, outlet: string): string => routeId(node) + outlet;

/** The names of the scopes from the router's root down to the one that binds a `QueryClient`. */
export const cacheId = (scopes: readonly { name: string }[]): string =>
  JSON.stringify(scopes.map(({ name }) => name));

/** The part of TanStack Query's client that a cache travels through. Neither side imports that library. */
export interface QueryClientLike {
  defaultQueryOptions(options: { queryKey: unknown; queryHash: string }): unknown;
  getQueryCache(): { getAll(): QueryLike[]; build(client: QueryClientLike, options: unknown): QueryLike };
}

interface QueryLike {
  readonly queryKey: unknown;
  readonly queryHash: string;
  readonly state: { readonly status: string; readonly data: unknown; readonly dataUpdatedAt: number };
  setData(data: unknown, options: { updatedAt: number }): void;
  isStaleByTime?: () => boolean;
}
