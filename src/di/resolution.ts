import { isEager, isFactory } from './bind.js';
import type { Dependency } from './binding.js';
import { construct, failCell, takeError, track, whenReady } from './cell.js';
import { addWait, checkCycle, checkRecursion, sameArgs } from './cycles.js';
import { advice } from './development.js';
import { fail } from './errors.js';
import { feed } from './feed.js';
import { askers, currentFrame, neededBy, within } from './frames.js';
import { type Cell, NO_ARGS, type Slot, instanceOf, lineage, slotName } from './records.js';
import { failMissing } from './registry.js';
import type { Scope } from './scope.js';

interface Request {
  args?: readonly unknown[];
  tag?: unknown;
}

/** The key under which a cached factory's last product is kept among the tagged ones. */
const LAST = {};
const PLAIN: Request = {};

/** The instance for a synchronous `get`. */
export function resolveNow(slot: Slot, asker: Scope, request?: Request): unknown {
  const mayWait = isEager(slot.binding);
  const cell = cellFor(slot, asker, request, mayWait);
  if (!cell.started) (slot.binding.dependsOn ? start : construct)(cell, mayWait);
  if (!cell.usable && !cell.ref) failUnready(cell);
  feed.emit?.('injected', cell);
  return instanceOf(cell);
}

/** The instance for `getAsync`. */
export function resolveLater(slot: Slot, asker: Scope, request?: Request): Promise<unknown> {
  const cell = obtain(slot, asker, request);
  feed.emit?.('injected', cell);
  return whenReady(cell).then(() => instanceOf(cell));
}

/** Finds or starts an instance for an asker who will wait for it. */
export function obtain(slot: Slot, asker: Scope, request?: Request): Cell {
  const cell = cellFor(slot, asker, request);
  const waiter = currentFrame as Cell | undefined;
  const binding = waiter?.slot?.binding;
  // A plain constructor cannot wait: what it sets going may well need it in turn.
  if (binding?.async || binding?.signalsReady || waiter?.usable) addWait(waiter as Cell, cell);
  if (!cell.started) (slot.after || slot.binding.dependsOn ? start : construct)(cell);
  return cell;
}

/** The nearest record of a factory's products that has this tag. A scope never sees a sibling's or a child's. */
export const productsWith = (asker: Scope, slot: Slot, tag: unknown): Map<unknown, Cell> | undefined =>
  lineage(asker)
    .map((scope) => scope.products?.get(slot))
    .find((products) => products?.has(tag));

/** The record that answers a request: the one there is, else a new one that has not been started. */
function cellFor(slot: Slot, asker: Scope, request?: Request, mayWait = true): Cell {
  const { args = NO_ARGS, tag } = request ?? PLAIN;
  if (args !== NO_ARGS && !Array.isArray(args)) {
    fail('invalid-argument', `The args for ${slotName(slot)} must be an array.`);
  }
  if (isFactory(slot.binding)) return productFor(slot, asker, args, tag, mayWait);
  const known = slot.cell;
  return known && !isSpent(known) ? known : (slot.cell = newCell(slot, slot.scope, args, mayWait));
}

function productFor(slot: Slot, asker: Scope, args: Cell['args'], tag: unknown, mayWait: boolean): Cell {
  if (tag === undefined && slot.binding.kind === 'cachedFactory') tag = LAST;
  const known = tag !== undefined && productsWith(asker, slot, tag)?.get(tag);
  if (known && !isSpent(known) && (tag !== LAST || sameArgs(known.args, args))) return known;
  const cell = newCell(slot, asker, args, mayWait);
  cell.weak ||= tag === LAST;
  checkRecursion(cell);
  if (tag !== undefined) {
    const products = (asker.products ??= new Map<Slot, Map<unknown, Cell>>());
    products.set(slot, (products.get(slot) ?? new Map<unknown, Cell>()).set(tag, cell));
  }
  return cell;
}

function newCell(slot: Slot, scope: Scope, args: Cell['args'], mayWait: boolean): Cell {
  const { binding } = slot;
  if (binding.async && !mayWait) failNotReady(slot);
  return {
    scope,
    slot,
    args,
    asker: currentFrame,
    state: 'pending',
    started: false,
    usable: false,
    value: undefined,
    cleanup: undefined,
    weak: binding.weak,
    steps: binding.signalsReady ? 2 : 1,
  };
}

/** Collected, or a lazy one that failed before anyone was given it. */
const isSpent = (cell: Cell) =>
  cell.ref ? !cell.ref.deref() : cell.state === 'failed' && !cell.usable && !isEager(cell.slot.binding);

/** Starts an instance after its `dependsOn`. It keeps a stack of its own, so a chain may be of any length. */
function start(first: Cell, mayWait = true): void {
  const stack = [[first, startSteps(first, mayWait)] as const];
  for (let top; (top = stack.at(-1));) {
    const [cell, steps] = top;
    const { value: dependency } = within(cell, () => steps.next());
    if (dependency) stack.push([dependency, startSteps(dependency, true)]);
    else stack.pop();
  }
}

/** Yields each dependency that has to be started, then makes the instance as soon as all are ready. */
function* startSteps(cell: Cell, mayWait: boolean): Generator<Cell, void> {
  const { scope, slot } = cell;
  const unready: Cell[] = [];
  cell.started = true;
  try {
    for (const each of slot.after?.() ?? slot.binding.dependsOn?.map((key) => slotFor(key, scope)) ?? []) {
      // A factory has no instance to wait for.
      if (isFactory(each.binding)) continue;
      const dependency = cellFor(each, scope);
      addWait(cell, dependency);
      if (!dependency.started) yield dependency;
      if (dependency.state !== 'ready') unready.push(dependency);
    }
    const obstacle = unready.find(({ state }) => state === 'failed') ?? (!mayWait && unready[0]);
    if (obstacle) failUnready(obstacle);
    if (!unready.length) return construct(cell);
    const waiting = Promise.all(unready.map(whenReady)).then(() => construct(cell));
    track(cell, waiting);
  } catch (error) {
    failCell(cell, error);
  }
}

function slotFor(dependency: Dependency, scope: Scope): Slot {
  const { token, name } =
    typeof dependency === 'object' && 'token' in Object(dependency)
      ? (dependency as { token: unknown; name: string })
      : { token: dependency, name: undefined };
  return scope.registry.locate(scope, token, name) ?? failMissing(scope, token, name);
}

function failUnready(cell: Cell): never {
  if (cell.state === 'failed') throw takeError(cell);
  checkCycle(cell, askers());
  failNotReady(cell.slot);
}

function failNotReady(slot: Slot): never {
  const label = slotName(slot);
  fail(
    'not-ready',
    `${label} is not ready.`,
    neededBy(label),
    advice(`Await scope.getAsync(${label}), or add it to dependsOn of what needs it.`),
  );
}
