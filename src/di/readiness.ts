import { Bind, isEager } from './bind.js';
import { obtain } from './resolution.js';
import { advice } from './development.js';
import { attempt, fail } from './errors.js';
import { currentFrame, within } from './frames.js';
import { type Cell, type Slot, lineage, nameOf, slotName } from './records.js';
import { failDisposed, findTarget, follow } from './registry.js';
import type { Scope } from './scope.js';
import { finishStep, whenReady } from './cell.js';
import { labelOf, token } from './token.js';

/** Options of `allReady` and `isReady`. */
export interface ReadyOptions {
  /**
   * Milliseconds after which to reject with `ready-timeout`, while the work goes on. By default there is no limit,
   * except on an `allReady` that begins in the middle of a pushed scope's `onInit`.
   *
   * Unless it comes through the scope that the hook was given, such a call cannot be told from the hook waiting
   * for itself. So it waits for everything else, gives that `onInit` 5 seconds, and then fails, even for a caller
   * from outside. To wait for a slow `onInit`, await `pushScope`, call `allReady` in the same tick as that, or
   * pass `Infinity`.
   */
  timeout?: number;
  /** Starts again what failed earlier, instead of rejecting with the old error. */
  retry?: boolean;
}

/** How long a wait that may be a pushed scope's `onInit` waiting for itself is given, in milliseconds. */
const PATIENCE = 5000;

const ON_INIT = /* @__PURE__ */ token<object>('onInit');

/**
 * A scope's `onInit` as one more singleton, which depends on all the others.
 * Waiting, failing, retrying and timeouts then treat it like any other step of starting up.
 */
export function initSlotFor(scope: Scope, onInit: (scope: Scope) => unknown): Slot {
  const binding = Bind.singleton(ON_INIT, () => ({ onInit }), { onCreated: () => (scope.entered = true) });
  return { binding, scope, name: undefined, cell: undefined, after: () => eagerSlots(scope) };
}

function eagerSlots(scope: Scope): Slot[] {
  const eager = [];
  for (const list of scope.registry.slots.values())
    for (const slot of list) if (isEager(slot.binding)) eager.push(slot.home ?? slot);
  return eager;
}

/** What `allReady` waits for. */
export const startupSlots = (scope: Scope): Slot[] => eagerSlots(scope).concat(scope.initSlot ?? []);

export const isSlotReady = ({ cell, binding }: Slot): boolean =>
  cell
    ? cell.state === 'ready'
    : !(isEager(binding) || binding.async || binding.signalsReady || binding.dependsOn);

/** Waits for slots, and for any that are listed meanwhile. */
export function awaitSlots(
  scope: Scope,
  list: () => Slot[],
  { timeout, retry }: ReadyOptions = {},
): Promise<void> {
  const waiter = currentFrame;
  // A step of starting up may wait for the other steps, but not for itself or for the hook that follows it.
  const isAwaitable = (slot: Slot) =>
    slot !== waiter?.slot && !(slot === scope.initSlot && waiter?.slot?.scope === scope);
  const unready = () => list().filter((slot) => slot.cell?.state !== 'ready' && isAwaitable(slot));

  async function wait(except?: Slot) {
    for (let slots; (slots = unready().filter((slot) => slot !== except)).length;) {
      await Promise.all(within(waiter, () => slots.map((slot) => obtain(slot, scope))).map(whenReady));
      if (scope.closed) failDisposed(scope);
    }
  }

  if (retry) for (const slot of list()) if (slot.cell?.state === 'failed') slot.cell = undefined;
  const hook = scope.initSlot;
  const isHookRunning = hook?.isAnonymous && hook.cell?.usable && unready().includes(hook);
  if (timeout !== undefined || !isHookRunning) return limit(wait(), scope, timeout);
  // Nothing tells this caller from the hook, which would wait for itself. So the hook alone gets a time limit.
  return wait(hook).then(() =>
    limit(
      wait(),
      scope,
      PATIENCE,
      'This wait began while onInit was running, so onInit may be waiting for itself.' +
        advice(
          ' In an async onInit, call allReady on the scope that it is given.' +
            ' Elsewhere, await pushScope or pass a timeout, such as Infinity.',
        ),
    ),
  );
}

function limit(waiting: Promise<void>, scope: Scope, timeout = Infinity, cause = ''): Promise<void> {
  if (timeout >= 2 ** 31) return waiting;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => attempt(() => failTimeout(scope, timeout, cause), reject), timeout);
    void waiting.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

function failTimeout(scope: Scope, timeout: number, cause: string): never {
  const ready = lineage(scope).flatMap(startupSlots).filter(isSlotReady).map(slotName);
  fail(
    'ready-timeout',
    `Scope ${scope.name} was not ready within ${timeout} ms.`,
    `ready: ${ready.join(', ') || 'nothing'}`,
    ...describePending(scope),
    cause,
  );
}

/** A line for each unfinished instance in and above a scope, which says what it waits for. */
export const describePending = (scope: Scope): string[] =>
  lineage(scope)
    .flatMap((each) => [...(each.pending ?? [])])
    .map((cell) => {
      const awaited = [...(cell.waitsFor ?? [])].filter(({ state }) => state === 'pending').map(nameOf);
      const isUnsignalled = cell.slot.binding.signalsReady && !cell.signalled;
      const cause = awaited.join(', ') || (isUnsignalled ? 'a call of signalReady' : 'its own code');
      return `pending: ${nameOf(cell)} waits for ${cause}`;
    });

export function signalReady(scope: Scope, target: unknown, name: string | undefined): void {
  const slot = findTarget(scope, target, name);
  // A factory's product is in no slot, and an instance that is still being constructed is in none yet.
  const cell = slot
    ? follow(slot).cell
    : ([...(scope.pending ?? [])].find(({ value }) => value === target) ??
      (currentFrame as Cell | undefined));
  if (!cell?.slot?.binding.signalsReady) {
    fail(
      'invalid-argument',
      `${labelOf(target, name)} awaits no signal.` + advice(' Bind it with signalsReady, and get it first.'),
    );
  }
  if (cell.signalled) return;
  cell.signalled = true;
  finishStep(cell);
}
