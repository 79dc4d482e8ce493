import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';

declare module '../../di/errors.js' {
  interface ErrorCodes {
    'missing-feature': true;
  }
}

/** All that the core knows of the features: which import gives a field, option, method or attribute its meaning. */
const IMPORTS = {
  withAddedRoutes: 'addRoutes',
  withAppScopes: 'locator',
  withErrorViews: 'error',
  withFocus: 'focus',
  withHashHistory: 'hash',
  withHead: 'head',
  withLitRoutes: 'enter pattern Routes',
  withMarkupRoutes: 'route-page',
  withNamedOutlets: 'outlets name',
  withNavigators: 'initial-route',
  withNotFound: 'notFound',
  withParallelLoading: 'loading prefetch',
  withParsers: 'parseParams parseQuery',
  withPendingViews: 'pending pendingDelay pendingMinimum',
  withProps: 'props',
  withQueryUpdates: 'updateQuery',
  withReload: 'reload reloadOn',
  withScroll: 'scroll',
  withShellRouters: '.routes',
  withStacks: 'push pop popUntil replaceStack canPop',
  withTabs: 'keepAlive maxParked resume evict',
  withUnsavedWork: 'hasUnsavedWork',
};

/** Kept, because each option of each navigation is looked up. */
let byName: Map<string, string> | undefined;

export const importFor = (name: string): string | undefined =>
  (byName ??= new Map(
    Object.entries(IMPORTS).flatMap(([feature, names]) =>
      names.split(' ').map((each) => [each, feature] as const),
    ),
  )).get(name);

export function failMissingFeature(name: string, what = name): never {
  fail(
    'missing-feature',
    `${what} needs ${importFor(name)}().`,
    advice("Import it from 'scopeway/core', and add it to the router's features."),
  );
}
