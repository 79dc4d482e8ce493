import { Locator } from '../../di/locator.js';
import { stackOn } from '../../di/scope-stack.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import { restart } from '../navigation/pipeline.js';
import { ANY } from '../table/validation.js';

/** Keeps the routes hanging from the top of the locator's stack. */
function followLocator(core: RouterCore): Points {
  const { options, tree, rootScope: root } = core;
  const locator = (core.locator = options.locator ?? new Locator({ scopeStack: stackOn(root) }));
  tree.root.scope = locator.established;

  return {
    bound(bindings, values) {
      const unsubscribe = locator.onScopeChange(({ type }) => {
        if (core.isClosed) return;
        tree.root.scope = locator.established;
        restart(core);
        // Nothing may go on showing what a popped scope made, however long its successor takes to enter.
        if (type === 'pop') core.closeAll();
        else core.evict(tree.root.descendants().filter(({ status }) => status === 'parked'));
      });

      return async () => {
        unsubscribe();
        if (!options.locator || root.disposed) return root.dispose();
        for (const { token, name } of bindings.toReversed()) {
          if (root.has(token, { name })) await root.unregister(token, { name });
        }
        // Another router may have taken the locator over since.
        for (const [, value] of values) if (root.has(value)) await root.unregister(value);
      };
    },
  };
}

/** `router.locator` and the `locator` option: scopes above all routes, such as one for each sign-in. */
export const withAppScopes = (): Feature => ({
  name: 'withAppScopes',
  options: { locator: ANY },
  setUp: followLocator,
});
