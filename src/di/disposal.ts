import type { Deferred } from './deferred.js';
import { feed } from './feed.js';
import { type Errors, drain } from './ownership.js';
import { type Cleanup, unlink } from './records.js';
import type { Scope } from './scope.js';
import { cancel } from './cell.js';

/** Closes a scope whose signal has been aborted. It stays synchronous for as long as the disposers do. */
export function close(
  scope: Scope,
  onDispose: ((scope: Scope) => unknown) | undefined,
  outcome: Deferred<void>,
): void {
  const errors: unknown[] = (scope.errors = []);
  const collect = (error: unknown) => errors.push(error);
  const closeInstances = () => drain(scope.cleanups, collect, () => finish(scope, errors, outcome));

  feed.emit?.('closing', scope);
  cancelPending(scope);
  if (onDispose || scope.hooks || scope.childList)
    drain(firstSteps(scope, onDispose), collect, closeInstances);
  else closeInstances();
}

/** A list apart from the instances, so that one made while a child closes is still there for the next child. */
function firstSteps(scope: Scope, onDispose: ((scope: Scope) => unknown) | undefined): Cleanup[] {
  return [
    ...(onDispose ? [{ frame: { scope, label: 'onDispose' }, run: () => onDispose(scope) }] : []),
    ...(scope.hooks ?? []),
    ...scope.children.map((child) => ({ frame: { scope }, run: () => closeOwned(child), isGroup: true })),
  ];
}

const cancelPending = (scope: Scope) => scope.pending?.forEach((cell) => cancel(cell));

/** Lets go of everything, so that a closed scope that is still referred to keeps nothing alive. */
function finish(scope: Scope, errors: unknown[], outcome: Deferred<void>): void {
  scope.closed = true;
  scope.registry.empty();
  scope.products = scope.listeners = scope.initSlot = scope.hooks = undefined;
  cancelPending(scope);
  unlink(scope);
  feed.emit?.('closed', scope);
  if (errors.length) outcome.reject(aggregate(scope, errors));
  else outcome.resolve();
}

/** Disposes a scope and gives its errors. One that is closing already reports to whoever closed it. */
export function closeOwned(scope: Scope): Errors {
  const isOurs = !scope.disposed;
  const errors = () => (isOurs && scope.errors) || [];
  const closing = scope.dispose().then(errors, errors);
  return scope.closed ? errors() : closing;
}

const aggregate = (scope: Scope, errors: unknown[]) =>
  new AggregateError(errors, `Disposal in scope ${scope.name} failed; see errors.`);

export function throwCollected(scope: Scope, errors: unknown[]): void {
  if (errors.length) throw aggregate(scope, errors);
}
