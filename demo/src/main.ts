import { html, render } from 'lit';
import { Bind, createRouter, preloadRoutes, routeForms, viewTransitions } from 'scopeway';
// The demo ships its inspector. docs/deployment.md shows how an app keeps it out of production.
import 'scopeway/devtools';
import { AuthCubit } from './account/auth-cubit.js';
import './app/app-frame.js';
import { appBindings } from './app/bindings.js';
import { ErrorView } from './app/error-view.js';
import { PendingView } from './app/pending-view.js';
import { routes } from './app/routes.js';
import { reloadOnStaleCode } from './app/stale-code.js';
import { DataUrl } from './network/api.js';

const base = import.meta.env.BASE_URL;

const router = createRouter({
  base,
  routes,
  bindings: [appBindings, Bind.value(DataUrl, `${base}data/`)],
  strictGuards: true,
  loading: 'parallel',
  pending: PendingView,
  error: ErrorView,
  observers: [viewTransitions()],
  // The error view has told the user. This is where an app would tell its monitoring.
  onError: (error) => console.warn(error),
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
