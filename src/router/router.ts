import type { Locator } from '../di/locator.js';
import type { Scope } from '../di/scope.js';
import type { Watchable } from '../state/watchable.js';
import { type QueryValues, pathAndAfter } from './history/url.js';
import { RouterCore } from './navigation/core.js';
import type { Navigation, NavigationObserver, NavigationResult } from './navigation/navigation.js';
import type {
  AddRoutesOptions,
  HrefOptions,
  NavigateOptions,
  ReloadOptions,
  RouterOptions,
  UpdateQueryOptions,
} from './navigation/options.js';
import { launchAt, supersede } from './navigation/pipeline.js';
import { begin, go, resolveLink } from './navigation/requests.js';
import { bindRoot } from './navigation/root-scope.js';
import { failMissingFeature } from './table/missing-feature.js';
import type { Link, LinkOptions, RegisteredPaths, RouterPaths } from './table/paths.js';
import type { Route, RouteLocation } from './table/route.js';
import type { RouteTable } from './table/route-table.js';
import { ActivatedRoute } from './tree/activated-route.js';
import type { EnteredRoute } from './tree/entry.js';

/** Navigates between routes, and opens and closes their scopes. Make one with {@link createRouter}. */
export class Router<Paths extends string = RegisteredPaths> {
  /** For the compiler only: makes `inject(Router)` a router with the registered paths. */
  declare static readonly __context__: Router;
  /** @internal */
  readonly core: RouterCore;
  #disposal: Promise<void> | undefined;
  #release: () => Promise<void>;

  /** Not public: call {@link createRouter}. */
  constructor(notPublic: never);
  /** @internal */
  constructor(options: RouterOptions, outer?: RouterCore, table?: RouteTable);
  constructor(options: RouterOptions, outer?: RouterCore, table?: RouteTable) {
    const core = (this.core = new RouterCore(options, outer, table));
    const { activatedRoute } = core.tree.root;
    this.#release = bindRoot(
      core,
      [
        [Router, this],
        [ActivatedRoute, activatedRoute],
      ],
      () => this.dispose(),
    );
  }

  /** The stack of app scopes. Routes hang from its top, and are entered afresh when that changes. */
  get locator(): Locator {
    return this.core.locator ?? failMissingFeature('locator');
  }

  /** The root scope. */
  get scope(): Scope {
    return this.core.rootScope;
  }

  /** Where the app is. From `start` until the first page is shown, that is the history's URL. */
  get current(): RouteLocation {
    return this.core.current;
  }

  /** The navigation under way, or `undefined`: what a progress bar watches. */
  get navigation(): Watchable<Navigation | undefined> {
    return this.core.navigation;
  }

  /** Every route that is entered or being entered, parents before their children. */
  get entered(): EnteredRoute[] {
    const { tree, underWay } = this.core;
    return [...tree.root.below(), ...(underWay?.opened ?? [])];
  }

  /** Whether the current page was pushed, so that `pop` has somewhere to go. */
  get canPop(): boolean {
    return (this.core.methods.canPop ?? failMissingFeature('canPop'))();
  }

  /** Shows the history's current URL and starts following it. Later calls give the same promise. */
  start(): Promise<NavigationResult> {
    const { core } = this;
    return core.started ?? begin(core, () => launchAt(core, 'start'));
  }

  /** Goes to a URL: a path without `base`, or one relative to the current URL. Never rejects. */
  navigate<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, NavigateOptions>
  ): Promise<NavigationResult> {
    return go(this.core, url, options, { trigger: 'navigate' });
  }

  /** What to put in a link's `href` for a URL. Throws `invalid-url` where `navigate` would fail with it. */
  href<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, HrefOptions>
  ): string {
    return this.core.addresses.toHref(pathAndAfter(resolveLink(this.core, url, options)));
  }

  /**
   * Runs the active routes' resolvers again, in place. All get their new data, or none does. It waits for a
   * navigation under way, and resolves as `navigate` does.
   */
  reload(options?: ReloadOptions): Promise<NavigationResult> {
    return this.core.tree.root.activatedRoute.reload(options);
  }

  /** Merges keys into the query of the page on show; `null` removes one. It cancels no navigation to another page. */
  updateQuery(patch: QueryValues, options?: UpdateQueryOptions): Promise<NavigationResult> {
    return (this.core.methods.updateQuery ?? failMissingFeature('updateQuery'))(patch, options);
  }

  /** Adds routes to the table. Returns the function that removes them, and leaves them if they are entered. */
  addRoutes(routes: readonly Route[], options?: AddRoutesOptions): () => Promise<void> {
    return (this.core.methods.addRoutes ?? failMissingFeature('addRoutes'))(routes, options);
  }

  /**
   * Covers the current page, which stays alive, with another. Resolves when that one closes: with what was
   * given to `pop`, else with `undefined`, as it does if the page could not be opened.
   */
  push<Result = unknown, const Url extends string = string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, Omit<NavigateOptions, 'replace' | 'resume'>>
  ): Promise<Result | undefined> {
    return (this.core.methods.push ?? failMissingFeature('push'))(url, options) as Promise<
      Result | undefined
    >;
  }

  /** Closes the top page, and gives `result` to its `push`. It is `blocked` if no page was pushed. */
  pop(result?: unknown): Promise<NavigationResult> {
    return (this.core.methods.pop ?? failMissingFeature('pop'))(result);
  }

  /** Closes pages down to the topmost covered one that has this path or passes this test. */
  popUntil(
    target: string | ((location: RouteLocation) => boolean),
    result?: unknown,
  ): Promise<NavigationResult> {
    return (this.core.methods.popUntil ?? failMissingFeature('popUntil'))(target, result);
  }

  /** Closes every page on the stack, and shows this URL in place of the top one. */
  replaceStack<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, Omit<NavigateOptions, 'replace'>>
  ): Promise<NavigationResult> {
    return (this.core.methods.replaceStack ?? failMissingFeature('replaceStack'))(url, options);
  }

  /** As the browser's Back button, on any kind of history. */
  back(): void {
    this.core.history.go(-1);
  }

  /** As the browser's Forward button, on any kind of history. */
  forward(): void {
    this.core.history.go(1);
  }

  /** Closes the parked routes at or below `path`, or all of them. Resolves when the router has settled. */
  evict(path = '/'): Promise<void> {
    (this.core.methods.evict ?? failMissingFeature('evict'))(path);
    return this.settled();
  }

  /** Adds an observer after the others. Returns the function that removes it. */
  observe(observer: NavigationObserver): () => void {
    return this.core.observe(observer);
  }

  /** Resolves when no navigation or disposal is under way. */
  settled(): Promise<void> {
    return this.core.settled();
  }

  /** Closes every route, then the root scope; of a locator that it was given, only the bindings it added. */
  dispose(): Promise<void> {
    return (this.#disposal ??= this.#close());
  }

  async #close(): Promise<void> {
    const { core } = this;
    const { underWay } = core;
    if (core.isClosed) return;
    core.isClosed = true;
    core.underWay = undefined;
    core.listening?.abort();
    if (underWay) supersede(underWay);
    core.closeAll();
    await this.settled();
    await this.#release();
  }
}

/**
 * Makes a router with only the `features` that it is given. It does nothing until `start`, which `<route-shell>`
 * calls. Throws `invalid-route` and `missing-feature`.
 */
export function createRouter<const Routes extends readonly Route[]>(
  options: RouterOptions<Routes>,
): Router<RouterPaths<Routes>> {
  return new Router(options);
}
