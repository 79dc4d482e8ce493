import type { Scope } from '../di/scope.js';
import type { Entry } from '../router/tree/entry.js';
import type { Snapshot } from '../state/snapshot.js';
import type { Watchable } from '../state/watchable.js';
import { Peek } from './preview.js';
import type { InspectedData, InspectedNavigation } from './snapshot.js';

/** A resolver's value as the views get it. */
export interface DataRow extends Omit<InspectedData, 'value'> {
  readonly peek: Peek | undefined;
}

/** What the resolvers of a scope's route have given, and are doing. */
export interface RouteDataRows {
  readonly data?: readonly DataRow[];
  readonly reloads?: number;
  readonly isReloading?: boolean;
}

const deferredValues = /* @__PURE__ */ new WeakSet<object>();
const reloads = /* @__PURE__ */ new WeakMap<Scope, number>();
/** The last navigation that ran the resolvers of a scope's route again. */
const reloaders = /* @__PURE__ */ new WeakMap<Scope, InspectedNavigation>();

export const noteDeferred = (value: object): void => void deferredValues.add(value);

export const noteReloading = (scope: Scope, by: InspectedNavigation): void => void reloaders.set(scope, by);

export const countReload = (scope: Scope): void => void reloads.set(scope, (reloads.get(scope) ?? 0) + 1);

function dataRow([key, value]: [string, unknown]): DataRow {
  if (!deferredValues.has(value as object)) return { key, peek: new Peek(value) };
  const { status, data, error } = (value as Watchable<Snapshot<unknown>>).value;
  if (status === 'waiting') return { key, status, peek: undefined };
  return status === 'error'
    ? { key, status, peek: new Peek(error) }
    : { key, status: 'data', peek: new Peek(data) };
}

export const routeDataOf = ({ scope, resolved }: Entry): RouteDataRows => ({
  data: resolved && Object.entries(resolved).map(dataRow),
  reloads: reloads.get(scope),
  isReloading: reloaders.get(scope)?.status === 'running',
});
