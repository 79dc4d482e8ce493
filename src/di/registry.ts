import { checkToken } from './bind.js';
import { attempt, fail } from './errors.js';
import { neededBy } from './frames.js';
import { type Slot, instanceOf, lineage, slotName } from './records.js';
import type { Scope } from './scope.js';
import { labelOf } from './token.js';

/** Counts changes to the bindings of open scopes. A cache filled at another count is stale. */
let revision = 0;

/** A scope's own bindings, and its memory of where lookups from it ended. */
export class Registry {
  readonly slots = new Map<unknown, Slot[]>();
  #revision = revision;
  #unnamed: Map<unknown, Slot> | undefined;
  #named: Map<string, Map<unknown, Slot>> | undefined;

  /** The slot that holds the instance, past aliases. A repeated lookup is one map read at any depth. */
  locate(scope: Scope, token: unknown, name: string | undefined): Slot | undefined {
    if (this.#revision !== revision) this.forget();
    const known = (name === undefined ? this.#unnamed : this.#named?.get(name))?.get(token);
    return known ?? this.#search(scope, token, name);
  }

  forget(): void {
    this.#revision = revision;
    this.#unnamed = this.#named = undefined;
  }

  #search(scope: Scope, token: unknown, name: string | undefined): Slot | undefined {
    checkToken(token);
    if (scope.closed) failDisposed(scope);
    const listed = find(scope, token, name);
    if (!listed) return undefined;
    const slot = follow(listed);
    if (name === undefined) (this.#unnamed ??= new Map()).set(token, slot);
    else
      (this.#named ??= new Map()).set(
        name,
        (this.#named.get(name) ?? new Map<unknown, Slot>()).set(token, slot),
      );
    return slot;
  }
}

export const allSlots = (scope: Scope): Slot[] => [...scope.registry.slots.values()].flat();

/** The nearest slot that lists the token. */
export function find(from: Scope, token: unknown, name: string | undefined): Slot | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const slot = scope.registry.slots.get(token)?.findLast((each) => each.name === name);
    if (slot) return slot;
  }
  return undefined;
}

/** The nearest slot that lists `target` as its token, else the one that holds it as its instance. */
export function findTarget(scope: Scope, target: unknown, name: string | undefined): Slot | undefined {
  checkToken(target);
  const holdsIt = (slot: Slot) => instanceOf((slot.home ?? slot).cell) === target;
  return (
    find(scope, target, name) ??
    (typeof target === 'object' ? lineage(scope).flatMap(allSlots).find(holdsIt) : undefined)
  );
}

/** The slot that holds the instance for a listed one. */
export function follow(slot: Slot, aliases: Slot[] = []): Slot {
  if (slot.binding.kind !== 'alias') return slot.home ?? slot;
  if (aliases.includes(slot)) failCircular([...aliases, slot].map(slotName));
  const other = slot.binding.make(slot.scope);
  return follow(find(slot.scope, other, undefined) ?? failMissing(slot.scope, other), [...aliases, slot]);
}

/** Drops cached lookups after bindings, or a scope's parent, have changed. Listeners hear of it after `start`. */
export function bindingsChanged(scope: Scope, start?: () => void): void {
  revision++;
  start?.();
  notify(scope);
}

export function notify(scope: Scope): void {
  for (const listener of [...(scope.listeners ?? [])]) if (scope.listeners?.has(listener)) attempt(listener);
  for (const child of scope.children) notify(child);
}

export function failMissing(scope: Scope, token: unknown, name?: string): never {
  const label = labelOf(token, name);
  fail(
    'missing-binding',
    `Nothing binds ${label}.`,
    neededBy(label),
    `searched:  ${lineage(scope)
      .map((each) => each.name)
      .join(' -> ')}`,
    `Add ${label} to the bindings of one of these.`,
  );
}

export function failCircular(labels: string[]): never {
  fail(
    'circular-dependency',
    `These need each other: ${labels.join(' -> ')}.`,
    'Move what they share into a third binding, or let one get the other when it is used.',
  );
}

export function failDisposed(scope: Scope): never {
  fail('scope-disposed', `Scope ${scope.name} is disposed. Stop work that outlives it with scope.signal.`);
}
