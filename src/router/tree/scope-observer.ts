import { Bind } from '../../di/bind.js';
import { fail } from '../../di/errors.js';
import type { ScopeSettings } from '../../di/options.js';
import { ActivatedRoute } from './activated-route.js';
import type { EnteredRoute, Entry } from './entry.js';
import type { NavigationObserver } from '../navigation/navigation.js';

/** The first observer of every router: it opens a route's scope when the route is pushed, and closes it on pop. */
export class ScopeObserver implements NavigationObserver {
  #onClosing: (disposal: Promise<void>) => void;
  #onError: ScopeSettings['onError'];

  /** Not public: each router has its own. */
  constructor(notPublic: never);
  /** @internal */
  constructor(onClosing: (disposal: Promise<void>) => void, onError: ScopeSettings['onError']);
  constructor(onClosing: (disposal: Promise<void>) => void, onError?: ScopeSettings['onError']) {
    this.#onError = onError;
    this.#onClosing = onClosing ?? fail('invalid-argument', 'Every router has its ScopeObserver. Add none.');
  }

  didPush(route: EnteredRoute): void {
    const entry = route as Entry;
    const { node, pattern } = entry;
    const { scope: above, node: parent } = entry.parent as Entry;
    // A route that adds nothing to the path would have its parent's name.
    const name =
      parent.chain.length && parent.pattern === pattern && !parent.route.name
        ? `${above.name} (${node.children.length ? 'pathless' : 'index'})`
        : pattern;
    entry.scope = above.child({
      name: node.route.name ?? name,
      bindings: [Bind.value(ActivatedRoute, entry.activatedRoute), node.bindings],
      onError: this.#onError,
    });
  }

  didPop({ scope }: EnteredRoute): void {
    this.#onClosing(scope.dispose());
  }
}
