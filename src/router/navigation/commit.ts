import { attempt } from '../../di/errors.js';
import type { Entry } from '../tree/entry.js';
import type { RouterCore } from './core.js';
import { type Plan, closingAmong, statusesAfter } from './plan.js';
import type { Transaction } from './transaction.js';

/** Step 4: changes URL and DOM together. Returns the entries that were left, innermost first. */
export function commit(navigation: Transaction, plan: Plan): Entry[] {
  const { core } = navigation;
  const { tree } = core;
  navigation.check();
  // The last thing that can fail, and nothing has changed before it.
  writeHistory(navigation, plan);
  // A wrapper of `pushState` may have disposed the router.
  navigation.check();
  navigation.phase = 'committed';
  core.underWay = undefined;

  const chain = plan.entries as Entry[];
  const before = tree.chain;
  const left = rearrange(navigation, plan, chain);
  updateLocations(navigation, plan, chain);
  tree.syncOutlets();
  callHook(core, 'onHide', before.filter((entry) => entry.status !== 'active').reverse());
  callHook(
    core,
    'onShow',
    chain.filter((entry) => !before.includes(entry) && !navigation.opened.includes(entry)),
  );
  navigation.opened = [];
  return left;
}

function writeHistory(
  { core: { history, tree }, request, to, from }: Transaction,
  { departure }: Plan,
): void {
  const { url, state } = to;
  const target = request.historyEntry;
  if (target) {
    history.moveTo(target);
    if (url !== history.entry.url || !Object.is(state, target.state))
      history.write({ ...history.entry, url, state }, true);
  } else {
    const replaces = !departure.isCovering && (request.replace || url === (from?.url ?? history.entry.url));
    history.write({ url, state, pushed: departure.isPushed?.(replaces) }, replaces);
  }
  tree.historyEntry = history.entry;
}

/** Gives every entry its new status, and detaches those that close. */
function rearrange(navigation: Transaction, plan: Plan, chain: Entry[]): Entry[] {
  const { tree, points } = navigation.core;
  const statuses = statusesAfter(navigation, plan);
  const left = tree.detach(closingAmong(statuses));
  for (const [entry, status] of statuses) if (entry.status !== 'closing') entry.status = status;
  for (const entry of chain) {
    entry.status = 'active';
    entry.parent?.children.add(entry);
  }
  tree.chain = chain;
  tree.overlay = undefined;
  for (const { committed } of points) tree.detach(committed?.(navigation, plan) ?? [], left);
  return left;
}

function updateLocations(navigation: Transaction, { candidate }: Plan, chain: Entry[]): void {
  const { core, to, round, opened } = navigation;
  // All of them first: a listener may read any route's data.
  for (const entry of chain) {
    entry.resolved = round.resolved.get(entry) ?? entry.resolved;
    entry.candidate = candidate;
  }
  // A resolver that has run again may have given the same object, with other contents.
  const isFresh = (entry: Entry) => round.resolved.has(entry) && !opened.includes(entry);
  for (const entry of [core.tree.root, ...chain]) {
    const count = entry.node.chain.length || chain.length;
    const { data, results } = navigation.gather(count);
    const hasChanged = entry.activatedRoute.update(
      { ...to, data },
      results,
      chain.slice(0, count).some(isFresh),
    );
    if (hasChanged && entry.status === 'active') entry.renderAgain(core.onError);
  }
}

function callHook(core: RouterCore, hook: 'onHide' | 'onShow', entries: Entry[]): void {
  for (const { views, scope, status } of entries) {
    if (status === 'closing') continue;
    for (const { element } of views.values())
      attempt(() => scope.run(() => element?.[hook]?.(scope)), core.onError);
  }
}
