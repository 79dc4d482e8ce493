import type { NavigationTrigger } from '../../table/route.js';
import type { Entry } from '../../tree/entry.js';

/** What has come on the screen, compared with what was there. */
export type ArrivalKind =
  /** The router's first view. */
  | 'first'
  /** Another page, the same one with other parameters, or an `error` view. */
  | 'new'
  /** A parked or covered page, as it was left. */
  | 'resumed'
  /** The same page, where the user asked for a hash or for the top. */
  | 'jump'
  /** The same page, back from behind a `pending` or `error` view. */
  | 'uncovered'
  /** The same URL in new elements, after a reload. */
  | 'redrawn'
  /** The same page and the same place in it: only the query or the history entry may differ. */
  | 'same';

/** A view that has come on the screen, and all that scroll and focus need to know of it. */
export interface Arrival {
  readonly kind: ArrivalKind;
  /** The innermost active route. */
  readonly page: Entry;
  /** The innermost view in a main outlet. */
  readonly node?: HTMLElement;
  /** The hash to take the user to. One that merely stays in the URL does not count. */
  readonly hash?: string;
  /** What `hash` points at, revealed already. */
  readonly target?: HTMLElement;
  /** What to tell screen readers. */
  readonly title?: string;
  /** Of the history entry that the view belongs to. An `error` view has none. */
  readonly historyKey?: string;
  /** How the user came. */
  readonly trigger?: NavigationTrigger;
  readonly direction?: 'forward' | 'back';
}

/**
 * When a page is told that it may go: as a navigation starts, before a `pending` or `error` view covers it, at the last
 * moment before it is left, or just after that, when the browser has jumped to a hash by itself.
 */
export type Moment = 'start' | 'cover' | 'leave' | 'jumped';

/** Looks after something that has to follow the page: scroll or focus. */
export interface PageKeeper {
  leave(page: Entry, moment: Moment): void;
  /** Without `isWanted`, the navigation, the route or the router has said `false`. */
  arrive(arrival: Arrival, isWanted: boolean): void;
}
