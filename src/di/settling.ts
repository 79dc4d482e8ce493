import { isEager } from './bind.js';
import { deferred } from './deferred.js';
import { ScopewayError, isThenable, report } from './errors.js';
import { feed } from './feed.js';
import { type Cell, instanceOf, isObject, slotName } from './records.js';
import { notify } from './registry.js';

/** Resolves with the instance once it is ready. */
export function whenReady(cell: Cell): Promise<unknown> {
  if (cell.state === 'pending') return (cell.waiters ??= deferred()).promise;
  return cell.state === 'ready' ? Promise.resolve(instanceOf(cell)) : Promise.reject(takeError(cell));
}

/** The error of a failed instance, for someone who will pass it on. */
export function takeError(cell: Cell): unknown {
  cell.observed = true;
  return cell.error;
}

/** Lists an instance as unfinished, if it is, and fails it if the work that is under way for it does. */
export function track(cell: Cell, work: unknown): void {
  if (isThenable(work)) {
    work.then(undefined, (error) => {
      if (cell.state === 'pending' && !cell.waiters && !isEager(cell.slot.binding)) cell.scope.report(error);
      failCell(cell, error);
    });
  }
  if (cell.state !== 'pending') return;
  (cell.scope.pending ??= new Set()).add(cell);
  if (cell.scope.closed) cancel(cell);
}

export function finishStep(cell: Cell): void {
  if (!--cell.steps) settle(cell, 'ready');
}

export function failCell(cell: Cell, error: unknown): void {
  // The error is kept for `allReady` and `get`, but an app may call neither.
  if (cell.state === 'pending' && !cell.waiters && isEager(cell.slot.binding)) {
    const log = cell.scope.report === report ? console.error : cell.scope.report;
    setTimeout(() => cell.observed || log(error));
  }
  settle(cell, 'failed', error);
}

/** Rejects whoever waits for an unfinished instance. If it still arrives, it is disposed on arrival. */
export function cancel(cell: Cell, why = `scope ${cell.scope.name} was disposed`): void {
  if (cell.state !== 'pending') return;
  const error = new ScopewayError('scope-disposed', `${slotName(cell.slot)} will not be ready: ${why}.`);
  settle(cell, 'failed', error);
}

function settle(cell: Cell, state: 'ready' | 'failed', error?: unknown): void {
  if (cell.state !== 'pending') return;
  const { waiters, value } = cell;
  cell.state = state;
  cell.error = error;
  cell.asker = cell.waiters = cell.waitsFor = undefined;
  if (state === 'failed') waiters?.reject(error);
  else {
    waiters?.resolve(value);
    cell.usable = true;
    if (cell.weak && !cell.cleanup && isObject(value)) {
      cell.ref = new WeakRef(value);
      cell.usable = false;
      cell.value = undefined;
    }
  }
  feed.emit?.(state, cell);
  if (cell.scope.pending?.delete(cell)) notify(cell.scope);
}
