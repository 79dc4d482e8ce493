import type { Feature } from '../../router/navigation/feature.js';
import type { Router } from '../../router/router.js';
import type { Route } from '../../router/table/route.js';
import { extensions } from '../extensions.js';
import type { Place } from '../place.js';
import type { RouteShell } from '../route-shell.js';
import { ownRouter } from './own-router.js';

/** `<route-shell .routes>`: a shell that makes its own router. */
export function withShellRouters(): Feature {
  extensions.makeRouter = makeRouter;
  return { name: 'withShellRouters' };
}

function makeRouter(shell: RouteShell, around: Place | undefined, routes: readonly Route[]): Router<string> {
  const [history, base] = ['history', 'base'].map((name) => shell.getAttribute(name) ?? undefined);
  const options = { history: history as 'hash', ...(base && { base }), ...shell.options };
  return ownRouter(
    around,
    { ...options, routes, bindings: shell.bindings },
    shell.getAttribute('initial-route'),
  );
}
