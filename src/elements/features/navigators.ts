import { DEVELOPMENT } from '../../di/development.js';
import type { Feature } from '../../router/navigation/feature.js';
import { followLinks } from '../../router/navigation/links.js';
import type { Router } from '../../router/router.js';
import { expectOutlets } from '../blank-page.js';
import { extensions } from '../extensions.js';
import type { Place } from '../place.js';
import { ownRouter } from './own-router.js';

/** `<route-outlet initial-route>`: a navigator of its own over the app's routes. */
export function withNavigators(): Feature {
  extensions.makeNavigator = makeNavigator;
  return { name: 'withNavigators' };
}

function makeNavigator(outlet: HTMLElement, around: Place, initialRoute: string): Router<string> {
  const { options, table } = (around.router as Router).core;
  const { history, bindings, locator, parent, observers, base, ...inherited } = options;
  const navigator = ownRouter(around, inherited, initialRoute, table);
  const { core, scope } = navigator;
  scope.signal.addEventListener('abort', followLinks(core, outlet));
  if (DEVELOPMENT) expectOutlets(navigator);
  void navigator.start();
  return navigator;
}
