import { ScopewayError, attempt } from '../di/errors.js';
import type { Locator } from '../di/locator.js';
import type { Scope } from '../di/scope.js';
import type { Watchable } from '../state/watchable.js';
import { ActivatedRoute } from './tree/activated-route.js';
import { attachLocator } from './navigation/app-scopes.js';
import { RouterCore } from './navigation/core.js';
import { attachDocument } from './navigation/document.js';
import type { EnteredRoute } from './tree/entry.js';
import { isPlainClick, linkOf, routedUrl } from './navigation/links.js';
import type { Navigation, NavigationObserver, NavigationResult } from './navigation/navigation.js';
import type { HrefOptions, NavigateOptions, RouterOptions } from './navigation/options.js';
import type { Link, LinkOptions, RegisteredPaths, RouterPaths } from './table/paths.js';
import { launch, launchAt, restart, supersede } from './navigation/pipeline.js';
import type { Params, Route, RouteLocation } from './table/route.js';
import type { Request } from './navigation/transaction.js';
import { type AppUrl, pathAndAfter, resolveUrl, toLocation } from './history/url.js';

/** Navigates between routes, and opens and closes their scopes. Make one with {@link createRouter}. */
export class Router<Paths extends string = RegisteredPaths> {
  /** For the compiler only: makes `inject(Router)` a router with the registered paths. */
  declare static readonly __context__: Router;
  /** @internal */
  readonly core: RouterCore;
  #started: Promise<NavigationResult> | undefined;
  #popByHistory: Promise<NavigationResult> | undefined;
  #disposal: Promise<void> | undefined;
  #stops: (() => void)[] | undefined;
  #release: () => Promise<void>;

  /** Not public: call {@link createRouter}. */
  constructor(notPublic: never);
  /** @internal */
  constructor(options: RouterOptions, outer?: RouterCore);
  constructor(options: RouterOptions, outer?: RouterCore) {
    const core = (this.core = new RouterCore(options, outer));
    const { activatedRoute } = core.tree.root;
    this.#release = attachLocator(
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
    return this.core.locator;
  }

  /** The root scope. */
  get scope(): Scope {
    return this.locator.root;
  }

  /** Where the app is. From `start` until the first page is shown, that is the history's URL. */
  get current(): RouteLocation {
    return this.core.tree.root.activatedRoute.value;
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
    const { layers, historyEntry } = this.core.tree;
    return layers.length > 0 || !!historyEntry?.pushed;
  }

  /** Shows the history's current URL and starts following it. Later calls give the same promise. */
  start(): Promise<NavigationResult> {
    return this.#started ?? this.#begin(() => launchAt(this.core, 'start'));
  }

  /** Goes to a URL: a path without `base`, or one relative to the current URL. Never rejects. */
  navigate<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, NavigateOptions>
  ): Promise<NavigationResult> {
    return this.#go(url, options, { trigger: 'navigate' });
  }

  /** What to put in a link's `href` for a URL. Throws `invalid-url` where `navigate` would fail with it. */
  href<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, HrefOptions>
  ): string {
    return this.core.addresses.toHref(pathAndAfter(this.resolve(url, options)));
  }

  /**
   * Covers the current page, which stays alive, with another. Resolves when that one closes: with what was
   * given to `pop`, else with `undefined`, as it does if the page could not be opened.
   */
  push<Result = unknown, const Url extends string = string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, Omit<NavigateOptions, 'replace' | 'resume'>>
  ): Promise<Result | undefined> {
    return new Promise((resolve) => {
      const settle = resolve as (result: unknown) => void;
      void this.#go(url, options, { trigger: 'push', settle });
    });
  }

  /** Closes the top page, and gives `result` to its `push`. It is `blocked` if no page was pushed. */
  pop(result?: unknown): Promise<NavigationResult> {
    const { tree, history } = this.core;
    if (tree.layers.length || !this.canPop || this.core.isClosed) return this.popUntil(() => true, result);
    // The stack is gone, as after a reload, but the page below is still in the history.
    return (this.#popByHistory ??= new Promise((resolve) => {
      const stop = this.observe({
        onStart: ({ finished }) => {
          stop();
          resolve(finished.finally(() => (this.#popByHistory = undefined)));
        },
      });
      this.#stops?.push(() => resolve({ status: 'superseded' }));
      history.go(-1);
    }));
  }

  /** Closes pages down to the topmost covered one that has this path or passes this test. */
  popUntil(
    target: string | ((location: RouteLocation) => boolean),
    result?: unknown,
  ): Promise<NavigationResult> {
    const isTarget =
      typeof target === 'function' ? target : ({ path }: RouteLocation) => path === this.#pathOf(target);
    const reveals = this.core.tree.layers.findLast(({ chain }) =>
      chain.slice(-1).some((page) => isTarget(page.activatedRoute.value)),
    );
    if (!reveals) return Promise.resolve({ status: 'blocked' });
    return launchAt(this.core, 'pop', reveals.historyEntry, { reveals, result });
  }

  /** Closes every page on the stack, and shows this URL in place of the top one. */
  replaceStack<const Url extends string>(
    url: Link<Paths, Url> | URL,
    ...[options]: LinkOptions<Url, Omit<NavigateOptions, 'replace'>>
  ): Promise<NavigationResult> {
    return this.#go(url, { ...options, replace: true }, { trigger: 'navigate', clearsStack: true });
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
    const { core } = this;
    const prefix = this.#pathOf(path).replace(/\/?$/, '/');
    core.evict(this.#parked((own) => `${own}/`.startsWith(prefix)));
    if (core.underWay?.plan?.entries.some((entry) => entry?.status === 'closing')) restart(core);
    return this.settled();
  }

  /** Adds an observer after the others. Returns the function that removes it. */
  observe(observer: NavigationObserver): () => void {
    const { core } = this;
    core.observers = [...core.observers, observer];
    return () => void (core.observers = core.observers.filter((other) => other !== observer));
  }

  /** Resolves when no navigation or disposal is under way. */
  async settled(): Promise<void> {
    const { work } = this.core;
    while (work.size) await Promise.all(work);
  }

  /** Closes every route, then the root scope; of a locator that it was given, only the bindings it added. */
  dispose(): Promise<void> {
    return (this.#disposal ??= this.#close());
  }

  /** @internal Follows a click on a link, if the link is this router's to follow. */
  readonly onClick = (event: MouseEvent): void => {
    const link = isPlainClick(event) && !this.core.isClosed && linkOf(event);
    const url = link && routedUrl(this.core, link);
    if (!url) return;
    event.preventDefault();
    void this.#go(pathAndAfter(url), undefined, { trigger: 'link' });
  };

  /** @internal */
  resolve(input: unknown, options?: HrefOptions): AppUrl {
    const { addresses } = this.core;
    const url = resolveUrl(input, this.current.url, addresses, options);
    const resumed = options?.resume && this.#parked((path) => path === url.pathname).at(-1)?.lastUrl;
    if (!resumed) return url;
    const query = url.search ? new URLSearchParams(url.search) : options.query;
    return resolveUrl(resumed, '/', addresses, { query });
  }

  /** The parked routes by their own paths. That of `files/*` is `/files`. */
  #parked(hasPath: (path: string) => boolean) {
    return this.core.tree
      .parked()
      .filter(({ pattern, activatedRoute }) =>
        hasPath(this.#pathOf(pattern.replace(/(?<=\/)\*$/, ''), activatedRoute.params)),
      );
  }

  /** A path as locations spell it. One that cannot be a path stays as it is, and so equals none. */
  #pathOf(path: string, params?: Params): string {
    try {
      return resolveUrl(path, '/', this.core.addresses, { params }).pathname;
    } catch {
      return path;
    }
  }

  #go(
    input: unknown,
    options: NavigateOptions | undefined,
    kind: Omit<Request, 'url'>,
  ): Promise<NavigationResult> {
    const { core } = this;
    if (core.isClosed) kind.settle?.(undefined);
    try {
      this.#listen();
      const request = {
        ...kind,
        url: this.resolve(input, options),
        replace: options?.replace,
        state: options?.state,
      };
      return this.#begin(() => launch(core, request));
    } catch (error) {
      // Refused at once: it overtakes nothing.
      core.onError(error);
      kind.settle?.(undefined);
      return Promise.resolve({ status: 'failed', error });
    }
  }

  #begin(navigate: () => Promise<NavigationResult>): Promise<NavigationResult> {
    const { core } = this;
    if (core.isClosed) {
      const error = new ScopewayError(
        'scope-disposed',
        'The router is disposed. Make a new one to navigate.',
      );
      return Promise.resolve({ status: 'failed', error });
    }
    this.#listen();
    const finished = navigate();
    this.#started ??= finished;
    return finished;
  }

  #listen(): void {
    const { core } = this;
    if (this.#stops || core.isClosed) return;
    // The document first: it has to hear of a popstate before the navigation that follows from it.
    this.#stops = globalThis.document ? [attachDocument(this)] : [];
    this.#stops.push(core.history.listen(() => void launchAt(core, 'history')));
    // Relative URLs start from here even before a page is shown. An invalid one fails the first navigation.
    const { url, state } = core.history.entry;
    attempt(
      () => core.tree.root.activatedRoute.update(toLocation(resolveUrl(url, '/', core.addresses), state)),
      () => {},
    );
  }

  async #close(): Promise<void> {
    const { core } = this;
    const { underWay } = core;
    if (core.isClosed) return;
    core.isClosed = true;
    core.underWay = undefined;
    for (const stop of this.#stops ?? []) stop();
    if (underWay) supersede(underWay);
    core.closeAll();
    await this.settled();
    await this.#release();
  }
}

/** Makes a router. It does nothing until `start`, which `<route-shell>` calls. Throws `invalid-route`. */
export function createRouter<const Routes extends readonly Route[]>(
  options: RouterOptions<Routes>,
): Router<RouterPaths<Routes>> {
  return new Router(options);
}
