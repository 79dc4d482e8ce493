import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { ReloadOptions } from '../navigation/options.js';
import { launchAt } from '../navigation/pipeline.js';
import { Round, type Transaction } from '../navigation/transaction.js';
import { isFunction } from '../table/validation.js';
import type { Entry } from '../tree/entry.js';
import { inTurn, superseded } from './in-turn.js';

declare module '../navigation/transaction.js' {
  interface Request {
    /** For a reload: what each active route is owed, which a retry has to know. */
    readonly debts?: readonly (ReloadOptions | undefined)[];
  }
}

const isKeyList = (value: unknown) => Array.isArray(value) && value.every((key) => typeof key === 'string');
const isReload = ({ trigger }: Transaction) => trigger === 'reload';
const forgive = (entries: readonly Entry[]) => entries.forEach((entry) => (entry.owed = undefined));

/** What a route's `reloadOn` says to a navigation. */
function wantsReload(
  { route: { reloadOn }, activatedRoute: { value: from }, scope }: Entry,
  { to }: Transaction,
) {
  if (!reloadOn || to.url === from.url) return false;
  if (typeof reloadOn === 'function') return scope.run(() => reloadOn(to, from));
  const valuesIn = (query: URLSearchParams) => JSON.stringify(reloadOn.map((key) => query.getAll(key)));
  return valuesIn(to.query) !== valuesIn(from.query);
}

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
  const { root } = tree;
  const enqueue = inTurn(core, isReload);

  core.offer('reload', (options, from) =>
    enqueue(() => {
      const entry = [root, ...root.below()].find(({ activatedRoute }) => activatedRoute === from);
      const debtor = entry === root ? tree.chain[0] : entry;
      if (debtor) {
        const { guards, fresh } = debtor.owed ?? {};
        debtor.owed = { guards: guards || options?.guards, fresh: fresh || options?.fresh };
      }
      // One that is out of sight reloads when it is shown again.
      if (entry?.status !== 'active') return superseded();
      // A reload under way has older answers than this one will get, and its caller is served by this one too.
      const succession = { answers: true, follows: core.underWay?.isInHook };
      const debts = tree.chain.map(({ owed }) => owed);
      return launchAt(core, 'reload', tree.historyEntry, { debts }, succession);
    }),
  );

  return {
    onStart(navigation: Transaction) {
      const { round, request, to } = navigation;
      for (const [depth, entry] of tree.chain.entries()) entry.owed ??= request.debts?.[depth];
      if (!isReload(navigation) || tree.isStale || tree.chain.some(({ owed }) => owed?.guards)) return;
      // A not-found view and a removed route are not in the table, and then the URL is matched again.
      round.pinned = core.table.find(to.path).find(({ node }) => node === tree.chain.at(-1)?.candidate.node);
      if (round.pinned) round.asks = 'none';
    },

    outdates: (entry, navigation) => !!entry.owed || wantsReload(entry, navigation),

    prepared(navigation) {
      // With no resolvers of its own, it has still outdated those of its children that are out of sight.
      for (const entry of navigation.plan?.entries as Entry[])
        if (!entry.route.resolve && wantsReload(entry, navigation)) navigation.round.resolved.set(entry, {});
      return undefined;
    },

    committed(navigation, { departure }) {
      // A module that was made afresh lives on for the pages that are covered in it.
      if (isReload(navigation)) forgive(departure.base);
      let hasNewData = false;
      for (const entry of tree.chain) {
        // Children that are out of sight made their data from the old.
        if ((hasNewData ||= navigation.round.resolved.has(entry)))
          for (const child of entry.children) child.owed ??= {};
        entry.owed = undefined;
      }
    },

    reset() {
      // The routes whose guards a reload meant to spare are about to close.
      if (core.underWay && isReload(core.underWay)) core.underWay.round = new Round();
    },

    onEnd(navigation: Transaction, { status }) {
      // Its caller has been told. Still owed, it would fail every later navigation that keeps the routes.
      if (isReload(navigation) && !core.underWay && (status === 'failed' || status === 'blocked'))
        forgive(tree.chain);
    },
  };
}
