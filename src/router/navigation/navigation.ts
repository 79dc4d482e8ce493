import type { EnteredRoute } from '../tree/entry.js';
import type { NavigationTrigger, RouteLocation } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';

/** How a navigation ended. */
export interface NavigationResult {
  readonly status: 'completed' | 'blocked' | 'superseded' | 'failed';
  /** What was thrown, if it failed. */
  readonly error?: unknown;
}

export type { NavigationTrigger };

/** A navigation, as observers and `router.navigation` see it. */
export interface Navigation {
  /** Counts up from 1 in each router. */
  readonly id: number;
  readonly trigger: NavigationTrigger;
  readonly direction: 'forward' | 'back';
  readonly from: RouteLocation | undefined;
  /** Changes with each redirect, and gains `params` and `data` on the way. */
  readonly to: RouteLocation;
  /** Aborted if it is blocked, fails or is overtaken. */
  readonly signal: AbortSignal;
  /** Never rejects. */
  readonly finished: Promise<NavigationResult>;
  /** Called before the commit, keeps the scopes of the routes being left open until `promise` settles. */
  holdLeftRoutes(promise: PromiseLike<unknown>): void;
}

/** A piece of your code that a navigation runs. */
export interface NavigationStep {
  /** `ready` is the wait for async singletons; `create` is a component's constructor or a `render`. */
  readonly name:
    | 'canMatch'
    | 'parse'
    | 'redirectTo'
    | 'load'
    | 'canDeactivate'
    | 'canActivate'
    | 'ready'
    | 'onInit'
    | 'resolve'
    | 'create'
    | 'title';
  /** The full path pattern of its route. */
  readonly pattern: string;
}

/** What a step returned or threw. */
export type StepOutcome = { readonly value: unknown } | { readonly error: unknown };

/** @internal A `prefetch`, or a `deferred` resolver with its key, its watchable and its signal. */
export interface Aside {
  readonly name: 'prefetch' | 'deferred';
  readonly node: RouteNode;
  readonly result: unknown;
  readonly key?: string;
  readonly value?: object;
  readonly signal?: AbortSignal;
}

/** @internal An observer as the router calls it: the inspector also takes the route of a step. */
export interface StepListener {
  onStep?(
    step: NavigationStep,
    navigation: Navigation,
    node: RouteNode,
  ): ((outcome: StepOutcome) => void) | void;
}

/** Follows navigations. An observer that throws is reported to `onError` and changes nothing. */
export interface NavigationObserver {
  onStart?(navigation: Navigation): void;
  /** A step begins. The function that you may return is called when it ends. */
  onStep?(step: NavigationStep, navigation: Navigation): ((outcome: StepOutcome) => void) | void;
  /** @internal Work has begun that the navigation does not wait for. */
  onAside?(aside: Aside, navigation: Navigation): void;
  /** A route's scope has opened. */
  didPush?(route: EnteredRoute, navigation: Navigation): void;
  /** Everything is ready, and URL and DOM are about to change. The commit waits for a returned promise. */
  beforeCommit?(navigation: Navigation): PromiseLike<unknown> | void;
  /** The new page has rendered, and no newer navigation has replaced it. */
  onRender?(navigation: Navigation): void;
  /** A route's scope has begun to close: it was left, rolled back or, with no navigation, evicted. */
  didPop?(route: EnteredRoute, navigation: Navigation | undefined): void;
  /** @internal A `pending` or `error` view is about to hide the page. */
  onCover?(navigation: Navigation): void;
  /** @internal The `error` view of a failed navigation has been dismissed. */
  onDismiss?(navigation: Navigation): void;
  onEnd?(navigation: Navigation, result: NavigationResult): void;
}
