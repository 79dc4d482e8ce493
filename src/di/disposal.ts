import { cancel } from './creation.js';
import { feed } from './feed.js';
import { runCleanup, throwCollected } from './ownership.js';
import type { Scope } from './scope.js';

/** Closes a scope whose signal has been aborted. It stays synchronous for as long as the disposers do. */
export async function close(scope: Scope, onDispose: (() => unknown) | undefined): Promise<void> {
  const errors: unknown[] = [];
  const collect = (error: unknown) => errors.push(error);
  const cancelPending = () =>
    scope.pending?.forEach((cell) => cancel(cell, `scope ${scope.name} was disposed`));

  feed.emit?.('closing', scope);
  cancelPending();
  for (const child of scope.children.reverse()) {
    // A child that is closing already reports to whoever closed it.
    const isOurs = !child.disposed;
    await child.dispose().catch((error: AggregateError) => isOurs && error.errors.forEach(collect));
  }
  if (onDispose) scope.cleanups.push({ frame: { scope, label: 'onDispose' }, run: onDispose });
  // One at a time from the live list: a disposer may make or remove other instances.
  for (let cleanup; (cleanup = scope.cleanups.pop());) {
    const running = runCleanup(cleanup, collect);
    if (running) await running;
  }

  scope.closed = true;
  cancelPending();
  scope.registry.slots.clear();
  scope.registry.forget();
  scope.products = scope.listeners = scope.initSlot = undefined;
  scope.parent?.childSet?.delete(scope);
  feed.emit?.('closed', scope);
  throwCollected(scope, errors);
}
