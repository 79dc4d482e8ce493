import type { Binding } from '../../di/binding.js';
import type { Scope } from '../../di/scope.js';
import type { Token } from '../../di/token.js';
import type { Addresses, AppUrl } from '../history/url.js';
import type { Candidate } from '../table/candidate.js';
import type { View } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Rules } from '../table/validation.js';
import type { Entry } from '../tree/entry.js';
import type { Content } from '../tree/route-tree.js';
import type { Mounted } from '../tree/view.js';
import type { RouterCore } from './core.js';
import type { Run } from './enter.js';
import type { NavigationObserver } from './navigation.js';
import type { HrefOptions } from './options.js';
import type { Departure, Plan } from './plan.js';
import type { Transaction } from './transaction.js';

/** A part of the router that an app asks for by name: what `withScroll()` and its relatives return. */
export interface Feature {
  /** The name of the function that made it. Of two with one name, a router takes the later. */
  readonly name: string;
  /** @internal The route fields that it gives a meaning. */
  readonly fields?: Rules;
  /** @internal The router options that it gives a meaning. */
  readonly options?: Rules;
  /** @internal The options of `navigate` and `href` that it gives a meaning. */
  readonly linkOptions?: Rules;
  /** @internal Changes how the app's URLs are spelt in the browser. */
  readonly spell?: (addresses: Addresses, history: unknown) => Addresses;
  /** @internal Called once for each router, so this is where its state lives. It calls `core.offer` here. */
  readonly setUp?: (core: RouterCore) => Points | void;
}

/**
 * Where a feature plugs into the core, in the order in which a navigation gets there. It hears what any
 * observer hears, too. Unlike an observer's, an error thrown at one of these points fails the navigation.
 */
export interface Points extends NavigationObserver {
  /** The root scope has the app's bindings and the router's own values. Returns what to do in place of closing it. */
  bound?: (bindings: readonly Binding[], values: readonly [Token, object][]) => () => Promise<void>;
  /** The router has started in a document. `signal` ends it. An observer that is returned follows the titles. */
  attach?: (signal: AbortSignal) => NavigationObserver | void;
  /** Sends a link elsewhere. */
  reroute?: (url: AppUrl, options: HrefOptions) => AppUrl | undefined;

  /** Where the navigation sets out from, if not simply the active routes. */
  depart?: (navigation: Transaction, nodes: readonly RouteNode[]) => Departure;
  /** Keeps an entry although its parameters change. */
  reuses?: (entry: Entry, candidate: Candidate) => boolean | undefined;
  /** Asked before a route's `canMatch`. `false` passes over the route. */
  accept?: (navigation: Transaction, node: RouteNode, scope: Scope) => Promise<boolean> | undefined;
  /** Routes to try once all that fit the URL have declined. */
  fallBack?: (path: string, navigation?: Transaction) => Candidate[];
  /** A route has been chosen. Called again after each lazy route on the way has been fetched. */
  chosen?: (navigation: Transaction, plan: Plan) => void;
  /** The route is final, and all its code is there. */
  matched?: (navigation: Transaction, plan: Plan) => Promise<unknown> | undefined;
  /** Keeps an entry alive, out of sight, when the navigation leaves it. */
  parks?: (entry: Entry, plan: Plan) => boolean | undefined;
  /** A `canDeactivate` guard is taking its time. */
  awaiting?: (navigation: Transaction, answer: PromiseLike<unknown>) => void;
  /** Enters routes in another way than one after the other. */
  enter?: (navigation: Transaction, plan: Plan, count: number) => Promise<void>;
  /** Asked after a route's `canActivate`. It throws `STOP` to refuse. */
  admit?: (navigation: Transaction, node: RouteNode, scope: Scope) => Promise<unknown> | undefined;
  /** A route's guards, or the router's, have allowed. */
  allowed?: (navigation: Transaction) => void;
  /** Runs the resolvers of an entry that stays, and of those below it, again. */
  outdates?: (entry: Entry, navigation: Transaction) => boolean | undefined;
  /** Gives the function to call in place of `ask`, which calls a resolver. */
  carry?: (run: Run, ask: () => unknown) => (() => unknown) | undefined;
  /** Makes a view in another way than `mount`. It runs in the entry's scope. */
  adopt?: (entry: Entry, outlet: string, view: View) => Mounted | undefined;
  /** A component has been constructed, and its `onInit` is next. */
  created?: (entry: Entry, element: object) => void;
  /** Everything is ready. The observers' `beforeCommit` is next. */
  prepared?: (navigation: Transaction) => Promise<unknown> | undefined;
  /** The entries have their new statuses, and the outlets are next. Returns further entries to close. */
  committed?: (navigation: Transaction, plan: Plan) => Entry[] | void;

  /** What an outlet with a name holds. */
  namedContent?: (host: Entry, name: string) => Content[];
  /** A view is about to be hidden, or shown again. Features that hide views share one function. */
  setHidden?: (node: HTMLElement, isHidden: boolean) => void;
  /** Explains a failed navigation. Returns whether it did. */
  showError?: (navigation: Transaction, error: unknown, retry: () => void) => boolean;
  /** The first render of an entry's view in that outlet has thrown. */
  broken?: (entry: Entry, outlet: string, error: unknown) => void;
  /** Every route is about to close, outside any navigation. */
  reset?: () => void;
}
