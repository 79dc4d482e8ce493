import type { RouterCore } from '../navigation/core.js';
import type { Feature } from '../navigation/feature.js';
import type { NavigationObserver } from '../navigation/navigation.js';
import { FUNCTION } from '../table/validation.js';

/** The route field `hasUnsavedWork`, which has the browser ask before the tab is closed or reloaded. */
export const withUnsavedWork = (): Feature => ({
  name: 'withUnsavedWork',
  fields: { hasUnsavedWork: FUNCTION },
  setUp: (core) => ({ attach: (signal) => guardUnload(core, signal) }),
});

function guardUnload({ tree, onError }: RouterCore, signal: AbortSignal): NavigationObserver {
  const confirmUnload = (event: Event) => {
    for (const { route, scope, element } of tree.root.descendants()) {
      try {
        if (scope.run(() => route.hasUnsavedWork?.(scope, element))) event.preventDefault();
      } catch (error) {
        // There is no telling, so the user is asked.
        event.preventDefault();
        onError(error);
      }
    }
  };
  return {
    // Not sooner: the mere listener keeps a page out of some browsers' back/forward cache.
    didPush({ route }) {
      if ('hasUnsavedWork' in route) addEventListener('beforeunload', confirmUnload, { signal });
    },
  };
}
