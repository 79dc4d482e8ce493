import { cancel } from './creation.js';
import { dropCleanup, runCleanup, throwCollected } from './ownership.js';
import type { Cell, Cleanup, Slot } from './records.js';
import { bindingsChanged } from './registry.js';
import type { Scope } from './scope.js';

/** How an instance that is removed before its scope closes is disposed. */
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

/** Unlists slots of `scope` at once, then disposes what they made. */
export function removeSlots(scope: Scope, removed: Slot[], options?: RemoveOptions<never>): Promise<void> {
  const { slots } = scope.registry;
  for (const slot of removed) {
    const { token } = slot.binding;
    slots.set(token, slots.get(token)?.filter((other) => other !== slot) ?? []);
  }
  const cells = removed.flatMap((slot) => takeCells(slot, scope));
  const shares = removed.flatMap((slot) => slot.cleanup ?? []);
  return discard(scope, cells, options, shares);
}

/** Disposes instances ahead of their scope, in the order in which it would have. */
export async function discard(
  scope: Scope,
  cells: Cell[],
  { dispose = true }: RemoveOptions<never> = {},
  shares: Cleanup[] = [],
): Promise<void> {
  for (const cell of cells) cancel(cell, 'it was removed');
  const own = cells.flatMap((cell) => cell.cleanup ?? []);
  const position = (cleanup: Cleanup) => cleanup.frame.scope.cleanups.indexOf(cleanup);
  const usual = own.sort((a, b) => position(b) - position(a)).filter(dropCleanup);
  const cleanups =
    typeof dispose === 'function'
      ? cells
          .filter((cell) => cell.usable)
          .map((cell) => ({ frame: cell, run: () => dispose(cell.value as never) }))
      : usual.filter(() => dispose);
  const released = shares.filter(dropCleanup);
  bindingsChanged(scope);
  const errors: unknown[] = [];
  for (const cleanup of [...cleanups, ...released]) await runCleanup(cleanup, (error) => errors.push(error));
  throwCollected(scope, errors);
}
