import type { Bindings } from '../../di/binding.js';
import type { Scope } from '../../di/scope.js';
import type { ActivatedLocation, ActivatedRoute } from '../tree/activated-route.js';
import type { Parser } from './parser.js';

/** Path parameters, decoded. Unnamed wildcards and groups are numbered from 0. */
export type Params = Readonly<Record<string, string | undefined>>;

/** What `data` and `resolve` have contributed, from the outermost route inwards. */
export type RouteData = Readonly<Record<string, unknown>>;

/** A place in the app. Its paths are without `base`. */
export interface RouteLocation {
  /** Path, query and hash, as `navigate` takes them. */
  readonly url: string;
  readonly path: string;
  readonly params: Params;
  /** Read-only: its methods that would change it throw. */
  readonly query: URLSearchParams;
  /** With its `#`, or empty. */
  readonly hash: string;
  readonly data: RouteData;
  /** What `navigate` was given as `state`. */
  readonly state: unknown;
}

/** `history` is Back or Forward; `refresh` follows the push or pop of an app scope, or a change to the routes. */
export type NavigationTrigger =
  'start' | 'navigate' | 'link' | 'push' | 'pop' | 'history' | 'refresh' | 'reload';

/** What guards and resolvers are given: where the navigation is going, and more. */
export interface RouteContext extends RouteLocation {
  /** Where it comes from, unless it is the first. */
  readonly from: RouteLocation | undefined;
  /** What started it. */
  readonly trigger: NavigationTrigger;
  /** Aborted if the navigation is blocked, fails or is overtaken. */
  readonly signal: AbortSignal;
  /** The scope that `inject` uses here, for use after an `await`. */
  readonly scope: Scope;
  /** The `data` of the routes above, once their resolvers have run. With `loading: 'parallel'`, await it. */
  readonly parentData: Promise<RouteData>;
}

/** Fetches one value for a route's `data`. */
export type Resolver<T = unknown> = (context: RouteContext) => T | PromiseLike<T>;

/** What `canDeactivate` is given. Name the component to read its state: `({ element }: LeaveContext<Editor>) => …`. */
export interface LeaveContext<Component = object | undefined> extends RouteContext {
  /** The component that is being left. */
  readonly element: Component;
}

/** `false` blocks, a URL (string or `URL`) redirects, anything else allows: with `strictGuards`, only `true`. It may be async. */
export type Guard = (context: RouteContext) => unknown;

/** A guard for `canDeactivate`. It is spelt as a method, since those may narrow their parameter. */
export type LeaveGuard = { guard(context: LeaveContext): unknown }['guard'];

/** Optional methods of a route's component. `inject` works in all of them. */
export interface PageHooks {
  /** Runs before the element is shown; the navigation waits for it. */
  onInit?(scope: Scope): unknown;
  /** Runs once the element is out of the DOM, before the route's instances close. */
  onDispose?(scope: Scope): unknown;
  /** The element has been parked or covered. */
  onHide?(scope: Scope): unknown;
  /** The element is visible again after `onHide`. */
  onShow?(scope: Scope): unknown;
}

/** An element class. One that is not yet defined as a custom element gets a generated tag name. */
export interface ComponentClass {
  new (): object;
  readonly bindings?: Bindings;
  readonly routes?: readonly Route[];
}

/** An element class, the tag name of one, or a function that returns a template. */
export type View<Input = Params> = ComponentClass | string | ((input: Input) => unknown);

/** What an `error` view is given: as its argument, or as properties of its element. */
export interface ErrorViewInput {
  readonly error: unknown;
  /** Tries the failed navigation again. */
  readonly retry: () => void;
  /** Takes the error view away and shows the old page again. Absent if there is none. */
  readonly dismiss: (() => void) | undefined;
}

/** The attributes of one tag in the document's head. One that is `undefined` is left out. */
export type HeadTag = Readonly<Record<string, string | undefined>>;

/** What a route puts in the document's head. */
export interface Head {
  readonly meta?: readonly HeadTag[];
  readonly link?: readonly HeadTag[];
}

/** A module or a page. */
export interface Route {
  /** URLPattern pathname syntax, joined to the parent's. `''` is the index; leave it out for a pathless module. */
  readonly path?: string;
  /** In place of `path`, as in `@lit-labs/router`. Only its pathname is used. */
  readonly pattern?: { readonly pathname: string };
  /** Names the route's scope. Defaults to the full path pattern, with `(index)` or `(pathless)` if its parent has that. */
  readonly name?: string;
  /** The element that it shows: a class, or the tag name of one. */
  readonly component?: ComponentClass | string;
  /** In place of `component`: gives the template that it shows. */
  render?(params: Params): unknown;
  /** Views for `<route-outlet name>`, by name. They share the route's scope. */
  readonly outlets?: Readonly<Record<string, View>>;
  /** The routes below it, which an outlet in its view shows. */
  readonly children?: readonly Route[];
  /** Fetches a module whose default export is a component class, a route array, or the rest of this route. */
  readonly load?: () => PromiseLike<unknown>;
  /** Whether `preloadRoutes` may fetch this route's code. By default it does unless the route is guarded. */
  readonly preload?: boolean;

  /** What its scope binds, for itself and the routes below it. */
  readonly bindings?: Bindings;
  /** Runs once the route's async singletons are ready; the navigation waits for it. */
  onInit?(scope: Scope): unknown;
  /** Runs when the route closes, if it got as far as `onInit`. */
  onDispose?(scope: Scope): unknown;

  /** `false` passes over this route, so that the next best one is tried. */
  readonly canMatch?: Guard | readonly Guard[];
  /** Runs in the parent's scope before the route is entered or resumed. */
  readonly canActivate?: Guard | readonly Guard[];
  /** Runs in the route's scope before a navigation closes it. */
  readonly canDeactivate?: LeaveGuard | readonly LeaveGuard[];
  /** As in `@lit-labs/router`: runs after `canActivate`, and `false` blocks. */
  enter?(params: Params): unknown;
  /** While this returns true, closing or reloading the browser tab asks the user first. */
  hasUnsavedWork?(scope: Scope, element: object | undefined): boolean;

  /** A path, relative to the parent's unless it starts with `/`, whose `:params` are filled in; or a function. */
  readonly redirectTo?: string | ((context: RouteContext) => string | URL | PromiseLike<string | URL>);
  /** Fetches values for `data`, in parallel and in the route's scope, before its element is made. */
  readonly resolve?: Readonly<Record<string, (context: RouteContext) => unknown>>;
  /** Runs `resolve` again, here and below, when one of these query keys changes or the function says so. */
  readonly reloadOn?: readonly string[] | ((to: RouteLocation, from: RouteLocation) => boolean);
  /** Warms a cache: starts beside the fetch of the route's code, in the nearest open scope. Nothing waits for it. */
  readonly prefetch?: (context: RouteContext) => unknown;
  /** Sets the element's properties and keeps them current: its declared ones from params and data, or those returned. */
  readonly props?: boolean | ((route: ActivatedRoute) => object);
  /** Values of your own. The routes below it inherit them. */
  readonly data?: RouteData;
  /** The document's title. The innermost route that has one decides. */
  readonly title?: string | ((location: RouteLocation) => string);
  /** Its `<meta>` and `<link>` tags, kept current. They take the place of like ones of the routes above it. */
  readonly head?: (location: ActivatedLocation) => Head | undefined;
  /** `false` leaves this route, and those below it, to the browser: a server sends its `pending` view. */
  readonly ssr?: boolean;
  /** Parses `params`, for `ActivatedRoute.parsed`. If it fails, the route does not match. */
  readonly parseParams?: Parser<Params>;
  /** Parses the query, for `ActivatedRoute.parsed`. If it fails, so does the navigation. */
  readonly parseQuery?: Parser<Readonly<Record<string, string | string[] | undefined>>>;

  /** Shown while a slow navigation to this route, or to one below it, is under way. */
  readonly pending?: View<void>;
  /** Shown when a navigation to this route, or to one below it, fails. */
  readonly error?: View<ErrorViewInput>;
  /** Shown for `notFound()` at or below this route, and for a URL below it that no route matches. */
  readonly notFound?: View;
  /** For `viewTransitions`: `false` turns the animation off, and a string names it for CSS. */
  readonly transition?: boolean | string;
  /** `false` scrolls nothing on arriving here. The innermost route that says so or otherwise decides. */
  readonly scroll?: boolean;
  /** `false` leaves the focus where it is on arriving here. The innermost route that says so or otherwise decides. */
  readonly focus?: boolean;
  /** Keeps the scope and element when the route's own parameters change. */
  readonly reuse?: boolean;
  /** Parks the route, and what is open below it, instead of closing it, for as long as its parent stays. */
  readonly keepAlive?: boolean;
}
