import type { RouterCore } from '../navigation/core.js';
import { Detour } from '../navigation/detour.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { Transaction } from '../navigation/transaction.js';
import { isClass } from '../table/component.js';
import { failMissingFeature } from '../table/missing-feature.js';
import type { Route, View } from '../table/route.js';
import { RouteIndex } from '../table/route-index.js';
import { type RouteNode, compile } from '../table/route-node.js';
import type { RouteTable } from '../table/route-table.js';
import { TEXT } from '../table/validation.js';
import { nearestView } from './overlays.js';

declare module '../tree/activated-route.js' {
  interface Methods {
    notFound?: (navigation: Transaction, thrownAt: RouteNode | undefined) => void;
  }
}

/**
 * In a guard, resolver or `onInit`: says, by throwing, that there is no such page. The URL is committed, the layouts
 * above stay, and the nearest `notFound` view takes the route's place.
 */
export function notFound(): never {
  throw new Detour('notFound', (navigation, thrownAt) =>
    (navigation.core.methods.notFound ?? failMissingFeature('notFound'))(navigation, thrownAt),
  );
}

/** `notFound()`, and the `notFound` views that stand in for a missing record or an unmatched URL. */
export const withNotFound = (): Feature => ({
  name: 'withNotFound',
  fields: { notFound: TEXT },
  options: { notFound: TEXT },
  setUp,
});

/** The name of a not-found page's scope. */
export const NOT_FOUND = 'not found';

/** The view is a page like any other, with a scope and hooks, but no URL matches it in the table. */
export function pageOf(view: View, parent: RouteNode, fields?: Route): RouteNode {
  const shows = typeof view === 'function' && !isClass(view) ? { render: view } : { component: view };
  return compile({ name: NOT_FOUND, ...fields, ...shows }, parent, 0);
}

/** By table, which all the requests of a server share. */
const indexed = /* @__PURE__ */ new WeakMap<RouteTable, { version: number; indexes: RouteIndex[] }>();

function setUp(core: RouterCore): Points {
  const { table } = core;

  core.offer('notFound', (navigation, thrownAt = table.app) => {
    const { round, plan, to } = navigation;
    const depth = Math.max(0, thrownAt.chain.length - 1);
    const view = nearestView(core, 'notFound', thrownAt) ?? (() => 'Page not found.');
    const node = pageOf(view, thrownAt.chain[depth - 1] ?? table.app);
    round.pinned = { node, params: to.params, taken: plan?.candidate.taken ?? [], rank: '' };
    round.discarded.add(plan?.entries[depth]);
    // The router's own guard has given its answer.
    if (thrownAt === table.app) round.allowed.set(thrownAt, Infinity);
    navigation.hops.push(to.url);
  });

  return {
    fallBack(path, navigation) {
      // As at the click, such a link is for the router around this one or, if no lazy route had it, for the browser.
      const isForeign = core.outer ?? (core.addresses.mode === 'browser' && !table.find(path).length);
      if (isForeign && navigation?.trigger === 'link' && !navigation.hops.length) return [];
      const { version } = table;
      let catchAlls = indexed.get(table);
      if (catchAlls?.version !== version)
        indexed.set(table, (catchAlls = { version, indexes: indexCatchAlls(table.app) }));
      return catchAlls.indexes
        .flatMap((index) => index.find(path))
        .sort((a, b) => a.rank.localeCompare(b.rank));
    },
  };
}

/** A wildcard page for the app and each module that has a view, innermost first. They may share a path, so not an index. */
function indexCatchAlls(node: RouteNode): RouteIndex[] {
  const view = node.route.notFound;
  const below = node.children.flatMap(indexCatchAlls);
  if (!view || (node.chain.length && !node.children.length)) return below;
  const index = new RouteIndex();
  index.add(pageOf(view, node, { path: '*' }));
  return [...below, index];
}
