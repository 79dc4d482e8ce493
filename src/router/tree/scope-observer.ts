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
    entry.scope = (entry.parent as Entry).scope.child({
      name: entry.route.name ?? entry.pattern,
      bindings: [Bind.value(ActivatedRoute, entry.activatedRoute), entry.node.bindings],
      onError: this.#onError,
    });
  }

  didPop({ scope }: EnteredRoute): void {
    this.#onClosing(scope.dispose());
  }
}
