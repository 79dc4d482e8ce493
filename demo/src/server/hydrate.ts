// The browser's entry for a page that handler.ts drew, in place of main.ts.
import { hydrate } from 'scopeway/hydrate';
import { Bind, preloadRoutes, routeForms, token, viewTransitions } from 'scopeway';
import 'scopeway/devtools';
import { AuthCubit } from '../account/auth-cubit.js';
import { appBindings } from '../app/bindings.js';
import { options } from '../app/options.js';
import { reloadOnStaleCode } from '../app/stale-code.js';
import { dataOverHttp } from '../network/data-over-http.js';
import { framedRoutes } from './routes.js';

/** The first navigation waits for the root's async singletons, so a reloaded page passes the guards that it passed before. */
const restoredSession = Bind.singletonAsync(token<void>('RestoredSession'), (scope) =>
  scope.get(AuthCubit).restore().catch(reportError),
);

const router = await hydrate({
  ...options,
  routes: framedRoutes,
  bindings: [appBindings, dataOverHttp, restoredSession],
  observers: [viewTransitions()],
});
preloadRoutes(router);
routeForms(router);
reloadOnStaleCode(router);

const inspector = document.createElement('scope-inspector');
inspector.dock = 'right';
document.querySelector('route-shell')?.append(inspector);
