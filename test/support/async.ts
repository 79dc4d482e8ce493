/** A promise that the test settles itself. */
export function deferred<T = void>() {
  let resolve!: (value: T | PromiseLike<T>) => void;
  let reject!: (reason?: unknown) => void;
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** Lets every queued microtask run. */
export function flush() {
  return new Promise<void>((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** What `action` throws or rejects with. Fails if it succeeds. */
export async function errorOf(action: Promise<unknown> | (() => unknown)): Promise<any> {
  try {
    await (typeof action === 'function' ? action() : action);
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but there was none.');
}

/** What reaches the global `reportError` while `action` runs. */
export async function reportedDuring(action: () => unknown): Promise<any[]> {
  const reported: unknown[] = [];
  const original = globalThis.reportError;
  globalThis.reportError = (error) => void reported.push(error);
  try {
    await action();
    await flush();
  } finally {
    globalThis.reportError = original;
  }
  return reported;
}
