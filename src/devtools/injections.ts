import { isFactory } from '../di/bind.js';
import type { Binding } from '../di/binding.js';
import type { InspectionSubject } from '../di/inspect.js';
import { lineage } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { KEPT, getOrAdd, idOf, setBounded } from './journal.js';
import type { Injection, InjectionEnd } from './snapshot.js';

/** An injection, with the instances at its ends where a binding has only one. */
export interface InjectionRecord extends Injection {
  readonly byInstance: number | undefined;
  readonly ofInstance: number | undefined;
}

/** Kept with the scope that asked, so that they go when it does. */
const records = /* @__PURE__ */ new WeakMap<Scope, Map<string, InjectionRecord>>();

export const nodeOf = (scope: Scope, binding: Binding): string => `${idOf(scope)}.${idOf(binding)}`;

/** A scope's `onInit` runs as a binding of its own, which no list shows. */
const bindingOf = ({ scope, binding }: InspectionSubject) =>
  binding === scope.initSlot?.binding ? undefined : binding;

function instanceOf(subject: InspectionSubject): number | undefined {
  const binding = bindingOf(subject);
  return binding && !isFactory(binding) ? subject.id : undefined;
}

/** A factory's products all count as its binding; a page's constructor and its hooks as one page. */
function endOf(subject: InspectionSubject): InjectionEnd {
  const { scope, label } = subject;
  const binding = bindingOf(subject);
  if (!binding) return { node: `${idOf(scope)}:${label}`, label, scope: scope.name };
  const lists = (each: Scope) =>
    each.registry.slots.get(binding.token)?.some((slot) => slot.binding === binding);
  const home = (isFactory(binding) && lineage(scope).find(lists)) || scope;
  return { node: nodeOf(home, binding), label, scope: home.name };
}

/** Returns whether it is news. */
export function noteInjection(subject: InspectionSubject, asker: InspectionSubject): boolean {
  const [by, of] = [endOf(asker), endOf(subject)];
  const record = { by, of, byInstance: instanceOf(asker), ofInstance: instanceOf(subject) };
  const list = getOrAdd(records, asker.scope, () => new Map<string, InjectionRecord>());
  const key = `${by.node} ${of.node}`;
  const isNew = !list.has(key);
  setBounded(list, key, record, KEPT.edges);
  return isNew;
}

export const injectionsIn = (scope: Scope): Iterable<[string, InjectionRecord]> => records.get(scope) ?? [];
