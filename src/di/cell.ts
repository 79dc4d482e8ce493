// The life of a cell, in order: `construct` calls the factory, `arrive` takes the instance in and initialises it,
// and `finishStep` makes it ready. `failCell` and `cancel` can end it at any point. Either way, it ends in `settle`.
import { isEager } from './bind.js';
import { claimOn } from './claims.js';
import { checkStack } from './cycles.js';
import { deferred } from './deferred.js';
import { ScopewayError, isThenable, report } from './errors.js';
import { feed } from './feed.js';
import { switchTo, viewFor, within } from './frames.js';
import { disposerOf, dropCleanup, runCleanup, takeOwnership } from './ownership.js';
import { methodOf } from './probe.js';
import { type Cell, NO_ARGS, isObject, slotName } from './records.js';
import { notify } from './registry.js';

/** How many constructions are on the call stack. */
let nesting = 0;
/** Past this many, each checks that there is room for more. */
const DEEP = 100;

/** Calls the factory. Chains of `inject` recurse through here, so it puts no helper on the call stack. */
export function construct(cell: Cell): void {
  if (cell.state !== 'pending') return;
  const previous = switchTo(cell);
  cell.started = true;
  try {
    if (++nesting > DEEP) checkStack();
    const { binding } = cell.slot;
    const scope = binding.async ? viewFor(cell) : cell.scope;
    // A spread call is slow, even with nothing to spread.
    const made = cell.args === NO_ARGS ? binding.make(scope) : binding.make(scope, ...(cell.args as never[]));
    const work = binding.async ? arriveLater(cell, made) : arrive(cell, made);
    if (work || cell.state === 'pending') track(cell, work);
  } catch (error) {
    cell.usable = false;
    failCell(cell, error);
  } finally {
    nesting--;
    switchTo(previous);
  }
}

const arriveLater = (cell: Cell, made: unknown) =>
  Promise.resolve(made).then((instance) => within(cell, () => arrive(cell, instance)));

/** Takes ownership of a new instance and initialises it. Returns a promise if that goes on. */
function arrive(cell: Cell, instance: unknown): unknown {
  const { scope, slot } = cell;
  const { binding } = slot;
  const earlier = claimOn(instance);
  // What a factory merely passes on was initialised, and will be closed, by whoever made it. But what was
  // given to `scope.own` while this very factory ran, as a command gives itself, is its product.
  const isNew = !earlier || (earlier.owner?.maker === cell && dropCleanup(earlier.owner));
  const isMadeHere = isNew && binding.kind !== 'value' && instance !== scope;
  cell.value = instance;
  feed.emit?.('made', cell);
  const dispose = binding.dispose
    ? binding.dispose.bind(binding, instance)
    : isMadeHere
      ? disposerOf(instance)
      : undefined;
  const cleanup = (cell.cleanup = takeOwnership(cell, instance, earlier, dispose));
  if (scope.closed) cancel(cell);
  if (cell.state !== 'pending') return cleanup && dropCleanup(cleanup) && runCleanup(cleanup, scope.report);

  cell.usable = !binding.async;
  binding.onCreated?.(instance);
  const onInit = isMadeHere && methodOf(instance, 'onInit');
  return onInit ? initialise(cell, onInit) : finishStep(cell);
}

function initialise(cell: Cell, onInit: (scope: unknown) => unknown): unknown {
  const { scope, value: instance } = cell;
  // Only a hook that can await needs the view; the others get the scope itself.
  const initialising = onInit.call(
    instance,
    onInit.constructor.name === 'AsyncFunction' ? viewFor(cell) : scope,
  );
  return isThenable(initialising) ? initialising.then(() => finishStep(cell)) : finishStep(cell);
}

/** Lists an instance as unfinished, if it is, and fails it if the work that is under way for it does. */
export function track(cell: Cell, work: unknown): void {
  if (isThenable(work)) {
    work.then(undefined, (error) => {
      if (isUnawaited(cell) && !isEager(cell.slot.binding)) cell.scope.report(error);
      failCell(cell, error);
    });
  }
  if (cell.state !== 'pending') return;
  (cell.scope.pending ??= new Set()).add(cell);
  if (cell.scope.closed) cancel(cell);
}

const isUnawaited = (cell: Cell) => cell.state === 'pending' && !cell.waiters;

/** Counts off "made and initialised" or "signalled". After the last, the instance is ready. */
export function finishStep(cell: Cell): void {
  if (--cell.steps || cell.state !== 'pending') return;
  cell.usable = true;
  if (cell.weak && !cell.cleanup) holdWeakly(cell);
  cell.waiters?.resolve();
  settle(cell, 'ready');
}

function holdWeakly(cell: Cell): void {
  if (!isObject(cell.value)) return;
  try {
    cell.ref = new WeakRef(cell.value);
    cell.usable = false;
    cell.value = undefined;
  } catch {
    // Firefox refuses another origin's window, which is then held as usual.
  }
}

export function failCell(cell: Cell, error: unknown): void {
  // The error is kept for `allReady` and `get`, but an app may call neither.
  if (isUnawaited(cell) && isEager(cell.slot.binding)) {
    const log = cell.scope.report;
    setTimeout(() => cell.observed || (log === report ? console.error : log)(error));
  }
  reject(cell, error);
}

/** Rejects whoever waits for an unfinished instance. If it still arrives, it is disposed on arrival. */
export function cancel(cell: Cell, why = `scope ${cell.scope.name} was disposed`): void {
  reject(cell, new ScopewayError('scope-disposed', `${slotName(cell.slot)} will not be ready: ${why}.`));
}

function reject(cell: Cell, error: unknown): void {
  if (cell.state !== 'pending') return;
  cell.error = error;
  cell.waiters?.reject(error);
  settle(cell, 'failed');
}

function settle(cell: Cell, state: 'ready' | 'failed'): void {
  cell.state = state;
  cell.asker = undefined;
  cell.waiters &&= undefined;
  cell.waitsFor &&= undefined;
  feed.emit?.(state, cell);
  if (cell.scope.pending?.delete(cell)) notify(cell.scope);
}

/** Settles as the cell does. It does not give the instance, whose `then` a promise would read. */
export function whenReady(cell: Cell): Promise<void> {
  if (cell.state === 'pending') return (cell.waiters ??= deferred()).promise;
  return cell.state === 'ready' ? Promise.resolve() : Promise.reject(takeError(cell));
}

/** The error of a failed instance, for someone who will pass it on. */
export function takeError(cell: Cell): unknown {
  cell.observed = true;
  return cell.error;
}
