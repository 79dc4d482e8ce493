import { checkToken } from '../../di/bind.js';
import { startupSlots } from '../../di/readiness.js';
import { type Slot, lineage } from '../../di/records.js';
import { failMissing } from '../../di/registry.js';
import type { NameOption, Scope } from '../../di/scope.js';
import type { Token } from '../../di/token.js';
import { Listeners } from '../../state/listeners.js';
import type { Watchable } from '../../state/watchable.js';
import type { ScopedSource } from './sources.js';

/** Whether one binding is ready, or all are. */
export interface Readiness {
  readonly status: 'waiting' | 'ready' | 'error';
  /** The failure, or a `ready-timeout`. */
  readonly error?: unknown;
  /** How many of `total` steps are ready. */
  readonly ready: number;
  readonly total: number;
}

/** Options of {@link readinessOf} and {@link readinessOfAll}. */
export interface ReadinessOptions {
  /** Milliseconds of waiting after which the status is `'error'`, until it is ready after all. */
  timeout?: number;
}

/** What is waited for in one scope. */
interface Goal {
  slots(): Slot[];
  progress(): Pick<Readiness, 'ready' | 'total'>;
  wait(): Promise<unknown>;
}

function watchGoal(scope: Scope, goal: Goal): Watchable<Readiness> {
  const listeners = new Listeners<Readiness>();
  let current: Readiness | undefined;
  let announced: Readiness | undefined;
  let failure: { error: unknown } | undefined;
  let isWaiting = false;
  let stop: (() => void) | undefined;

  function read(): Readiness {
    if (current && scope.disposed) return current;
    const { ready, total } = goal.progress();
    if (ready === total) failure = undefined;
    const failed = goal.slots().find(({ cell }) => cell?.state === 'failed')?.cell ?? failure;
    const status = ready === total ? 'ready' : failed ? 'error' : 'waiting';
    const next = { status, error: failed?.error, ready, total } as const;
    const isSame = Object.entries(next).every(([key, value]) => current?.[key as keyof Readiness] === value);
    return current && isSame ? current : (current = next);
  }

  function update(): void {
    // Waiting is what starts a lazy binding and the timeout.
    if (read().status === 'waiting' && !isWaiting && !scope.disposed) {
      isWaiting = true;
      void goal
        .wait()
        .catch((error: unknown) => (failure = { error }))
        .then(() => {
          isWaiting = false;
          if (listeners.size) update();
        });
    }
    if (announced !== read()) listeners.emit((announced = read()));
  }

  return {
    get value() {
      return read();
    },
    subscribe(listener) {
      if (!listeners.size) {
        announced = read();
        stop = scope.onChange(update);
      }
      const unsubscribe = listeners.add(listener);
      update();
      return () => {
        unsubscribe();
        if (!listeners.size) stop?.();
      };
    },
  };
}

const sources = /* @__PURE__ */ new Map<unknown, Map<string, ScopedSource<Readiness>>>();

/** The same question gives the same source, so that each render finds the subscription of the last. */
function sourceFor(
  subject: unknown,
  options: unknown[],
  goalIn: (scope: Scope) => Goal,
): ScopedSource<Readiness> {
  const key = JSON.stringify(options);
  const known = sources.get(subject) ?? new Map<string, ScopedSource<Readiness>>();
  const watchables = new WeakMap<Scope, Watchable<Readiness>>();
  const source = known.get(key) ?? {
    watchableIn(scope) {
      const watchable = watchables.get(scope) ?? watchGoal(scope, goalIn(scope));
      watchables.set(scope, watchable);
      return watchable;
    },
  };
  sources.set(subject, known.set(key, source));
  return source;
}

/** A source for the readiness of one binding. Watching it starts a lazy one. */
export function readinessOf(
  token: Token,
  { name, timeout }: NameOption & ReadinessOptions = {},
): ScopedSource<Readiness> {
  checkToken(token);
  return sourceFor(token, [name, timeout], (scope) => ({
    slots: () => [scope.registry.locate(scope, token, name) ?? failMissing(scope, token, name)],
    progress: () => ({ ready: Number(scope.isReadySync(token, { name })), total: 1 }),
    wait: () => scope.isReady(token, { name, timeout }),
  }));
}

/** A source for the readiness of the element's scope and all scopes above it. */
export function readinessOfAll({ timeout }: ReadinessOptions = {}): ScopedSource<Readiness> {
  return sourceFor(readinessOfAll, [timeout], (scope) => {
    const sum = (key: 'ready' | 'total') =>
      lineage(scope).reduce((count, each) => count + each.progress[key], 0);
    return {
      slots: () => lineage(scope).flatMap(startupSlots),
      progress: () => ({ ready: sum('ready'), total: sum('total') }),
      wait: () => Promise.all(lineage(scope).map((each) => each.allReady({ timeout: timeout ?? Infinity }))),
    };
  });
}
