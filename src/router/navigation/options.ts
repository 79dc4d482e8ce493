import type { Bindings } from '../../di/binding.js';
import type { Locator } from '../../di/locator.js';
import type { Scope, ScopeSettings } from '../../di/scope.js';
import type { MemoryHistory } from '../history/history.js';
import type { NavigationObserver } from './navigation.js';
import type { Route } from '../table/route.js';
import type { UrlOptions } from '../history/url.js';

/**
 * Options of `createRouter`. `canActivate` guards every navigation, ahead of the routes' own guards; `pending`
 * and `error` apply where no route has one. The scope settings go to the root scope, unless `locator` is given.
 */
export interface RouterOptions<Routes extends readonly Route[] = readonly Route[]>
  extends Pick<Route, 'canActivate' | 'pending' | 'error'>, ScopeSettings {
  routes: Routes;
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
  /** Gets the errors of failed navigations, and of closing routes. Defaults to `reportError`. */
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
}
