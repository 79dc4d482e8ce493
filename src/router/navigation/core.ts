import { advice } from '../../di/development.js';
import { attempt, fail, report } from '../../di/errors.js';
import type { Locator } from '../../di/locator.js';
import { Scope } from '../../di/scope.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import { BrowserHistory } from '../history/browser-history.js';
import type { RouterHistory } from '../history/history.js';
import { type Addresses, createAddresses, resolveUrl, toLocation } from '../history/url.js';
import { failMissingFeature } from '../table/missing-feature.js';
import type { RouteLocation } from '../table/route.js';
import { RouteTable } from '../table/route-table.js';
import { OPTIONS, ROUTE_FIELDS, type Rules, type Schema, checkOptions } from '../table/validation.js';
import { ActivatedRoute, type Methods } from '../tree/activated-route.js';
import { Entry } from '../tree/entry.js';
import { RouteTree } from '../tree/route-tree.js';
import { ScopeObserver } from '../tree/scope-observer.js';
import type { Feature, Points } from './feature.js';
import type { Navigation, NavigationObserver, NavigationResult } from './navigation.js';
import type { RouterOptions } from './options.js';
import type { Request, Transaction } from './transaction.js';

/** The state of one router, which the stages of a navigation and the features share. */
export class RouterCore {
  readonly table: RouteTable;
  readonly history: RouterHistory;
  readonly addresses: Addresses;
  /** Holds the app's bindings. */
  readonly rootScope: Scope;
  /** The stack on `rootScope`, for a router with app scopes. */
  locator: Locator | undefined;
  readonly tree: RouteTree;
  readonly scopeObserver: ScopeObserver;
  /** What the options of `navigate` and `href` may hold beyond the core's own. */
  readonly linkSchema: Schema;
  readonly methods: Readonly<Methods> = {};
  /** Of each feature. */
  readonly points: readonly Points[];
  /** Those after `scopeObserver`, the features first. Replaced on change, never mutated. */
  observers: readonly NavigationObserver[];
  /** The newest navigation, until it has ended. */
  readonly navigation = new ValueNotifier<Navigation | undefined>(undefined);
  /** The navigation that has not committed yet: the one that a newer one overtakes. */
  underWay: Transaction | undefined;
  /** The failed navigation that the outlet offers to try again. */
  retryable: Request | undefined;
  /** Navigations and disposals that `settled` waits for. */
  readonly work = new Set<Promise<unknown>>();
  /** The first navigation. */
  started: Promise<NavigationResult> | undefined;
  /** Made when it starts to follow its history, and aborted when it closes. */
  listening: AbortController | undefined;
  lastId = 0;
  isClosed = false;

  constructor(
    readonly options: RouterOptions,
    /** The router that it is inside. A nested one leaves the document's title and scroll alone. */
    readonly outer?: RouterCore,
    /** The table of another router with the same routes and features. */
    table?: RouteTable,
  ) {
    if (!Array.isArray(options?.routes)) fail('invalid-route', 'A router needs an array of routes.');
    const byName = new Map([options.features ?? []].flat().map((each) => [each?.name, each]));
    const features = [...byName.values()];
    const schemaOf = (own: Rules, added: (feature: Feature) => Rules | undefined): Schema => ({
      rules: Object.assign({}, own, ...features.map((each) => each && added(each))) as Rules,
      features: byName,
    });
    // Those of a router that shares a table were checked when that was made.
    if (!table)
      checkOptions(
        options,
        schemaOf(OPTIONS, (each) => each.options),
      );
    this.linkSchema = schemaOf({}, (each) => each.linkOptions);

    const { routes, canActivate, pending, error, notFound, history = 'browser' } = options;
    const app = { children: routes, canActivate, pending, error, notFound };
    this.table =
      table ??
      new RouteTable(
        app,
        schemaOf(ROUTE_FIELDS, (each) => each.fields),
      );

    const isInMemory = typeof history === 'object';
    if (!isInMemory && !globalThis.document)
      fail('invalid-argument', `There is no browser here. ${advice('Pass history: memoryHistory().')}`);
    const addresses = (this.addresses = features.reduce(
      (spelt, { spell }) => spell?.(spelt, history) ?? spelt,
      createAddresses(isInMemory ? 'memory' : 'browser', options.base),
    ));
    if (history === 'hash' && addresses.mode !== history) failMissingFeature(history, 'Hash history');
    this.history = isInMemory ? history : new BrowserHistory(addresses);

    const { parent, env, disposeTimeout, ifPresent, mapBinding, onError } = options;
    const settings = {
      name: parent ? 'router' : 'root',
      env,
      disposeTimeout,
      ifPresent,
      mapBinding,
      onError,
    };
    this.rootScope = options.locator?.root ?? (parent ? parent.child(settings) : new Scope(settings));
    this.scopeObserver = new ScopeObserver((disposal) => this.track(disposal), onError);

    const nowhere = toLocation(resolveUrl('/', '/', addresses), undefined);
    const root = new Entry(this.table.app, undefined, new ActivatedRoute(nowhere, this.methods));
    root.status = 'active';
    root.scope = this.rootScope;
    this.tree = new RouteTree(root);
    this.points = features.flatMap(({ setUp }) => setUp?.(this) ?? []);
    this.observers = [...this.points, ...(options.observers ?? [])];
  }

  /** Where the app is. */
  get current(): RouteLocation {
    return this.tree.root.activatedRoute.value;
  }

  readonly onError = (error: unknown): void => attempt(() => (this.options.onError ?? report)(error));

  /**
   * Gives the router a feature's method. V8 makes a function that is written straight into a property in its old
   * generation, from where it would keep each request's router alive until a full collection.
   */
  offer<Name extends keyof Methods>(name: Name, method: Methods[Name]): void {
    (this.methods as Methods)[name] = method;
  }

  /** The first answer that a feature gives. */
  ask<T>(question: (points: Points) => T): T | undefined {
    for (const points of this.points) {
      const answer = question(points);
      if (answer) return answer;
    }
    return undefined;
  }

  notify(call: (observer: NavigationObserver) => unknown): void {
    for (const observer of this.observers) attempt(() => call(observer), this.onError);
  }

  /** Adds an observer after the others. Returns the function that removes it. */
  observe(observer: NavigationObserver): () => void {
    this.observers = [...this.observers, observer];
    return () => void (this.observers = this.observers.filter((other) => other !== observer));
  }

  track(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work.catch(this.onError).then(() => this.work.delete(tracked));
    this.work.add(tracked);
  }

  async settled(): Promise<void> {
    while (this.work.size) await Promise.all(this.work);
  }

  /** Closes entries that are out of the DOM, innermost first. A scope waits for its closing children itself. */
  pop(entries: readonly Entry[], navigation?: Navigation): void {
    for (const entry of entries) {
      entry.status = 'closing';
      this.scopeObserver.didPop(entry);
      this.notify((observer) => observer.didPop?.(entry, navigation));
    }
  }

  /** Closes entries outside any navigation. */
  evict(entries: readonly Entry[]): void {
    const closing = this.tree.detach(entries);
    this.tree.syncOutlets();
    this.pop(closing);
  }

  /** The failed navigation will not be tried again. */
  dropRetry(): void {
    this.retryable?.onDrop?.();
    this.retryable = undefined;
  }

  /** Closes every route at once, asking no guard. */
  closeAll(): void {
    const { tree } = this;
    for (const { reset } of this.points) reset?.();
    this.dropRetry();
    tree.chain = [];
    tree.overlay = undefined;
    this.evict(tree.root.descendants());
  }
}
