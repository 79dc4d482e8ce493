import { deferred } from './deferred.js';
import { throwCollected } from './disposal.js';
import { addGroup, drain, dropCleanup } from './ownership.js';
import { type Cell, type Cleanup, type Frame, type Slot, instanceOf } from './records.js';
import { bindingsChanged } from './registry.js';
import type { Scope } from './scope.js';
import { cancel } from './cell.js';

/**
 * How an instance that is removed before its scope closes is disposed. Lookups see the removal at once; the
 * promise is for the disposal. What its constructor or `onInit` gave to `scope.own`, such as a command, goes with
 * it. Its dependents are not touched, and keep the closed instance.
 */
export interface RemoveOptions<T = unknown> {
  /** `false` lets it go undisposed; a function closes it in place of its usual disposer. */
  dispose?: boolean | ((instance: T) => unknown);
}

/** Forgets a slot's instance and, for a factory, the tagged products of `scope` and those below it. */
export function takeCells(slot: Slot, scope: Scope): Cell[] {
  const cells = [slot.cell ?? [], ...(scope.products?.get(slot)?.values() ?? [])].flat();
  slot.cell = undefined;
  scope.products?.delete(slot);
  return [...cells, ...scope.children.flatMap((child) => takeCells(slot, child))];
}

/** Unlists slots of `scope` at once, then disposes what they made, and `others` too. */
export function removeSlots(
  scope: Scope,
  removed: Slot[],
  options?: RemoveOptions<never>,
  others: Cell[] = [],
): Promise<void> {
  const { slots } = scope.registry;
  for (const slot of removed) {
    const { token } = slot.binding;
    const rest = slots.get(token)?.filter((other) => other !== slot);
    if (rest?.length) slots.set(token, rest);
    else slots.delete(token);
  }
  const cells = removed.flatMap((slot) => takeCells(slot, scope));
  const shares = removed.flatMap((slot) => slot.cleanup ?? []);
  return discard(scope, [...others, ...cells], options, shares);
}

/** Disposes instances ahead of their scope, with what they gave to `scope.own`, in the order in which it would have. */
export async function discard(
  scope: Scope,
  cells: Cell[],
  { dispose = true }: RemoveOptions<never> = {},
  shares: Cleanup[] = [],
): Promise<void> {
  const leaving = new Set<Frame | undefined>(cells);
  const made = [...new Set(cells)].filter((cell) => cell.usable || cell.ref?.deref());
  const usual = [...new Set([scope, ...cells.map((cell) => cell.scope)])]
    .flatMap(({ cleanups }) => cleanups)
    .filter(({ frame, maker }) => leaving.has(frame) || (dispose && leaving.has(maker)))
    .filter(dropCleanup);
  const steps = [
    ...shares.filter(dropCleanup),
    ...usual.filter(({ frame }) => dispose === true || !frame.slot),
  ];
  if (typeof dispose === 'function') {
    for (const cell of made) steps.push({ frame: cell, run: () => dispose(instanceOf(cell) as never) });
  }

  const errors: unknown[] = [];
  const { promise, resolve } = deferred<never[]>();
  // If the scope is disposed meanwhile, it must not close what these still use.
  const barrier = addGroup({ scope }, () => promise);
  for (const cell of cells) cancel(cell, 'it was removed');
  bindingsChanged(scope);
  drain(
    steps,
    (error) => errors.push(error),
    () => {
      dropCleanup(barrier);
      resolve([]);
    },
  );
  await promise;
  throwCollected(scope, errors);
}
