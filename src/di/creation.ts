import { isEager, isFactory } from './bind.js';
import { checkConstruction, checkRecursion, checkWait, sameArgs } from './cycles.js';
import { deferred } from './deferred.js';
import { ScopewayError, fail, isThenable, report } from './errors.js';
import { feed } from './feed.js';
import { currentFrame, neededBy, viewFor, within } from './frames.js';
import { claim, disposerOf, dropCleanup, isClaimed, runCleanup } from './ownership.js';
import { type Cell, type Slot, instanceOf, lineage, slotName } from './records.js';
import { failMissing, notify } from './registry.js';
import type { Scope } from './scope.js';

interface Request {
  args?: readonly unknown[];
  tag?: unknown;
}

/** Whether the asker needs the instance at once, will wait for it, or only sets it going. */
type Mode = 'now' | 'wait' | 'start';

/** The key under which a cached factory's last product is kept among the tagged ones. */
const LAST = {};
const NO_ARGS: readonly unknown[] = [];

/** The instance for a synchronous `get`. */
export function resolveNow(slot: Slot, asker: Scope, request?: Request): unknown {
  const cell = obtain(slot, asker, request, 'now');
  if (!cell.usable && !cell.ref) failUnready(cell);
  return instanceOf(cell);
}

/** Resolves with the instance once it is ready. */
export function whenReady(cell: Cell): Promise<unknown> {
  if (cell.state === 'pending') return (cell.waiters ??= deferred()).promise;
  return cell.state === 'ready' ? Promise.resolve(instanceOf(cell)) : Promise.reject(cell.error);
}

/** Finds the instance that answers a request, or starts making it. */
export function obtain(slot: Slot, asker: Scope, request: Request | undefined, mode: Mode): Cell {
  const { binding } = slot;
  const { args = NO_ARGS, tag = binding.kind === 'cachedFactory' ? LAST : undefined } = request ?? {};
  const perAsker = isFactory(binding);
  const mayWait = mode !== 'now' || isEager(binding);

  let cell = perAsker
    ? tag === undefined
      ? undefined
      : productsWith(asker, slot, tag)?.get(tag)
    : slot.cell;
  const isNew = !cell || isSpent(cell) || (tag === LAST && !sameArgs(cell.args, args));
  if (!cell || isNew) {
    if (binding.async && !mayWait) failNotReady(slot);
    if (perAsker) checkRecursion(slot, args);
    cell = newCell(slot, perAsker ? asker : slot.scope, args);
    if (!perAsker) slot.cell = cell;
    else if (tag !== undefined) keepProduct(cell, tag);
  }
  const waiter = currentFrame as Cell | undefined;
  if (mode === 'wait' && cell.state === 'pending' && waiter?.state === 'pending') {
    checkWait(cell);
    (waiter.waitsFor ??= new Set()).add(cell);
  }
  if (isNew) start(cell, mayWait, tag === LAST);
  if (mode !== 'start') feed.emit?.('injected', cell);
  return cell;
}

/** The nearest record of a factory's products that has this tag. A scope never sees a sibling's or a child's. */
export const productsWith = (asker: Scope, slot: Slot, tag: unknown): Map<unknown, Cell> | undefined =>
  lineage(asker)
    .map((scope) => scope.products?.get(slot))
    .find((products) => products?.has(tag));

function keepProduct(cell: Cell, tag: unknown): void {
  const products = (cell.scope.products ??= new Map<Slot, Map<unknown, Cell>>());
  products.set(cell.slot, (products.get(cell.slot) ?? new Map<unknown, Cell>()).set(tag, cell));
}

/** Collected, or a lazy one that failed before anyone was given it. */
const isSpent = (cell: Cell) =>
  cell.ref ? !cell.ref.deref() : cell.state === 'failed' && !cell.usable && !isEager(cell.slot.binding);

function newCell(slot: Slot, scope: Scope, args: readonly unknown[]): Cell {
  const steps = slot.binding.signalsReady ? 2 : 1;
  return { scope, slot, args, asker: currentFrame, state: 'pending', usable: false, value: undefined, steps };
}

function start(cell: Cell, mayWait: boolean, isCached: boolean): void {
  cell.weak = isCached || cell.slot.binding.weak;
  advance(cell, () => {
    const unready = dependenciesOf(cell)?.filter((dependency) => dependency.state !== 'ready');
    if (!unready?.[0]) return construct(cell);
    if (!mayWait) failUnready(unready[0]);
    return Promise.all(unready.map(whenReady)).then(() => advance(cell, () => construct(cell)));
  });
  if (cell.state !== 'pending') return;
  (cell.scope.pending ??= new Set()).add(cell);
  if (cell.scope.closed) cancel(cell, `scope ${cell.scope.name} was disposed`);
}

/** Starts all of `dependsOn` together. A factory among them has no instance to wait for. */
function dependenciesOf({ scope, slot }: Cell): Cell[] | undefined {
  const slots =
    slot.after ??
    slot.binding.dependsOn?.map((dependency) => {
      const { token, name } = (dependency as { token?: unknown } | undefined)?.token
        ? (dependency as { token: unknown; name: string })
        : { token: dependency, name: undefined };
      return scope.registry.locate(scope, token, name) ?? failMissing(scope, token, name);
    });
  return slots?.flatMap((each) => (isFactory(each.binding) ? [] : obtain(each, scope, undefined, 'wait')));
}

/** Runs the next piece of users' code for an unfinished instance, and records its failure. */
function advance(cell: Cell, action: () => unknown): void {
  if (cell.state !== 'pending') return;
  try {
    const result = within(cell, action);
    if (!isThenable(result)) return;
    result.then(undefined, (error) => {
      if (cell.state === 'pending' && !cell.waiters && !isEager(cell.slot.binding)) report(error);
      settle(cell, 'failed', error);
    });
  } catch (error) {
    cell.usable = false;
    settle(cell, 'failed', error);
  }
}

function construct(cell: Cell): unknown {
  const { async, make } = cell.slot.binding;
  const result = make(async ? viewFor(cell) : cell.scope, ...(cell.args as never[]));
  if (!async) return arrive(cell, result);
  return Promise.resolve(result).then((instance) => within(cell, () => arrive(cell, instance)));
}

function arrive(cell: Cell, instance: unknown): unknown {
  const { binding } = cell.slot;
  // What a factory merely passes on was initialised, and will be closed, by whoever made it.
  const isMadeHere = binding.kind !== 'value' && !isClaimed(instance);
  cell.value = instance;
  feed.emit?.('made', cell);
  const dispose = binding.dispose
    ? () => binding.dispose?.(instance)
    : isMadeHere
      ? disposerOf(instance)
      : undefined;
  cell.cleanup = claim(cell, instance, dispose);
  if (cell.state !== 'pending') {
    return cell.cleanup && dropCleanup(cell.cleanup) && runCleanup(cell.cleanup, report);
  }
  cell.usable = !binding.async;
  binding.onCreated?.(instance);
  const hooks = instance as { onInit?: (scope: Scope) => unknown } | undefined;
  const initialising = isMadeHere && typeof hooks?.onInit === 'function' && hooks.onInit(cell.scope);
  return isThenable(initialising) ? initialising.then(() => finishStep(cell)) : finishStep(cell);
}

export function finishStep(cell: Cell): void {
  if (!--cell.steps) settle(cell, 'ready');
}

/** Rejects whoever waits for an unfinished instance. If it still arrives, it is disposed on arrival. */
export function cancel(cell: Cell, why: string): void {
  if (cell.state !== 'pending') return;
  settle(
    cell,
    'failed',
    new ScopewayError('scope-disposed', `${slotName(cell.slot)} will not be ready: ${why}.`),
  );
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
    if (cell.weak && !cell.cleanup && Object(value) === value) {
      cell.ref = new WeakRef(value as object);
      cell.usable = false;
      cell.value = undefined;
    }
  }
  feed.emit?.(state, cell);
  if (cell.scope.pending?.delete(cell)) notify(cell.scope);
}

function failUnready(cell: Cell): never {
  if (cell.state === 'failed') throw cell.error;
  checkConstruction(cell);
  failNotReady(cell.slot);
}

function failNotReady(slot: Slot): never {
  const label = slotName(slot);
  fail(
    'not-ready',
    `${label} is not ready.`,
    neededBy(label),
    `Await scope.getAsync(${label}), or add it to dependsOn of what needs it.`,
  );
}
