import type { Feature } from '../navigation/feature.js';
import { STOP } from '../navigation/transaction.js';
import { ANY, FUNCTION } from '../table/validation.js';

declare module '../tree/entry.js' {
  interface Entry {
    /** @internal Its page routes the wildcard itself, with a nested `Routes`, so a new tail does not replace it. */
    routesItsTail?: boolean;
  }
}

/** Installs `URLPattern` as a global, where the platform has none. */
async function loadPolyfill(): Promise<void> {
  const polyfill = await import('urlpattern-polyfill');
  globalThis.URLPattern ??= polyfill.URLPattern as never;
}

/** The half of `withLitRoutes` that needs no DOM: the fields of a `RouteConfig`, and keeping a page that has `Routes`. */
export const withRouteConfigs = (): Feature => ({
  name: 'withLitRoutes',
  fields: { pattern: ANY, enter: FUNCTION },
  setUp: () => ({
    reuses: ({ routesItsTail, node, activatedRoute }, { params, tailParam }) =>
      routesItsTail &&
      node.ownParams.every(
        (name) => name === tailParam || /^\d/.test(name) || params[name] === activatedRoute.params[name],
      ),

    // A page under a wildcard may hold a nested Routes, which needs the global. Others do well without it.
    matched: (_, { candidate }) =>
      candidate.tail !== undefined && !globalThis.URLPattern && globalThis.document
        ? loadPolyfill().catch(() => {})
        : undefined,

    admit: (navigation, node, scope) =>
      node.route.enter &&
      navigation
        .step('canActivate', node, scope, () => node.route.enter?.(navigation.to.params))
        .then((answer) => answer === false && Promise.reject(STOP)),
  }),
});
