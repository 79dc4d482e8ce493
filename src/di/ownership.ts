import { ScopewayError, isThenable, report } from './errors.js';
import { feed } from './feed.js';
import { within } from './frames.js';
import { type Cleanup, type Frame, nameOf } from './records.js';
import type { Scope } from './scope.js';

// Where the platform lacks these symbols, compilers that lower `await using` use the registered ones.
export const asyncDispose: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for('Symbol.asyncDispose') as never);
const DISPOSERS = [
  'onDispose',
  asyncDispose,
  Symbol.dispose ?? Symbol.for('Symbol.dispose'),
  'dispose',
  'close',
];

/** Every object that a scope has met: `true` while it has an owner that will dispose it. */
const claims = new WeakMap<object, boolean>();

export const isClaimed = (instance: unknown): boolean => claims.has(instance as object);

/** The first disposal method that an instance has. */
export function disposerOf(instance: unknown): (() => unknown) | undefined {
  const methods = instance as Record<PropertyKey, unknown> | undefined;
  const key = DISPOSERS.find((each) => typeof methods?.[each] === 'function');
  return key ? (methods?.[key] as () => unknown).bind(instance) : undefined;
}

/**
 * Makes the frame's scope the owner of an instance, unless it has one. Without `dispose` the instance is only
 * marked as met, so that a factory that passes it on does not take it for its own product.
 */
export function claim(frame: Frame, instance: unknown, dispose?: () => unknown): Cleanup | undefined {
  if (claims.get(instance as object)) return undefined;
  const mark = (owned: boolean) => Object(instance) === instance && claims.set(instance as object, owned);
  mark(!!dispose);
  return (
    dispose &&
    addCleanup(frame, () => {
      mark(false);
      return dispose();
    })
  );
}

/** Queues a step of closing. After the scope has closed it runs at once. */
export function addCleanup(frame: Frame, run: () => unknown): Cleanup {
  const cleanup = { frame, run };
  if (frame.scope.closed) void runCleanup(cleanup, report);
  else frame.scope.cleanups.push(cleanup);
  return cleanup;
}

/** Takes a step off its scope's list. Returns whether it was still to run. */
export function dropCleanup(cleanup: Cleanup): boolean {
  const { cleanups } = cleanup.frame.scope;
  const index = cleanups.lastIndexOf(cleanup);
  return index >= 0 && !!cleanups.splice(index, 1);
}

/** Runs one step. It never throws, and returns a promise only if there is something to wait for. */
export function runCleanup({ frame, run }: Cleanup, onError: (error: unknown) => void): Promise<void> | void {
  feed.emit?.('disposing', frame);
  try {
    const result = within(frame, run);
    if (isThenable(result)) return awaitInTime(result, frame, onError);
  } catch (error) {
    onError(error);
  }
  feed.emit?.('disposed', frame);
}

function awaitInTime(
  result: PromiseLike<unknown>,
  frame: Frame,
  onError: (error: unknown) => void,
): Promise<void> {
  const { disposeTimeout = 5000 } = frame.scope.settings;
  return new Promise((resolve) => {
    const giveUp = () => {
      const what = `${nameOf(frame)} in scope ${frame.scope.name} did not close within ${disposeTimeout} ms.`;
      onError(new ScopewayError('dispose-timeout', `${what} Make it settle, or raise disposeTimeout.`));
      onError = report;
      resolve();
    };
    // Timers overflow at 2^31 ms and then fire at once.
    const timer = disposeTimeout < 2 ** 31 ? setTimeout(giveUp, disposeTimeout) : undefined;
    void Promise.resolve(result)
      .catch((error: unknown) => onError(error))
      .then(() => {
        clearTimeout(timer);
        feed.emit?.('disposed', frame);
        resolve();
      });
  });
}

export function throwCollected(scope: Scope, errors: unknown[]): void {
  if (errors.length) throw new AggregateError(errors, `Disposal in scope ${scope.name} failed; see errors.`);
}
