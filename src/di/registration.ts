import { isEager, toBindings } from './bind.js';
import type { Binding, Bindings } from './binding.js';
import { obtain } from './resolution.js';
import { advice } from './development.js';
import { closeOwned } from './disposal.js';
import { anyOf } from './env.js';
import { attempt, fail } from './errors.js';
import { within } from './frames.js';
import { addGroup } from './ownership.js';
import { type Slot, lineage, slotName, unlink } from './records.js';
import { bindingsChanged, failDisposed } from './registry.js';
import { removeSlots } from './removal.js';
import type { Scope } from './scope.js';

/** A `shared` instance's slot, in a scope of its own under the root, and the slots that list it. */
interface Share {
  readonly home: Slot;
  readonly users: Set<Slot>;
}

const sharesByRoot = /* @__PURE__ */ new WeakMap<Scope, Set<Share>>();

const newSlot = (scope: Scope, binding: Binding): Slot => ({
  binding,
  scope,
  name: binding.name,
  cell: undefined,
});

/** Adds bindings to a scope: all of them or, after an error, none. Makes nothing: it gives the slots to start. */
export function addBindings(scope: Scope, bindings: Bindings, isOpening = false): Slot[] {
  const { slots } = scope.registry;
  // A scope that fails to open is thrown away, so it needs no copy to fall back on.
  const staged = isOpening ? slots : new Map<unknown, Slot[]>();
  const replaced: Slot[] = [];
  /** Those with more to do than be listed. */
  const active: Slot[] = [];

  const all = toBindings(bindings);
  // By index: until the engine has optimised this, an iterator or a callback costs more than the work.
  for (let index = 0; index < all.length; index++) {
    const listed = all[index] as Binding;
    if (listed.env && !acceptsEnv(scope, listed.env)) continue;
    const binding = scope.settings.mapBinding?.(listed) ?? listed;
    const slot = newSlot(scope, binding);
    const others = staged.get(binding.token) ?? slots.get(binding.token);
    if (others && !admit(slot, others, replaced)) continue;
    const isHeldAbove = binding.kind === 'shared' || binding.keepAlive;
    if (isHeldAbove) checkRoot(slot);
    staged.set(binding.token, others ? [...others, slot] : [slot]);
    if (isHeldAbove || isEager(binding)) active.push(slot);
  }

  if (!isOpening) for (const [token, list] of staged) slots.set(token, list);
  active.forEach(findHome);
  if (!replaced.length) return active;
  attempt(() => removeSlots(scope, replaced), scope.report);
  return active.filter((slot) => !replaced.includes(slot));
}

function acceptsEnv({ settings: { env = [] } }: Scope, envs: string | readonly string[]): boolean {
  return (typeof env === 'function' ? env : anyOf(...[env].flat()))([envs].flat());
}

/** Whether a slot may join others of its token. Those that it takes the place of are added to `replaced`. */
function admit(slot: Slot, others: Slot[], replaced: Slot[]): boolean {
  const { multi, ifPresent = slot.scope.settings.ifPresent } = slot.binding;
  const rivals = others.filter((other) => other.name === slot.name && !(multi && other.binding.multi));
  if (!rivals.length) return true;
  if (ifPresent === 'skip') return false;
  if (ifPresent !== 'replace') failDuplicate(slot);
  replaced.push(...rivals);
  return true;
}

/** Throws if the root cannot hold a `shared` or `keepAlive` instance for this slot. */
function checkRoot(slot: Slot): void {
  const { scope, binding } = slot;
  const root = rootOf(scope);
  if (binding.kind === 'shared' && root.disposed) failDisposed(root);
  const inRoot = binding.keepAlive && scope !== root && twinIn(root, slot);
  if (inRoot && !inRoot.binding.keepAlive) failDuplicate(inRoot);
}

function findHome(slot: Slot): void {
  if (slot.binding.kind === 'shared') share(slot);
  else if (slot.binding.keepAlive && slot.scope !== rootOf(slot.scope)) keepInRoot(slot);
}

/** Makes the slot's instance if it is eager. A failure stays in the slot, for `allReady` and `get` to throw. */
export function startIfEager(slot: Slot): void {
  // An earlier one may have disposed the scope.
  if (isEager(slot.binding) && !slot.scope.disposed)
    within(undefined, () => obtain(slot.home ?? slot, slot.scope));
}

export function failDuplicate(slot: Slot): never {
  fail(
    'duplicate-binding',
    `Scope ${slot.scope.name} already binds ${slotName(slot)}.`,
    advice('Remove one, or use the name, multi or ifPresent option.'),
  );
}

const rootOf = (scope: Scope) => lineage(scope).find((each) => each.isRequest || !each.parent) as Scope;

/** The slot of `scope` that stands for the same instance as `slot`. */
const twinIn = (scope: Scope, { binding, name }: Slot) =>
  scope.registry.slots
    .get(binding.token)
    ?.find((other) => other.name === name && (!binding.multi || other.binding === binding));

function addHome(scope: Scope, { binding }: Slot): Slot {
  const { slots } = scope.registry;
  const home = newSlot(scope, binding);
  slots.set(binding.token, [...(slots.get(binding.token) ?? []), home]);
  return home;
}

function keepInRoot(slot: Slot): void {
  const root = rootOf(slot.scope);
  slot.home = twinIn(root, slot) ?? addHome(root, slot);
  // Each scope that lists it gives a failed one another try.
  if (slot.home.cell?.state === 'failed') slot.home.cell = undefined;
  if (!slot.home.cell) bindingsChanged(root);
}

function share(slot: Slot): void {
  const root = rootOf(slot.scope);
  const shares = sharesByRoot.get(root) ?? new Set();
  // An instance that only closing scopes still hold is as good as closed: never join it.
  const isOpen = ({ users }: Share) => [...users].some((user) => !user.scope.disposed);
  const open = [...shares].find((each) => twinIn(each.home.scope, slot) && isOpen(each));
  const inRoot = twinIn(root, slot);
  if (!open?.home.cell && inRoot?.binding.kind === 'shared') {
    // The root outlives every other user, and closes it in turn with its own singletons.
    for (const user of [slot, ...(open?.users ?? [])]) user.home = inRoot;
    if (open && shares.delete(open)) void open.home.scope.dispose();
    return;
  }
  const entry = open ?? { home: addHome(root.child({ name: 'shared' }), slot), users: new Set() };
  const { home, users } = entry;
  // The root would close it by age, perhaps before an older scope that still uses it.
  unlink(home.scope);
  sharesByRoot.set(root, shares.add(entry));
  users.add(slot);
  slot.home = home;
  const release = () => {
    users.delete(slot);
    return !users.size && shares.delete(entry) ? closeOwned(home.scope) : [];
  };
  slot.cleanup = addGroup({ scope: slot.scope }, release);
}
