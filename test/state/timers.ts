import { flush } from '../support/async.js';

/** Runs `action` with timers that fire only when it says so. */
export async function withTimers(action: (timers: { delays: number[]; fire(): Promise<void> }) => unknown) {
  const { setTimeout, clearTimeout } = globalThis;
  const pending = new Map<object, { callback: () => void; delay: number }>();
  Object.assign(globalThis, {
    setTimeout(callback, delay) {
      const id = {};
      pending.set(id, { callback, delay });
      return id;
    },
    clearTimeout: (id) => pending.delete(id) || clearTimeout(id),
  });
  try {
    await action({
      get delays() {
        return [...pending.values()].map(({ delay }) => delay);
      },
      fire() {
        const due = [...pending.values()];
        pending.clear();
        for (const { callback } of due) callback();
        return flush();
      },
    });
  } finally {
    Object.assign(globalThis, { setTimeout, clearTimeout });
  }
}
