import type { InspectionEvent } from '../../di/inspect.js';
import { isInstance } from '../../di/probe.js';
import { isObject } from '../../di/records.js';
import type { Scope } from '../../di/scope.js';
import { defaultStack } from '../../di/scope-stack.js';
import { Cubit } from '../../state/cubit.js';
import { PersistedCubit } from '../../state/persisted-cubit.js';
import { noteEffect } from '../code/effects.js';
import { dismissed, labelOfDeclared, lineageOf, retiredIn } from '../code/succession.js';
import type { HotUpdate } from '../report.js';

/** A cubit that a binding has made. */
interface Made {
  readonly cubit: Cubit<unknown>;
  readonly label: string;
  readonly lineage: unknown;
  readonly name: string | undefined;
  readonly isProduct: boolean;
  /** The state that its constructor gave it. */
  readonly initial: unknown;
}

/** Every open scope, with its open cubits. */
export const openScopes = new Map<Scope, Made[]>();
/** The cubits whose states are for the next ones that a scope makes. A lazy one may be made long after the update. */
const legacies = new WeakMap<Scope, Made[]>();
/** For each token, those whose instances have injected it. */
export const injectors = new WeakMap<object, Set<unknown>>();

/** During an update: the scopes that were open at its start, and that no new one has taken after yet. */
let unclaimed: Map<Scope, Made[]> | undefined;
let predecessors = new WeakMap<Scope, Scope>();
let expected: Scope | undefined;
let update: HotUpdate | undefined;
let isStaying: (scope: Scope) => boolean;

export function followInstances(event: InspectionEvent): void {
  if (event.type === 'opened') {
    noteEffect('opens a scope');
    openScopes.set(event.scope, []);
    if (unclaimed) inherit(event.scope, unclaimed);
  } else if (event.type === 'closed') openScopes.delete(event.scope);
  else if (event.type === 'injected') {
    const [token, by] = [event.subject.binding?.token, event.by?.binding?.token];
    if (isObject(token) && by) injectors.set(token, (injectors.get(token) ?? new Set()).add(by));
  } else if (event.type === 'made') {
    const { instance: cubit, scope, binding, label } = event.subject;
    if (!binding || binding.kind === 'value' || !isInstance(cubit, Cubit<unknown>)) return;
    const { token, name, kind } = binding;
    const made = {
      cubit,
      label,
      name,
      lineage: lineageOf(token),
      isProduct: /factory/i.test(kind),
      initial: cubit.state,
    };
    openScopes.set(scope, [...(openScopes.get(scope) ?? []).filter((each) => !each.cubit.isClosed), made]);
    carryInto(made, legacies.get(scope) ?? []);
  } else if (event.type === 'disposing' && isObject(event.subject.instance))
    dismissed.add(event.subject.instance);
}

/** A new scope takes after the one that it was opened for, else after one with the same name in the same place. */
function inherit(scope: Scope, others: Map<Scope, Made[]>): void {
  const parent = scope.parent && (predecessors.get(scope.parent) ?? scope.parent);
  const alike = [...others.keys()].filter(
    (each) => each.name === scope.name && each.parent === parent && each !== defaultStack.scopes[0],
  );
  const old = expected ?? alike.find((each) => !isStaying(each)) ?? alike[0];
  expected = undefined;
  if (!old) return;
  predecessors.set(scope, old);
  legacies.set(scope, [...(others.get(old) ?? [])]);
  others.delete(old);
}

/** Says which scope the next one to open is the successor of. */
export function expectSuccessorOf(scope: Scope | undefined): void {
  expected = scope;
}

/**
 * From now until the returned function is called, a cubit that is made in the place of another gets its state. All
 * routers' roots have one name, so `isOpenRoot` tells those that are not being replaced.
 */
export function carryStates(report: HotUpdate, isOpenRoot: (scope: Scope) => boolean): () => void {
  update = report;
  isStaying = isOpenRoot;
  unclaimed = new Map();
  for (const [scope, made] of openScopes) {
    const all = [...(legacies.get(scope) ?? []), ...made.filter(({ cubit }) => !cubit.isClosed)];
    unclaimed.set(scope, all);
    legacies.set(scope, [...all]);
  }
  const before = new Set(openScopes.keys());
  return () => {
    for (const [scope, made] of openScopes) {
      const isOwed = ({ cubit, isProduct }: Made) =>
        !isProduct && !made.some((each) => each.cubit === cubit && !cubit.isClosed);
      legacies.set(scope, legacies.get(scope)?.filter(isOwed) ?? []);
      const cubits = made
        .filter(({ cubit }) => !cubit.isClosed && !successors.has(cubit))
        .map(({ label }) => label);
      if (before.has(scope) && !scope.disposed) report.kept.push({ scope: scope.name, cubits });
    }
    unclaimed = update = undefined;
    predecessors = new WeakMap();
    successors = new WeakSet();
  };
}

let successors = new WeakSet<object>();

function carryInto({ cubit, label, lineage, name, initial }: Made, legacy: Made[]): void {
  const index = legacy.findIndex(
    (each) => each.lineage === lineage && each.name === name && each.cubit !== cubit,
  );
  const [old] = index < 0 ? [] : legacy.splice(index, 1);
  if (update) successors.add(cubit);
  // It has read its state by its own key and version. The old one's would be stored as if it had been migrated.
  if (cubit instanceof PersistedCubit) return;
  // One that never left its first state starts from the new code's.
  if (!old || Object.is(old.cubit.state, old.initial)) return;
  const { state } = old.cubit;
  const outdated = findRetired(state);
  const kinds = new Set([old.initial, initial].map(kindOf).filter(Boolean));
  if (outdated || kinds.size > 1) {
    const reason = outdated
      ? `it holds ${labelOfDeclared(outdated)} from before the edit`
      : 'it is now of another type';
    console.info(`[scopeway] The state of ${label} was not carried over, since ${reason}.`);
    return void update?.dropped.push(`${label}: ${reason}`);
  }
  // A field that the edit has added to the state starts as the new code says.
  const added =
    isPlain(state) && isPlain(initial)
      ? Object.entries(initial).filter(([key]) => !(key in state) && !(key in Object(old.initial)))
      : [];
  cubit.emit(added.length ? { ...(state as object), ...Object.fromEntries(added) } : state);
  update?.carried.push(label);
}

export const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  !!value &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value) as object);

const kindOf = (value: unknown) =>
  value === undefined || value === null ? undefined : Object.prototype.toString.call(value);

/** A replaced class or function that some data holds, or holds an instance of. */
export function findRetired(data: unknown): object | undefined {
  const seen = new Set([data]);
  for (const value of seen) {
    const found = retiredIn(value);
    if (found) return found;
    if (typeof value !== 'object' || !value || isInstance(value, EventTarget) || ArrayBuffer.isView(value))
      continue;
    const fields = Object.values(Object.getOwnPropertyDescriptors(value)).map(
      (each) => each.value as unknown,
    );
    const items: unknown[] =
      value instanceof Map ? [...value].flat() : value instanceof Set ? [...value] : [];
    for (const each of [...fields, ...items]) if (isObject(each)) seen.add(each);
  }
  return undefined;
}
