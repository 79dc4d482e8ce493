import { Bind, isEager } from './bind.js';
import { obtain } from './creation.js';
import { ScopewayError, fail } from './errors.js';
import { currentFrame, within } from './frames.js';
import { type Cell, type Slot, lineage, nameOf, slotName } from './records.js';
import { failDisposed, findTarget, follow } from './registry.js';
import type { Scope } from './scope.js';
import { finishStep, whenReady } from './settling.js';
import { labelOf, token } from './token.js';

/** Options of `allReady` and `isReady`. */
export interface ReadyOptions {
  /** Milliseconds after which to reject with `ready-timeout`. By default there is no limit. */
  timeout?: number;
  /** Starts again what failed earlier, instead of rejecting with the old error. */
  retry?: boolean;
}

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

  async function wait() {
    if (retry) for (const slot of list()) if (slot.cell?.state === 'failed') slot.cell = undefined;
    for (let slots; (slots = unready()).length;) {
      await Promise.all(within(waiter, () => slots.map((slot) => obtain(slot, scope))).map(whenReady));
      if (scope.closed) failDisposed(scope);
    }
  }

  if (timeout === undefined || timeout >= 2 ** 31) return wait();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(timeoutError(scope, timeout)), timeout);
    void wait()
      .then(resolve, reject)
      .then(() => clearTimeout(timer));
  });
}

function timeoutError(scope: Scope, timeout: number): ScopewayError {
  const scopes = lineage(scope);
  const ready = scopes.flatMap(startupSlots).filter(isSlotReady).map(slotName);
  const explain = (cell: Cell) => {
    const awaited = [...(cell.waitsFor ?? [])].filter(({ state }) => state === 'pending').map(nameOf);
    const isUnsignalled = cell.slot.binding.signalsReady && !cell.signalled;
    const cause = awaited.join(', ') || (isUnsignalled ? 'a call of signalReady' : 'its own code');
    return `\n  pending: ${nameOf(cell)} waits for ${cause}`;
  };
  const pending = scopes.flatMap((each) => [...(each.pending ?? [])]).map(explain);
  return new ScopewayError(
    'ready-timeout',
    `Scope ${scope.name} was not ready within ${timeout} ms.\n  ready: ${ready.join(', ') || 'nothing'}${pending.join('')}`,
  );
}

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
      `${labelOf(target, name)} awaits no signal. Bind it with signalsReady, and get it first.`,
    );
  }
  if (cell.signalled) return;
  cell.signalled = true;
  finishStep(cell);
}
