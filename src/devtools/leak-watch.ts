import type { InspectionSubject } from '../di/inspect.js';
import type { Scope } from '../di/scope.js';
import {
  type Journal,
  KEPT,
  type SuspectRecord,
  announce,
  getOrAdd,
  idOf,
  journalOf,
  pushBounded,
  setBounded,
  unscopedJournal,
} from './journal.js';
import type { Leaks } from './snapshot.js';

type Candidate = Pick<SuspectRecord, 'label' | 'kind'>;

/** A disposer that takes this many milliseconds is slow. */
const SLOW = 100;

/** For each open scope, the uncollected objects that should go when it closes. */
const candidates = /* @__PURE__ */ new WeakMap<Scope, Map<number, Candidate>>();
/** An object belongs to the first scope that met it: a factory may merely pass one on. */
const met = /* @__PURE__ */ new WeakSet<object>();

/** No suspect is ever dereferenced, because that alone can save it from a collection that is under way. */
const finalizer = /* @__PURE__ */ new FinalizationRegistry<() => void>((forget) => {
  forget();
  announce();
});

/** The birth of the youngest throwaway object that has been collected: a collection has run since then. */
let collectedSince = -Infinity;

// Functions of their own, so that the closures can capture nothing else.
const forgetter = (id: number, lists: WeakRef<Map<number, unknown>>[]) => () =>
  lists.forEach((list) => list.deref()?.delete(id));
const collectionNoter = (birth: number) => () => void (collectedSince = Math.max(collectedSince, birth));

/** An element in a cycle, as a page is: some browsers free plain objects in collections that spare those. */
function newThrowaway(): object {
  const element = document.createElement('div');
  return Object.assign(element, { itself: element });
}

/** Marks an object as one that no scope is expected to let go of. */
export const exempt = (object: object): void => void met.add(object);

/** Expects an object to be collected once `scope` has closed. */
export function expectToGo(object: object, scope: Scope, candidate: Candidate): void {
  if (met.has(object)) return;
  met.add(object);
  const id = idOf(object);
  const list = getOrAdd(candidates, scope, () => new Map<number, Candidate>());
  setBounded(list, id, candidate, KEPT.suspects);
  finalizer.register(object, forgetter(id, [new WeakRef(list), new WeakRef(journalOf(scope).suspects)]));
  if (scope.closed) suspectAll(scope);
}

/** Starts the clock for what a scope made, now that it has closed. */
export function suspectAll(scope: Scope): void {
  const list = candidates.get(scope);
  if (!list) return;
  const { suspects } = journalOf(scope);
  for (const [id, candidate] of list)
    setBounded(
      suspects,
      id,
      { ...candidate, id, scope: scope.name, closedAt: performance.now() },
      KEPT.suspects,
    );
  candidates.delete(scope);
}

export function noteDisposing({ id, label, scope }: InspectionSubject): void {
  // What `scope.own` calls a function without a name, as the hooks of a route are.
  const record = { label: label === 'Function' ? 'hook or clean-up' : label, scope: scope.name };
  setBounded(journalOf(scope).disposers, id, { ...record, start: performance.now() }, KEPT.suspects);
}

export function noteDisposed({ id, scope }: InspectionSubject): void {
  const { disposers, slowDisposers } = journalOf(scope);
  const record = disposers.get(id);
  if (!record) return;
  const duration = performance.now() - record.start;
  disposers.delete(id);
  if (duration >= SLOW) pushBounded(slowDisposers, { ...record, duration }, KEPT.incidents);
}

/** What a journal holds against its app, counting what closed at least `delay` milliseconds ago. */
export function readLeaks({ suspects, disposers, slowDisposers, lateEmits }: Journal, delay: number): Leaks {
  const now = performance.now();
  const overdue = [...suspects.values()].filter(({ closedAt }) => now - closedAt >= delay);
  const reachable = overdue
    .map((record) => ({ ...record, survivedCollection: collectedSince >= record.closedAt + delay }))
    .sort((a, b) => Number(b.survivedCollection) - Number(a.survivedCollection));
  if (reachable.some(({ survivedCollection }) => !survivedCollection))
    finalizer.register(newThrowaway(), collectionNoter(now));
  return {
    reachable,
    slowDisposers: [...slowDisposers, ...disposers.values()]
      .map(({ label, scope, start, duration }) => ({
        label,
        scope,
        duration: duration ?? now - start,
        finished: !!duration,
      }))
      .filter(({ duration }) => duration >= SLOW),
    lateEmits: [...unscopedJournal.lateEmits.values(), ...lateEmits.values()],
  };
}

/** Forgets what has been found so far, except disposers that are still running. */
export function clearLeaks({ suspects, slowDisposers, lateEmits }: Journal): void {
  for (const list of [suspects, lateEmits, unscopedJournal.lateEmits]) list.clear();
  slowDisposers.length = 0;
}
