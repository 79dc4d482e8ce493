import { isFactory } from './bind.js';
import { advice } from './development.js';
import { fail } from './errors.js';
import { askers, neededBy } from './frames.js';
import { type Cell, type Frame, chain, nameOf } from './records.js';
import { failCircular } from './registry.js';

/** Factories may call each other with ever new arguments, as those that build a tree do, up to this depth. */
const MAX_RECURSION = 1000;

/** How many more calls the call stack must have room for, deep in a chain of constructors. */
const SPARE_CALLS = 2000;

export const sameArgs = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((arg, index) => Object.is(arg, b[index]));

/** Records that one unfinished instance waits for another. Throws if the other is waiting for it. */
export function addWait(waiter: Cell, cell: Cell): void {
  if (waiter.state !== 'pending' || cell.state !== 'pending') return;
  cell.awaited = true;
  if (waiter.awaited) checkCycle(cell, [waiter]);
  (waiter.waitsFor ??= new Set()).add(cell);
}

/** Throws if an unfinished instance is, or waits for, one of `waiters`, each of which needs the next, and the last it. */
export function checkCycle(cell: Cell, waiters: Frame[]): void {
  const cameFrom = new Map<Cell, Cell | undefined>().set(cell, undefined);
  for (const [reached] of cameFrom) {
    const index = waiters.indexOf(reached);
    if (index >= 0) {
      const path = chain(reached, (each) => cameFrom.get(each)).reverse();
      const cycle = [...path, ...waiters.slice(index + 1), cell];
      failCircular(cycle.map(nameOf), index ? neededBy(nameOf(cell)) : '');
    }
    for (const next of reached.waitsFor ?? []) if (!cameFrom.has(next)) cameFrom.set(next, reached);
  }
}

/**
 * Each product of a factory is a new instance, so a cycle of factories shows as the same request again.
 * The search ends at a singleton: a cycle through one shows when that is asked for again.
 */
export function checkRecursion(cell: Cell): void {
  let depth = 0;
  for (let frame = cell.asker; frame && (!frame.slot || isFactory(frame.slot.binding)); frame = frame.asker) {
    const { slot, scope, state, args } = frame as Cell;
    if (slot === cell.slot && scope === cell.scope && state === 'pending' && sameArgs(args, cell.args)) {
      checkCycle(frame as Cell, askers());
    }
    if (++depth > MAX_RECURSION) failEndless();
  }
}

const descend = (calls: number): number => calls && descend(calls - 1) + 1;

/** Ends a chain of constructors while there is still room on the call stack to say which it was. */
export function checkStack(): void {
  try {
    descend(SPARE_CALLS);
  } catch {
    failEndless();
  }
}

function failEndless(): never {
  const names = askers().map(nameOf);
  fail(
    'circular-dependency',
    `This chain has not ended after ${names.length} steps: ${names.slice(0, 10).join(' -> ')} -> ...`,
    advice('Break the cycle or, if there is none, order the chain with dependsOn.'),
  );
}
