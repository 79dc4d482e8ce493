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

/** Adds bindings to a scope: all of them or, after an error, none. Makes nothing yet. */
export function addBindings(scope: Scope, bindings: Bindings, isOpening = false): Slot[] {
  const { env = [], mapBinding, ifPresent: byDefault } = scope.settings;
  const { slots } = scope.registry;
  // A scope that fails to open is thrown away, so it needs no copy to fall back on.
  const staged = isOpening ? slots : new Map<unknown, Slot[]>();
  const replaced: Slot[] = [];
  const added: Slot[] = [];

  for (const listed of toBindings(bindings)) {
    if (listed.env && !(typeof env === 'function' ? env : anyOf(...[env].flat()))([listed.env].flat()))
      continue;
    const slot = newSlot(scope, mapBinding?.(listed) ?? listed);
    const { token, multi, keepAlive, ifPresent = byDefault } = slot.binding;
    const others = staged.get(token) ?? slots.get(token);
    const rivals = others?.filter((other) => other.name === slot.name && !(multi && other.binding.multi));
    if (rivals?.length) {
      if (ifPresent === 'skip') continue;
      if (ifPresent !== 'replace') failDuplicate(slot);
      replaced.push(...rivals);
    }
    if (slot.binding.kind === 'shared' && rootOf(scope).disposed) failDisposed(rootOf(scope));
    const inRoot = keepAlive && scope.parent && twinIn(rootOf(scope), slot);
    if (inRoot && !inRoot.binding.keepAlive) failDuplicate(inRoot);
    staged.set(token, others ? [...others, slot] : [slot]);
    added.push(slot);
  }

  if (!isOpening) for (const [token, list] of staged) slots.set(token, list);
  for (const slot of added) {
    if (slot.binding.kind === 'shared') share(slot);
    else if (slot.binding.keepAlive && scope.parent) keepInRoot(slot);
  }
  if (!replaced.length) return added;
  attempt(() => removeSlots(scope, replaced), scope.report);
  return added.filter((slot) => !replaced.includes(slot));
}

/** Makes the eager ones. A failure stays in its slot, for `allReady` and `get` to throw. */
export function startEager(slots: Slot[]): void {
  for (const slot of slots) {
    // An earlier one may have disposed the scope.
    if (isEager(slot.binding) && !slot.scope.disposed) {
      within(undefined, () => obtain(slot.home ?? slot, slot.scope));
    }
  }
}

export function failDuplicate(slot: Slot): never {
  fail(
    'duplicate-binding',
    `Scope ${slot.scope.name} already binds ${slotName(slot)}.`,
    advice('Remove one, or use the name, multi or ifPresent option.'),
  );
}

const rootOf = (scope: Scope) => lineage(scope).pop() as Scope;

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
