import { lineage } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import type { InspectedNavigation, LateEmit } from './snapshot.js';

/** How much of each history is kept. The oldest goes first. */
export const KEPT = { navigations: 100, bars: 200, states: 20, edges: 500, suspects: 5000, incidents: 100 };

/** An object whose scope has closed, and that the browser has not collected. */
export interface SuspectRecord {
  readonly id: number;
  readonly label: string;
  readonly kind: 'instance' | 'page' | 'unclosed';
  readonly scope: string;
  readonly closedAt: number;
}

export interface DisposerRecord {
  readonly label: string;
  readonly scope: string;
  readonly start: number;
  readonly duration?: number;
}

/** The history of one tree of scopes. It holds text and numbers only, so it keeps nothing alive. */
export class Journal {
  readonly navigations: InspectedNavigation[] = [];
  readonly suspects = new Map<number, SuspectRecord>();
  /** Those that are running. */
  readonly disposers = new Map<number, DisposerRecord>();
  readonly slowDisposers: DisposerRecord[] = [];
  readonly lateEmits = new Map<number, LateEmit>();
}

const journals = /* @__PURE__ */ new WeakMap<Scope, Journal>();
const ids = /* @__PURE__ */ new WeakMap<object, number>();
const listeners = /* @__PURE__ */ new Set<() => void>();
let lastId = 0;

/** For cubits that no scope made. Every inspector shows it. */
export const unscopedJournal = /* @__PURE__ */ new Journal();

export const rootOf = (scope: Scope): Scope => lineage(scope).pop() as Scope;

export const journalOf = (scope: Scope): Journal => getOrAdd(journals, rootOf(scope), () => new Journal());

export const nextId = (): number => ++lastId;

/** A number that stands for an object where the object itself must not be held. */
export const idOf = (object: object): number => getOrAdd(ids, object, nextId);

export function getOrAdd<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => NoInfer<V>,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function pushBounded<T>(list: T[], item: T, limit: number): void {
  if (list.push(item) > limit) list.shift();
}

export function setBounded<K, V>(map: Map<K, V>, key: K, value: V, limit: number): void {
  if (map.set(key, value).size > limit) map.delete(map.keys().next().value as K);
}

/** Calls `listener` whenever something has been recorded. Returns the function that stops it. */
export function onRecord(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

export function announce(): void {
  for (const listener of listeners) listener();
}
