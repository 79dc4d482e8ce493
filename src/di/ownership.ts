import { ScopewayError, isThenable, report } from './errors.js';
import { feed } from './feed.js';
import { currentFrame, within } from './frames.js';
import { type Cleanup, type Frame, nameOf } from './records.js';

/** What a group of steps has thrown: at once if none of them had to be awaited. */
export type Errors = unknown[] | Promise<unknown[]>;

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

/** Every object that a scope has met, with the step that will dispose it while it has an owner. */
const claims = /* @__PURE__ */ new WeakMap<object, Cleanup | undefined>();

export const isClaimed = (instance: unknown): boolean => claims.has(instance as object);

/**
 * Whether a factory's result is its own product: an object that no scope has met, or one that was handed to
 * `scope.own` while this very factory ran, as a command is. The binding then takes that claim over.
 */
export function adopt(maker: Frame, instance: unknown): boolean {
  const earlier = claims.get(instance as object);
  return earlier?.maker === maker ? dropCleanup(earlier) : !isClaimed(instance);
}

/** The first disposal method that an instance has. */
export function disposerOf(instance: unknown): (() => unknown) | undefined {
  for (const key of DISPOSERS) {
    const method = (instance as Record<PropertyKey, unknown> | undefined)?.[key];
    if (typeof method === 'function') return () => method.call(instance) as unknown;
  }
  return undefined;
}

/**
 * Makes the frame's scope the owner of an instance, unless it has one. Without `run` the instance is only
 * marked as met, so that a factory that passes it on does not take it for its own product.
 */
export function claim(frame: Frame, instance: unknown, run?: (() => unknown) | false): Cleanup | undefined {
  if (claims.get(instance as object)) return undefined;
  if (run) return addCleanup(frame, run, instance);
  mark(instance);
  return undefined;
}

function mark(instance: unknown, owner?: Cleanup): void {
  if (Object(instance) === instance) claims.set(instance as object, owner);
}

/** Queues a step of closing. After the scope has closed it runs at once. */
export function addCleanup(frame: Frame, run: () => unknown, instance?: unknown): Cleanup {
  const isByProduct = !frame.slot && currentFrame?.slot && currentFrame.scope === frame.scope;
  return queue({ frame, run, instance, maker: isByProduct ? currentFrame : undefined });
}

/** Queues a step that stands for other steps, such as those of another scope. */
export const addGroup = (frame: Frame, run: () => Errors): Cleanup => queue({ frame, run, isGroup: true });

function queue(cleanup: Cleanup): Cleanup {
  mark(cleanup.instance, cleanup);
  const { scope } = cleanup.frame;
  if (scope.closed) void runCleanup(cleanup, report);
  else scope.cleanups.push(cleanup);
  return cleanup;
}

/** Takes a step off its scope's list, which gives up the claim. Returns whether it was still to run. */
export function dropCleanup(cleanup: Cleanup): boolean {
  const { cleanups } = cleanup.frame.scope;
  const index = cleanups.lastIndexOf(cleanup);
  if (index < 0) return false;
  cleanups.splice(index, 1);
  mark(cleanup.instance);
  return true;
}

/** Runs steps from the end of a list, one at a time. The list is live: a disposer may make or remove instances. */
export function drain(cleanups: Cleanup[], onError: (error: unknown) => void, done: () => void): void {
  for (let cleanup; (cleanup = cleanups.pop());) {
    const running = runCleanup(cleanup, onError);
    if (running) return void running.then(() => drain(cleanups, onError, done));
  }
  done();
}

/** Runs one step. It never throws, and returns a promise only if there is something to wait for. */
export function runCleanup(
  { frame, run, instance, isGroup }: Cleanup,
  onError: (error: unknown) => void,
): Promise<void> | void {
  if (isGroup) {
    const errors = run() as Errors;
    const passOn = (all: unknown[]) => all.forEach((error) => onError(error));
    return isThenable(errors) ? errors.then(passOn) : passOn(errors);
  }
  feed.emit?.('disposing', frame);
  try {
    const result = within(frame, run);
    if (isThenable(result)) return awaitInTime(result, frame, onError);
  } catch (error) {
    onError(error);
  } finally {
    mark(instance);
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
