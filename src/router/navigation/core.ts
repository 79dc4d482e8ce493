import { attempt, fail, report } from '../../di/errors.js';
import { Locator } from '../../di/locator.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import { ActivatedRoute } from '../tree/activated-route.js';
import { BrowserHistory } from '../history/browser-history.js';
import { Entry } from '../tree/entry.js';
import type { RouterHistory } from '../history/history.js';
import type { Navigation, NavigationObserver } from './navigation.js';
import type { RouterOptions } from './options.js';
import { RouteTable } from '../table/route-table.js';
import { RouteTree, settleLayer } from '../tree/route-tree.js';
import { ScopeObserver } from '../tree/scope-observer.js';
import type { Request, Transaction } from './transaction.js';
import { type Addresses, createAddresses, resolveUrl, toLocation } from '../history/url.js';
import { checkOptions } from '../table/validation.js';

/** The state of one router, which the stages of a navigation share. */
export class RouterCore {
  readonly table: RouteTable;
  readonly history: RouterHistory;
  readonly addresses: Addresses;
  readonly locator: Locator;
  readonly tree: RouteTree;
  readonly scopeObserver = new ScopeObserver((disposal) => this.track(disposal));
  /** Those after `scopeObserver`. Replaced on change, never mutated. */
  observers: readonly NavigationObserver[];
  /** The newest navigation, until it has ended. */
  readonly navigation = new ValueNotifier<Navigation | undefined>(undefined);
  /** The navigation that has not committed yet: the one that a newer one overtakes. */
  underWay: Transaction | undefined;
  /** The failed navigation that an `error` view offers to try again. */
  retryable: Request | undefined;
  /** Navigations and disposals that `settled` waits for. */
  readonly work = new Set<Promise<unknown>>();
  lastId = 0;
  isClosed = false;

  constructor(
    readonly options: RouterOptions,
    /** The router that it is inside. A nested one leaves the document's title and scroll alone. */
    readonly outer?: RouterCore,
  ) {
    checkOptions(options);
    const { routes, canActivate, pending, error, history = 'browser' } = options;
    const table = (this.table = new RouteTable({ children: routes, canActivate, pending, error }));
    const mode = typeof history === 'object' ? 'memory' : history;
    if (mode !== 'memory' && !globalThis.document) {
      fail('invalid-argument', 'There is no browser here. Pass history: memoryHistory().');
    }
    const addresses = (this.addresses = createAddresses(mode, options.base));
    this.history = typeof history === 'object' ? history : new BrowserHistory(addresses);
    const { parent, env, disposeTimeout, ifPresent, mapBinding } = options;
    const name = parent ? 'router' : 'root';
    this.locator =
      options.locator ?? new Locator({ name, parent, env, disposeTimeout, ifPresent, mapBinding });

    const nowhere = new ActivatedRoute(toLocation(resolveUrl('/', '/', addresses), undefined));
    const root = new Entry(table.app, undefined, nowhere, { named: '', unnamed: '' });
    root.status = 'active';
    root.scope = this.locator.established;
    this.tree = new RouteTree(root);
    this.observers = options.observers ?? [];
  }

  readonly onError = (error: unknown): void => attempt(() => (this.options.onError ?? report)(error));

  notify(call: (observer: NavigationObserver) => unknown): void {
    for (const observer of this.observers) attempt(() => call(observer), this.onError);
  }

  track(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work.catch(this.onError).then(() => this.work.delete(tracked));
    this.work.add(tracked);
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

  /** The failed navigation will not be tried again, so its `push` has no result. */
  dropRetry(): void {
    this.retryable?.settle?.(undefined);
    this.retryable = undefined;
  }

  /** Closes every route at once, asking no guard. */
  closeAll(): void {
    const { tree } = this;
    for (const layer of tree.layers) settleLayer(layer, this.underWay?.request);
    this.dropRetry();
    tree.chain = tree.layers = [];
    tree.overlay = undefined;
    this.evict(tree.root.descendants());
  }
}
