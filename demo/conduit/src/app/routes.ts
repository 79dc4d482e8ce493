import type { PathsOf, Route } from 'scopeway/core';
import { article, profile } from '../api/queries.js';
import { signedIn, signedOut } from '../auth/guards.js';
import { homeRoute } from '../feed/routes.js';
import { pageTitle } from '../ui/parts.js';
import { errorView, notFoundView } from '../ui/views.js';

const loadAuthPage = () => import('../auth/auth-page.js');

// Only the home page is in the first download. Guards stand beside `load`, so that they run before it, and
// `prefetch` fetches a page's data beside its code, or as soon as a link to it is hovered.
export const routes = [
  homeRoute,
  {
    path: 'article/:slug',
    load: () => import('../article/route.js'),
    prefetch: article,
    error: errorView('article-page'),
    notFound: notFoundView('article', 'article-page'),
  },
  {
    path: 'profile/:username',
    load: () => import('../profile/route.js'),
    prefetch: profile,
    error: errorView('profile-page'),
    notFound: notFoundView('profile', 'profile-page'),
  },
  { path: 'editor', canActivate: signedIn, load: () => import('../editor/routes.js') },
  {
    path: 'settings',
    title: pageTitle('Settings'),
    canActivate: signedIn,
    load: () => import('../settings/settings-page.js'),
  },
  { path: 'login', title: pageTitle('Sign in'), canActivate: signedOut, load: loadAuthPage, preload: true },
  {
    path: 'register',
    title: pageTitle('Sign up'),
    data: { isNew: true },
    canActivate: signedOut,
    load: loadAuthPage,
    preload: true,
  },
] as const satisfies readonly Route[];

// From here on, a link to a path that is not in the table, lazy parts included, does not compile.
declare module 'scopeway/router' {
  interface Register {
    paths: PathsOf<typeof routes>;
  }
}
