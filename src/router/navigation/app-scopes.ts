import { Bind, toBindings } from '../../di/bind.js';
import type { Token } from '../../di/token.js';
import type { RouterCore } from './core.js';
import { restart } from './pipeline.js';

/**
 * Puts the app's bindings, and `values`, in the locator's root, and keeps the routes hanging from its top.
 * Returns the function that undoes it.
 */
export function attachLocator(core: RouterCore, values: [Token, object][], close: () => Promise<void>) {
  const { locator, options, tree } = core;
  const { root } = locator;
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
  const unsubscribe = locator.onScopeChange(({ type }) => {
    if (core.isClosed) return;
    tree.root.scope = locator.established;
    restart(core);
    // Nothing may go on showing what a popped scope made, however long its successor takes to enter.
    if (type === 'pop') core.closeAll();
    else core.evict(tree.root.descendants().filter(({ status }) => status === 'parked'));
  });

  return async (): Promise<void> => {
    signal?.removeEventListener('abort', onAbort);
    unsubscribe();
    if (!options.locator || root.disposed) return root.dispose();
    for (const { token, name } of bindings.reverse()) {
      if (root.has(token, { name })) await root.unregister(token, { name });
    }
    // Another router may have taken the locator over since.
    for (const [, value] of values) if (root.has(value)) await root.unregister(value);
  };
}
