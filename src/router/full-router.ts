import * as features from './features/index.js';
import { withRouteConfigs } from './features/route-configs.js';
import type { Feature } from './navigation/feature.js';
import type { RouterOptions } from './navigation/options.js';
import { Router } from './router.js';
import type { RouterPaths } from './table/paths.js';
import type { Route } from './table/route.js';

export const allFeatures = (): Feature[] => [
  features.withScroll(),
  features.withFocus(),
  features.withAddedRoutes(),
  features.withAppScopes(),
  features.withErrorViews(),
  features.withHashHistory(),
  features.withHead(),
  features.withNamedOutlets(),
  features.withNotFound(),
  features.withParallelLoading(),
  features.withParsers(),
  features.withPendingViews(),
  features.withProps(),
  features.withQueryUpdates(),
  features.withReload(),
  features.withStacks(),
  features.withTabs(),
  features.withUnsavedWork(),
  withRouteConfigs(),
];

/** Makes a router with every feature. It does nothing until `start`, which `<route-shell>` calls. Throws `invalid-route`. */
export function createRouter<const Routes extends readonly Route[]>(
  options: RouterOptions<Routes>,
): Router<RouterPaths<Routes>> {
  return new Router({ ...options, features: allFeatures().concat(options?.features ?? []) });
}
