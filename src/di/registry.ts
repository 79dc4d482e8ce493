import { checkToken } from './bind.js';
import { isClaimed } from './claims.js';
import { advice } from './development.js';
import { attempt, fail } from './errors.js';
import { currentFrame, neededBy, within } from './frames.js';
import { type Slot, instanceOf, lineage, slotName } from './records.js';
import type { Scope } from './scope.js';
import { labelOf } from './token.js';

/** Where lookups from a scope ended; `null` where nothing binds the token. */
type Found = Map<unknown, Slot | null>;

/** Most short-lived scopes make fewer lookups than this, and would not earn back the cost of a cache. */
const UNCACHED_SEARCHES = 8;

/** The bindings of every closed scope. Nothing can be registered in one. */
const NO_SLOTS = /* @__PURE__ */ new Map<unknown, Slot[]>();

/** Counts changes to the bindings of open scopes. A cache filled at another count is stale. */
let revision = 0;

/** A scope's own bindings, and its memory of where lookups from it ended. */
export class Registry {
  slots = new Map<unknown, Slot[]>();
  #revision = revision;
  #searches = 0;
  #unnamed: Found | undefined;
  #named: Map<string, Found> | undefined;

  /** The slot that holds the instance, past aliases. A repeated lookup is one map read at any depth. */
  locate(scope: Scope, token: unknown, name: string | undefined): Slot | undefined {
    if (this.#revision !== revision) this.#forget();
    const known = (name === undefined ? this.#unnamed : this.#named?.get(name))?.get(token);
    return known === undefined ? this.#search(scope, token, name) : (known ?? undefined);
  }

  /** Lets go of all bindings, for good. */
  empty(): void {
    this.slots = NO_SLOTS;
    this.#forget();
  }

  #forget(): void {
    this.#revision = revision;
    this.#unnamed = this.#named = undefined;
  }

  #search(scope: Scope, token: unknown, name: string | undefined): Slot | undefined {
    const listed = find(scope, token, name);
    // A bad token and a closed scope are looked for only when nothing is found.
    if (!listed || scope.closed) checkLookup(scope, token);
    const slot = listed && follow(listed);
    if (this.#searches++ < UNCACHED_SEARCHES) return slot;
    if (name === undefined) (this.#unnamed ??= new Map()).set(token, slot ?? null);
    // Names can be data, so their misses would pile up.
    else if (slot) {
      const named = (this.#named ??= new Map<string, Found>());
      named.set(name, (named.get(name) ?? new Map<unknown, Slot>()).set(token, slot));
    }
    return slot;
  }
}

export function checkLookup(scope: Scope, token: unknown): void {
  checkToken(token);
  if (scope.closed) failDisposed(scope);
}

/** The scope of that name, from `scope` upwards. */
export const scopeNamed = (scope: Scope, name: string): Scope =>
  lineage(scope).find((each) => each.name === name) ??
  fail('missing-scope', `No scope named ${name} is at or above ${scope.name}.`);

export const allSlots = (scope: Scope): Slot[] => [...scope.registry.slots.values()].flat();

/** The nearest slot that lists the token. */
export function find(from: Scope, token: unknown, name: string | undefined): Slot | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const list = scope.registry.slots.get(token);
    if (!list) continue;
    for (let index = list.length; index--;) if (list[index]?.name === name) return list[index];
  }
  return undefined;
}

/** The nearest slot that lists `target` as its token, else the one that holds it as its instance. */
export function findTarget(scope: Scope, target: unknown, name: string | undefined): Slot | undefined {
  checkToken(target);
  const holdsIt = (slot: Slot) => instanceOf((slot.home ?? slot).cell) === target;
  return (
    find(scope, target, name) ??
    (isClaimed(target) ? lineage(scope).flatMap(allSlots).find(holdsIt) : undefined)
  );
}

/** The slot that holds the instance for a listed one. */
export function follow(listed: Slot): Slot {
  let slot = listed;
  for (let aliases: Slot[] | undefined; slot.binding.kind === 'alias';) {
    if ((aliases ??= []).includes(slot)) failCircular([...aliases, slot].map(slotName));
    aliases.push(slot);
    const other = slot.binding.make(slot.scope);
    slot = find(slot.scope, other, undefined) ?? failMissing(slot.scope, other);
  }
  return slot.home ?? slot;
}

/** Drops cached lookups after bindings, or a scope's parent, have changed. Listeners hear of it after `start`. */
export function bindingsChanged(scope: Scope, start?: () => void): void {
  revision++;
  start?.();
  notify(scope);
}

export function notify(scope: Scope): void {
  for (const listener of [...(scope.listeners ?? [])]) {
    if (scope.listeners?.has(listener)) within(undefined, () => attempt(listener, scope.report));
  }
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
    advice(`Add ${label} to the bindings of one of these.`),
    advice(suggestMove(scope, token, name)),
  );
}

function suggestMove(scope: Scope, token: unknown, name: string | undefined): string {
  const asker = currentFrame?.slot;
  const below = asker && bindsBelow(scope, token, name);
  return below ? `Or move ${slotName(asker)} to ${below.name}, which binds ${labelOf(token, name)}.` : '';
}

function bindsBelow({ children }: Scope, token: unknown, name: string | undefined): Scope | undefined {
  const found = children.map((child) => (find(child, token, name) ? child : bindsBelow(child, token, name)));
  return found.find(Boolean);
}

export function failCircular(labels: string[], detail = ''): never {
  fail(
    'circular-dependency',
    `These need each other: ${labels.join(' -> ')}.`,
    detail,
    advice('Move what they share into a third binding, or let one get the other when it is used.'),
  );
}

export function failDisposed(scope: Scope): never {
  fail(
    'scope-disposed',
    `Scope ${scope.name} is disposed.` + advice(' Stop work that outlives it with scope.signal.'),
  );
}
