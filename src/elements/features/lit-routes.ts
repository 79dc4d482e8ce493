import type { RoutesConnectedEvent } from '@lit-labs/router/routes.js';
import { withRouteConfigs } from '../../router/features/route-configs.js';
import type { RouterCore } from '../../router/navigation/core.js';
import type { Feature } from '../../router/navigation/feature.js';
import { extensions } from '../extensions.js';
import type { Shown } from '../route-outlet.js';
import { TailRoutes } from './tail-routes.js';

/** What `@lit-labs/router` has: nested `Routes` under a route's tail, and the route fields `pattern` and `enter`. */
export function withLitRoutes(): Feature {
  extensions.adoptRoutes = adoptRoutes;
  return withRouteConfigs();
}

const hosts = /* @__PURE__ */ new WeakMap<Shown, TailRoutes>();

function adoptRoutes(event: Event, shown: Shown, core: RouterCore): void {
  const { entry } = shown;
  const routes = hosts.get(shown) ?? new TailRoutes(core.onError);
  hosts.set(shown, routes);
  event.stopImmediatePropagation();
  entry.routesItsTail = true;
  shown.onSync = () => {
    if (entry.tail !== undefined) routes.show(entry.tail, core.addresses.toHref(entry.activatedRoute.path));
  };
  shown.onSync();
  routes.adopt(event as RoutesConnectedEvent);
}
