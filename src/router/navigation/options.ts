import type { Bindings } from '../../di/binding.js';
import type { Locator } from '../../di/locator.js';
import type { Scope, ScopeSettings } from '../../di/scope.js';
import type { MemoryHistory } from '../history/history.js';
import type { Feature } from './feature.js';
import type { NavigationObserver } from './navigation.js';
import type { Route } from '../table/route.js';
import type { UrlOptions } from '../history/url.js';

/**
 * Options of `createRouter`. `canActivate` guards every navigation, ahead of the routes' own guards; `pending`,
 * `error` and `notFound` apply where no route has one. The scope settings go to the root scope, unless `locator` is given.
 */
export interface RouterOptions<Routes extends readonly Route[] = readonly Route[]>
  extends Pick<Route, 'canActivate' | 'pending' | 'error' | 'notFound'>, ScopeSettings {
  routes: Routes;
  /** For `createRouter` of `scopeway/core`: what to add to the core. That of `scopeway` has every feature. */
  features?: readonly Feature[];
  /** Only `true` passes a guard, so that `user?.isAdmin` refuses a user who is not signed in. */
  strictGuards?: boolean;
  /** `'parallel'` fetches the code and data of nested routes at once. Defaults to `'sequential'`. */
  loading?: 'sequential' | 'parallel';
  /** The app's own bindings, in the root scope. */
  bindings?: Bindings;
  /** Defaults to `'browser'`. */
  history?: 'browser' | 'hash' | MemoryHistory;
  /** The path under which the app lives. Defaults to that of `<base href>`, else to `/`. */
  base?: string;
  /** Scrolls to the top or to the hash on a new page, and back to where it was on return. Defaults to true. */
  scroll?: boolean;
  /** Moves focus to a new page and announces its title. Defaults to true. */
  focus?: boolean;
  observers?: readonly NavigationObserver[];
  /** Gets the errors of failed navigations, and those of its scopes that no caller awaits. Defaults to `reportError`. */
  onError?: (error: unknown) => void;
  /** Hangs the routes from this locator, in place of one of the router's own. */
  locator?: Locator;
  /** Opens the router's root scope below this one. The router closes with it. */
  parent?: Scope;
  /** How many `keepAlive` routes may be parked before the least recently shown one closes. Defaults to 10. */
  maxParked?: number;
  /** Milliseconds before a `pending` view appears. Defaults to 200. */
  pendingDelay?: number;
  /** Milliseconds that a `pending` view stays once it has appeared, so that it does not flash. Defaults to 300. */
  pendingMinimum?: number;
}

/** Options of `href`. */
export interface HrefOptions extends UrlOptions {
  /** If the URL is that of a parked `keepAlive` route, goes to where that route was left. */
  resume?: boolean;
}

/** Options of `navigate`. */
export interface NavigateOptions extends HrefOptions {
  /** Replaces the current history entry, and the top page of a stack. */
  replace?: boolean;
  /** Kept with the history entry, and given back as the location's `state`. */
  state?: unknown;
  /** `false` scrolls nothing, and `true` scrolls for a new query too. Overrules the routes' `scroll`, and the router's. */
  scroll?: boolean;
  /** `false` leaves the focus where it is, and `true` moves it for a new query too. Overrules the routes' `focus`, and the router's. */
  focus?: boolean;
}

/** Options of `reload`. */
export interface ReloadOptions {
  /** Asks `canMatch` and `canActivate` again. */
  guards?: boolean;
  /** Makes new scopes and elements. */
  fresh?: boolean;
}

/** Options of `updateQuery`. */
export type UpdateQueryOptions = Omit<NavigateOptions, keyof HrefOptions | 'state'>;

/** Options of `addRoutes`. */
export interface AddRoutesOptions {
  /** The module to add them to: its route object, its `name` or its full path pattern. Defaults to the top. */
  parent?: Route | string;
}
