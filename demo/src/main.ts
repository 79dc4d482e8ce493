import { html, render } from 'lit';
import { createRouter, preloadRoutes, routeForms, viewTransitions } from 'scopeway';
// The demo ships its inspector. docs/deployment.md shows how an app keeps it out of production.
import 'scopeway/devtools';
import { AuthCubit } from './account/auth-cubit.js';
import './app/app-frame.js';
import { appBindings } from './app/bindings.js';
import { options } from './app/options.js';
import { routes } from './app/routes.js';
import { reloadOnStaleCode } from './app/stale-code.js';
import { dataOverHttp } from './network/data-over-http.js';

const router = createRouter({
  ...options,
  routes,
  bindings: [appBindings, dataOverHttp],
  observers: [viewTransitions()],
});
preloadRoutes(router);
routeForms(router);
reloadOnStaleCode(router);

// Before the first navigation, so that a reloaded page passes the guards that it passed before.
await router.scope.get(AuthCubit).restore().catch(reportError);

render(
  html`<route-shell .router=${router}>
    <app-frame></app-frame>
    <scope-inspector dock="right"></scope-inspector>
  </route-shell>`,
  document.body,
);
