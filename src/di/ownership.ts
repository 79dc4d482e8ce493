import { addClaim } from './claims.js';
import { advice } from './development.js';
import { type Reporter, ScopewayError, isThenable } from './errors.js';
import { feed } from './feed.js';
import { currentFrame, within } from './frames.js';
import { peek } from './probe.js';
import { type Claim, type Cleanup, type Frame, isObject, nameOf, remove } from './records.js';

/** What a group of steps has thrown: at once if none of them had to be awaited. */
export type Errors = unknown[] | Promise<unknown[]>;

// Where the platform lacks these symbols, compilers that lower `await using` use the registered ones.
export const asyncDispose: typeof Symbol.asyncDispose =
  Symbol.asyncDispose ?? (Symbol.for('Symbol.asyncDispose') as never);
const syncDispose: typeof Symbol.dispose = Symbol.dispose ?? (Symbol.for('Symbol.dispose') as never);

/** The key of a method that is handed an instance's disposal method, to call it and do what has to follow. */
export const disposeBy = /* @__PURE__ */ Symbol();

/** The first disposal method that an instance has. */
export function disposerOf(instance: unknown): (() => unknown) | undefined {
  try {
    return findDisposer(instance, (instance ?? {}) as Members);
  } catch {
    // It refuses some members, but may have another.
    return findDisposer(instance, new Proxy({}, { get: (_, key) => peek(instance, key) }));
  }
}

type Members = Record<PropertyKey, unknown>;

function findDisposer(instance: unknown, members: Members): (() => unknown) | undefined {
  // Spelled out, because a loop over the keys makes every one of them a slow lookup.
  let method = members.onDispose;
  if (typeof method !== 'function') method = members[asyncDispose];
  if (typeof method !== 'function') method = members[syncDispose];
  if (typeof method !== 'function') method = members.dispose;
  if (typeof method !== 'function') method = members.close;
  if (typeof method !== 'function') return undefined;
  const wrapper = members[disposeBy];
  return () =>
    (typeof wrapper === 'function' ? wrapper.call(instance, method) : method.call(instance)) as unknown;
}

/**
 * Makes the frame's scope the owner of an instance, unless it has one. Without `run` the instance is only
 * marked as met, so that a factory that passes it on does not take it for its own product.
 */
export function takeOwnership(
  frame: Frame,
  instance: unknown,
  earlier: Claim | undefined,
  run: (() => unknown) | undefined,
): Cleanup | undefined {
  const claim = earlier ?? { owner: undefined };
  if (!earlier && isObject(instance)) addClaim(instance, claim);
  return run && !claim.owner ? addCleanup(frame, run, claim) : undefined;
}

/** Queues a step of closing. After the scope has closed it runs at once. */
export function addCleanup(frame: Frame, run: () => unknown, claim?: Claim): Cleanup {
  const isByProduct = !frame.slot && currentFrame?.slot && currentFrame.scope === frame.scope;
  const cleanup = { frame, run, claim, maker: isByProduct ? currentFrame : undefined };
  if (claim) claim.owner = cleanup;
  return queue(cleanup);
}

/** Queues a step that stands for other steps, such as those of another scope. */
export const addGroup = (frame: Frame, run: () => Errors): Cleanup => queue({ frame, run, isGroup: true });

function queue(cleanup: Cleanup): Cleanup {
  const { scope } = cleanup.frame;
  if (scope.closed) void runCleanup(cleanup, scope.report);
  else scope.cleanups.push(cleanup);
  return cleanup;
}

/** Takes a step off its scope's list, which gives up the claim. Returns whether it was still to run. */
export function dropCleanup(cleanup: Cleanup): boolean {
  if (!remove(cleanup.frame.scope.cleanups, cleanup)) return false;
  if (cleanup.claim) cleanup.claim.owner = undefined;
  return true;
}

/** Runs steps from the end of a list, one at a time. The list is live: a disposer may make or remove instances. */
export function drain(cleanups: Cleanup[], onError: Reporter, done: () => void): void {
  for (let cleanup; (cleanup = cleanups.pop());) {
    const running = runCleanup(cleanup, onError);
    if (running) return void running.then(drain.bind(undefined, cleanups, onError, done));
  }
  done();
}

/** Runs one step. It never throws, and returns a promise only if there is something to wait for. */
export function runCleanup({ frame, run, claim, isGroup }: Cleanup, onError: Reporter): Promise<void> | void {
  if (isGroup) return passOn(run() as Errors, onError);
  feed.emit?.('disposing', frame);
  try {
    const result = within(frame, run);
    if (isThenable(result)) return awaitInTime(result, frame, onError);
  } catch (error) {
    onError(error);
  } finally {
    if (claim) claim.owner = undefined;
  }
  feed.emit?.('disposed', frame);
}

const passOn = (errors: Errors, onError: Reporter): Promise<void> | void =>
  isThenable(errors) ? errors.then((all) => passOn(all, onError)) : errors.forEach((error) => onError(error));

function awaitInTime(result: PromiseLike<unknown>, frame: Frame, onError: Reporter): Promise<void> {
  const { disposeTimeout = 5000 } = frame.scope.settings;
  return new Promise((resolve) => {
    const giveUp = () => {
      const what = `${nameOf(frame)} in scope ${frame.scope.name} did not close within ${disposeTimeout} ms.`;
      onError(
        new ScopewayError('dispose-timeout', what + advice(' Make it settle, or raise disposeTimeout.')),
      );
      onError = frame.scope.report;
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
