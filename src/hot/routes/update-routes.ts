import { allSlots } from '../../di/registry.js';
import { removeSlots } from '../../di/removal.js';
import { NOT_FOUND } from '../../router/features/not-found.js';
import type { RouterCore } from '../../router/navigation/core.js';
import { Detour } from '../../router/navigation/detour.js';
import type { NavigationResult } from '../../router/navigation/navigation.js';
import { launch, launchAt } from '../../router/navigation/pipeline.js';
import type { Entry } from '../../router/tree/entry.js';
import { isRetired } from '../code/succession.js';
import { outdatedElements } from '../elements/definitions.js';
import { lineOf } from '../elements/replace.js';
import type { HotUpdate } from '../report.js';
import { flatten, hasSameScope, isSame, viewsOf } from './compare.js';
import { enterAfresh } from './enter-afresh.js';
import { holdings } from './holdings.js';
import { redraw } from './redraw.js';
import { type Followed, type Making, makings, routers } from './routers.js';
import { isInTable, swapTable } from './table.js';

const makingOf = (entry: Entry) => makings.get(entry) as Making;

/** For each element of a replaced class, the innermost route that shows it, if any does. */
export function locateOutdated(): Map<HTMLElement, Entry | undefined> {
  const entries = new Map<unknown, Entry>();
  for (const { core } of routers)
    for (const entry of core.tree.root.below())
      for (const { node } of entry.views.values()) entries.set(node, entry);
  const entryOf = (element: Node) => entries.get(lineOf(element).find((node) => entries.has(node)));
  return new Map(outdatedElements().map((element) => [element, entryOf(element)]));
}

export async function idle(core: RouterCore): Promise<void> {
  while (core.navigation.value ?? core.underWay) await (core.underWay ?? core.navigation.value)?.finished;
}

/** Swaps a router's table, and brings each route that is alive into line with it. */
export async function updateRoutes(router: Followed, update: HotUpdate): Promise<void> {
  const { core } = router;
  await idle(core);
  if (core.table !== core.outer?.table && (await swapTable(core.table, core.options)))
    for (const each of routers) each.owesMatch ||= each.core.table === core.table;
  do await idle(core);
  while (!core.isClosed && !(await enterOutdated(router, update)));

  const showing = new Set(locateOutdated().values());
  for (const entry of core.tree.root.below()) {
    const isCurrent = !showing.has(entry) && isSame(makingOf(entry).views, viewsOf(entry.node));
    if (isCurrent || entry.isSpent || entry.status === 'closing') continue;
    try {
      await redraw(core, entry);
    } finally {
      core.tree.syncOutlets();
    }
    update.redrawn.push(entry.scope.name);
  }
}

function needsNewScope(entry: Entry, showing: Set<Entry | undefined>): boolean {
  const { description, views, isOutdated } = makingOf(entry);
  const isRedrawn = showing.has(entry) || !isSame(views, viewsOf(entry.node));
  return (
    !!isOutdated ||
    !hasSameScope(description, entry.node) ||
    (isRedrawn && !!holdings.get(entry.scope)?.hasRegistered)
  );
}

/** Only a navigation can parse a URL, pick a not-found view, or find a page for a route that has gone. */
function needsNavigation({ table }: RouterCore, entry: Entry): boolean {
  const { route, node } = entry;
  const before = makingOf(entry).description.route;
  if (route.name === NOT_FOUND) return isRetired(route.component ?? Reflect.get(route, 'render'));
  const parses = isSame([before.parseParams, before.parseQuery], [route.parseParams, route.parseQuery]);
  return !parses || !isInTable(node, table) || !!route.load;
}

/** Returns false if a navigation has come between. */
async function enterOutdated(router: Followed, update: HotUpdate): Promise<boolean> {
  const { core } = router;
  const showing = new Set(locateOutdated().values());
  const outdated: Entry[] = [];
  for (const entry of core.tree.root.below()) {
    const parent = entry.parent as Entry;
    entry.isSpent ||= parent.isSpent || needsNavigation(core, entry);
    if (entry.isSpent) router.owesMatch = true;
    if (outdated.includes(parent) || (!entry.isSpent && needsNewScope(entry, showing))) outdated.push(entry);
  }
  const spend = () => outdated.forEach((entry) => (entry.isSpent = router.owesMatch = true));
  await dropKeptAlive(core, outdated);
  if (outdated.some(({ isSpent }) => isSpent)) spend();
  else if (outdated.length) {
    try {
      if (!(await enterAfresh(core, outdated))) return false;
      update.entered.push(...outdated.map(({ scope }) => scope.name));
      router.owesMatch = true;
    } catch (error) {
      // A resolver or a hook now sends the user elsewhere.
      if (!(error instanceof Detour)) throw error;
      spend();
    }
  }
  core.evict(core.tree.root.below().filter(({ isSpent, status }) => isSpent && status === 'parked'));
  return true;
}

/** An instance that a route has put in the root would otherwise answer for the binding that replaces its own. */
async function dropKeptAlive({ rootScope: root }: RouterCore, entries: readonly Entry[]): Promise<void> {
  const tokens = entries.flatMap((entry) => {
    const after = flatten(entry.node.bindings);
    const isGone = (binding: object) => !after.some((each) => isSame(each, binding));
    return flatten(makingOf(entry).description.bindings)
      .filter(isGone)
      .map(({ token }) => token);
  });
  const slots = allSlots(root).filter(
    ({ binding: { keepAlive, token } }) => keepAlive && (tokens.includes(token) || isRetired(token)),
  );
  if (slots.length) await removeSlots(root, slots).catch(root.report);
}

/** Matches the URL again, or repeats a navigation that failed. Only guards that are new or edited are asked. */
export async function matchAgain(router: Followed): Promise<void> {
  const { core } = router;
  const { tree } = core;
  await idle(core);
  if (core.isClosed || !core.started) return;
  const { retryable } = core;
  let result: NavigationResult | undefined;
  if (retryable && retryable.trigger !== 'reload') await launch(core, retryable);
  if (!tree.chain.length && !retryable) await launchAt(core, 'refresh');
  if (router.owesMatch && tree.chain.length) result = await reloadInPlace(router);
  if ((result?.error as { code?: unknown } | undefined)?.code === 'route-not-found') {
    // As a fresh load would, it says that there is no such page.
    core.closeAll();
    await launchAt(core, 'refresh');
  } else if (result?.status === 'failed') throw result.error;
  router.owesMatch = false;
}

async function reloadInPlace(router: Followed): Promise<NavigationResult> {
  const { core } = router;
  const { tree, table } = core;
  const finished = launchAt(core, 'reload', tree.historyEntry);
  const navigation = core.underWay;
  if (navigation) {
    Object.assign(navigation.round, { pinned: undefined, asks: 'entering' });
    // The user has not asked to leave anything.
    for (const entry of tree.root.below()) navigation.released.add(entry);
    if (isSame(router.guards, table.app.canActivate)) navigation.round.allowed.set(table.app, Infinity);
    for (const entry of tree.chain) {
      const { canActivate } = makingOf(entry).description;
      if (isSame(canActivate, entry.node.canActivate)) navigation.round.allowed.set(entry.node, Infinity);
      else entry.owed = { ...entry.owed, guards: true };
    }
  }
  const result = await finished;
  if (result.status === 'failed') return result;
  router.guards = table.app.canActivate;
  for (const entry of tree.chain) {
    entry.owed = undefined;
    makingOf(entry).description.canActivate = entry.node.canActivate;
  }
  return result;
}
