// A navigation can enter only the routes of one URL, and would close the tabs and stacks around them. So each entry's
// successor is entered on its own, off stage, and all take their places at once.
import { resolveUrl } from '../../router/history/url.js';
import type { RouterCore } from '../../router/navigation/core.js';
import { fillLevel, openLevel } from '../../router/navigation/enter.js';
import type { Plan } from '../../router/navigation/plan.js';
import { Transaction } from '../../router/navigation/transaction.js';
import { chain as lineOf } from '../../di/records.js';
import type { Entry } from '../../router/tree/entry.js';
import { expectSuccessorOf } from './instances.js';
import { initialising } from './holdings.js';
import { hideIfHidden } from './redraw.js';
import { chains } from './routers.js';

/**
 * Replaces entries, parents before their children, with new ones for the same routes and URLs. If one fails, all the
 * old ones stay. Returns false, having changed nothing, if a navigation has come between.
 */
export async function enterAfresh(core: RouterCore, entries: readonly Entry[]): Promise<boolean> {
  const successors = new Map<Entry | undefined, Entry>();
  const navigations: Transaction[] = [];
  const { chain } = core.tree;
  const isDisturbed = () =>
    core.isClosed ||
    core.underWay ||
    core.tree.chain !== chain ||
    entries.some(({ status }) => status === 'closing');
  try {
    for (const old of entries) {
      const navigation = navigationTo(core, old, successors);
      navigations.push(navigation);
      successors.set(old, await enter(navigation, old));
      if (isDisturbed()) return false;
    }
    for (const navigation of navigations.splice(0))
      Object.assign(navigation, { phase: 'committed', opened: [] });
  } catch (error) {
    if (isDisturbed()) return false;
    throw error;
  } finally {
    for (const navigation of navigations.reverse()) navigation.abort();
  }
  takePlaces(core, successors as Map<Entry, Entry>);
  return true;
}

function navigationTo(core: RouterCore, old: Entry, successors: Map<Entry | undefined, Entry>): Transaction {
  const { activatedRoute, candidate, node } = old;
  const { url, state, params } = activatedRoute;
  const navigation = new Transaction(core, {
    trigger: 'reload',
    url: resolveUrl(url, '/', core.addresses),
    state,
  });
  const above = lineOf(old.parent, ({ parent }) => parent)
    .slice(0, -1)
    .reverse();
  const base = above.map((entry) => successors.get(entry) ?? entry);
  const parsers: unknown[] = candidate.node.chain.flatMap(({ route }) => [
    route.parseParams,
    route.parseQuery,
  ]);
  navigation.phase = 'running';
  navigation.to = { ...navigation.to, params };
  // The user is in already.
  navigation.round.asks = 'none';
  navigation.plan = {
    candidate,
    departure: { base },
    nodes: node.chain,
    entries: [...base, undefined],
    firstChanged: Infinity,
    parsed: new Map([...(activatedRoute.results ?? [])].filter(([source]) => parsers.includes(source))),
  };
  return navigation;
}

async function enter(navigation: Transaction, old: Entry): Promise<Entry> {
  const plan = navigation.plan as Plan;
  const depth = plan.nodes.length - 1;
  expectSuccessorOf(old.scope);
  const opening = openLevel(navigation, plan, depth);
  expectSuccessorOf(undefined);
  await opening;
  await fillLevel(navigation, plan, depth);
  const entry = plan.entries[depth] as Entry;
  entry.resolved = navigation.round.resolved.get(entry);
  initialising.delete(entry.scope);
  return entry;
}

function takePlaces(core: RouterCore, successors: Map<Entry, Entry>): void {
  const { tree } = core;
  const now = (entry: Entry) => successors.get(entry) ?? entry;
  const all = [tree.root, ...tree.root.below()];
  for (const old of all) {
    const entry = now(old);
    const { status, owed, lastUrl, lastShown, lastChild } = old;
    const children = [...old.children].map(now);
    Object.assign(entry, { status, owed, lastUrl, lastShown, lastChild: lastChild && now(lastChild) });
    old.children.clear();
    for (const child of children) entry.children.add(child);
    const chain = chains.get(old);
    if (chain) chains.set(entry, Object.assign(chain, chain.map(now)));
  }
  Object.assign(tree.chain, tree.chain.map(now));
  if (tree.overlay) tree.overlay = { ...tree.overlay, host: now(tree.overlay.host) };
  for (const old of successors.keys()) old.status = 'closing';
  for (const entry of successors.values()) {
    for (const view of entry.views.values()) {
      view.hasRendered = true;
      hideIfHidden(entry, view.element);
    }
  }
  tree.syncOutlets();
  core.pop([...successors.keys()].reverse());
}
