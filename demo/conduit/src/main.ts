import { html, render } from 'lit';
import {
  Bind,
  createRouter,
  preloadRoutes,
  withAppScopes,
  withErrorViews,
  withFocus,
  withNotFound,
  withParallelLoading,
  withPendingViews,
  withProps,
  withQueryUpdates,
  withReload,
  withScroll,
  withUnsavedWork,
} from 'scopeway/core';
import { ApiUrl } from './api/http.js';
import './app/app-frame.js';
import { appBindings } from './app/bindings.js';
import { exposeDebugInterface } from './app/debug.js';
import { routes } from './app/routes.js';
import { errorView, notFoundView, pendingView } from './ui/views.js';

declare global {
  interface ImportMetaEnv {
    /** The address of a RealWorld backend, up to and including `/api`. */
    readonly CONDUIT_API?: string;
  }
}

const router = createRouter({
  base: import.meta.env.BASE_URL,
  routes,
  bindings: [appBindings, Bind.value(ApiUrl, import.meta.env.CONDUIT_API || '/api')],
  strictGuards: true,
  loading: 'parallel',
  pending: pendingView,
  error: errorView(),
  notFound: notFoundView('page'),
  // The user has been told by then. This is where an app would tell its monitoring.
  onError: (error) => console.warn(error),
  features: [
    withAppScopes(),
    withErrorViews(),
    withFocus(),
    withNotFound(),
    withParallelLoading(),
    withPendingViews(),
    withProps(),
    withQueryUpdates(),
    withReload(),
    withScroll(),
    withUnsavedWork(),
  ],
});
preloadRoutes(router);
exposeDebugInterface(router);

render(html`<route-shell .router=${router}><app-frame></app-frame></route-shell>`, document.body);
