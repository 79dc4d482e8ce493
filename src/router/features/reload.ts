import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { NavigationResult } from '../navigation/navigation.js';
import type { ReloadOptions } from '../navigation/options.js';
import { launchAt } from '../navigation/pipeline.js';
import { begin } from '../navigation/requests.js';
import type { Transaction } from '../navigation/transaction.js';
import { isFunction } from '../table/validation.js';
import type { ActivatedRoute } from '../tree/activated-route.js';
import type { Entry } from '../tree/entry.js';
import { inTurn } from './in-turn.js';

/** What a reload is to do. */
interface Reloading {
  readonly guards: boolean | undefined;
  /** The depth from which scopes and elements are made afresh. */
  readonly freshFrom: number;
}

declare module '../navigation/transaction.js' {
  interface Request {
    readonly reloading?: Reloading;
  }
}

const isKeyList = (value: unknown) => Array.isArray(value) && value.every((key) => typeof key === 'string');

/** `router.reload`, `ActivatedRoute.reload` and the route field `reloadOn`. */
export const withReload = (): Feature => ({
  name: 'withReload',
  fields: {
    reloadOn: ['a list of query keys or a function', (value) => isFunction(value) || isKeyList(value)],
  },
  setUp,
});

function setUp(core: RouterCore): Points {
  const { tree } = core;
  /** Whichever navigation next keeps one of these resolves it again, so an overtaken reload is not lost. */
  const outdated = new WeakSet<Entry>();
  const isReload = (navigation: Transaction) => navigation.trigger === 'reload';

  function reload({ guards, fresh }: ReloadOptions = {}, from?: ActivatedRoute): Promise<NavigationResult> {
    const entry = [tree.root, ...tree.root.below()].find((each) => each.activatedRoute === from);
    const isApp = entry === tree.root;
    for (const each of isApp ? tree.chain : entry ? [entry] : []) outdated.add(each);
    // One that is out of sight reloads when it is shown again.
    if (entry?.status !== 'active') return Promise.resolve({ status: 'superseded' });
    // A reload under way has older answers than this one will get, and its caller is served by this one too.
    const older = core.underWay?.request.reloading;
    const reloading = {
      guards: guards || older?.guards,
      freshFrom: Math.min(
        fresh ? Math.max(0, entry.node.chain.length - 1) : Infinity,
        older?.freshFrom ?? Infinity,
      ),
    };
    const succession = { answers: true, follows: core.underWay?.isInHook };
    return launchAt(core, 'reload', tree.historyEntry, { reloading }, succession);
  }

  core.methods.reload = (options, from) =>
    begin(core, () => inTurn(core, isReload, () => reload(options, from)));

  return {
    onStart(navigation: Transaction) {
      const { round, request, to } = navigation;
      if (!isReload(navigation) || !request.reloading) return;
      for (const entry of tree.chain.slice(request.reloading.freshFrom)) round.discarded.add(entry);
      // Routes that were entered under another app scope, and a not-found page, have to be matched again.
      const page = tree.isStale ? undefined : tree.chain.at(-1);
      const shown = core.table.find(to.path).find(({ node }) => node === page?.node);
      if (request.reloading.guards) round.asks = 'all';
      else if (shown) {
        round.asks = 'none';
        round.pinned = shown;
      }
    },

    outdates(entry, navigation) {
      const { reloadOn } = entry.route;
      const { to } = navigation;
      const from = entry.activatedRoute.value;
      if (outdated.has(entry)) return true;
      if (!reloadOn || to.url === from.url) return false;
      if (typeof reloadOn === 'function') return entry.scope.run(() => reloadOn(to, from));
      const valuesIn = (query: URLSearchParams) => JSON.stringify(reloadOn.map((key) => query.getAll(key)));
      return valuesIn(to.query) !== valuesIn(from.query);
    },

    committed() {
      for (const entry of tree.chain) outdated.delete(entry);
    },

    onEnd(navigation: Transaction, { status }) {
      // Its caller has been told. Left outdated, the routes would fail every later navigation that keeps them.
      if (isReload(navigation) && !core.underWay && (status === 'failed' || status === 'blocked'))
        for (const entry of tree.chain) outdated.delete(entry);
    },
  };
}
