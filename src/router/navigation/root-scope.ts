import { Bind, toBindings } from '../../di/bind.js';
import type { Token } from '../../di/token.js';
import type { RouterCore } from './core.js';

/** Puts `values` and the app's bindings in the root scope, whose end calls `close`. Returns the function that undoes it. */
export function bindRoot(core: RouterCore, values: [Token, object][], close: () => Promise<void>) {
  const { rootScope: root, options } = core;
  const own = values.map(([token, value]) => Bind.value(token, value, { ifPresent: 'replace' }));
  let bindings;
  try {
    bindings = toBindings(options.bindings ?? []);
    root.register(own, bindings);
  } catch (error) {
    if (!options.locator) void root.dispose();
    throw error;
  }

  // Whoever closed the root scope gets its errors.
  const onAbort = () => void close().catch(() => {});
  // A request closes its router itself, and is spared the cost of a signal.
  const signal = root.isRequest ? undefined : root.signal;
  signal?.addEventListener('abort', onAbort);
  const release = core.ask(({ bound }) => bound?.(bindings, values));

  return (): Promise<void> => {
    signal?.removeEventListener('abort', onAbort);
    return release?.() ?? root.dispose();
  };
}
