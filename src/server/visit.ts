import { Bind } from '../di/bind.js';
import { deferred } from '../di/deferred.js';

import { Locator } from '../di/locator.js';
import { withoutHash } from '../hydrate/format.js';
import { withAppScopes } from '../router/features/app-scopes.js';
import { Reply } from '../router/features/reply.js';
import { memoryHistory } from '../router/history/history.js';
import { type Addresses, type AppUrl, pathAndAfter, toLocation } from '../router/history/url.js';
import type { Feature, Points } from '../router/navigation/feature.js';
import type { NavigationResult } from '../router/navigation/navigation.js';
import type { RouterOptions } from '../router/navigation/options.js';
import { STOP, type Transaction } from '../router/navigation/transaction.js';
import { Router } from '../router/router.js';
import type { RouteTable } from '../router/table/route-table.js';
import { Cargo } from './cargo.js';
import { leaveToBrowser, prepareClass } from './features.js';

/** A request's router follows neither a history nor a document, so it never starts to listen. */
const NOT_LISTENING = { abort() {} } as AbortController;

/** What all the requests of one handler have in common. */
export interface App {
  readonly options: RouterOptions;
  readonly table: RouteTable;
}

/** One request's root scope, and its router. */
export class Visit {
  readonly router: Router<string>;
  readonly cargo = new Cargo();
  /** The newest navigation. */
  navigation!: Transaction;
  /** Path and query. */
  readonly url: string;
  #result = deferred<NavigationResult>();

  constructor(
    { options, table }: App,
    request: Request,
    reply: Reply,
    addresses: Addresses,
    url: AppUrl,
    onError: (error: unknown) => void,
  ) {
    const { parent, env, disposeTimeout, ifPresent, mapBinding, features = [] } = options;
    const bindings = [Bind.value(Request, request), Bind.value(Reply, reply)];
    const settings = { env, disposeTimeout, ifPresent, mapBinding, onError };
    // For when `parent` closes it.
    const onDispose = () => this.#closeRouter();
    const locator = new Locator({ name: 'request', parent, bindings, onDispose, ...settings });
    const { root } = locator;
    root.isRequest = true;
    root.cargo = this.cargo;
    this.url = url.pathname + url.search;
    const own: Feature = { name: 'server', spell: () => addresses, setUp: () => this.#points() };
    const history = memoryHistory(pathAndAfter(url));
    try {
      this.router = new Router(
        { ...options, history, locator, onError, features: [own, withAppScopes(), ...features] },
        undefined,
        table,
      );
    } catch (error) {
      root.dispose().catch(onError);
      throw error;
    }
    const { core } = this.router;
    core.isOnServer = true;
    core.listening = NOT_LISTENING;
    core.tree.root.activatedRoute.update(toLocation(url, undefined));
  }

  /** Where the app has sent the request on to, if it has. A new hash is no new request. */
  get redirection(): string | undefined {
    const { to } = this.navigation;
    return withoutHash(to) === this.url ? undefined : to.url;
  }

  /** Resolves with the result of the last navigation: a hook may start another in place of the first. */
  start(): Promise<NavigationResult> {
    void this.router.start();
    return this.#result.promise;
  }

  close(): Promise<void> {
    this.#closeRouter();
    return this.router.scope.dispose();
  }

  /** Its promise ends as the root's does, whose errors go to whoever closed that. There may be no router yet. */
  #closeRouter(): void {
    (this.router as Router<string> | undefined)?.dispose().catch(() => {});
  }

  #points(): Points {
    return {
      onStart: (navigation: Transaction) => void (this.navigation = navigation),
      accept: (navigation, node) => {
        // The browser asks for the new URL itself, so none of that page's code runs now.
        if (this.redirection !== undefined) throw STOP;
        if (node.route.ssr === false) throw leaveToBrowser(navigation, node);
        return undefined;
      },
      carry: (run, ask) => () => this.cargo.resolve(run, ask),
      adopt: (_entry, _outlet, view) => void prepareClass(view),
      onEnd: (navigation, result) => {
        if (navigation === this.navigation && !this.router.core.underWay) this.#result.resolve(result);
      },
    };
  }
}
