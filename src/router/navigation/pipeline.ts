import { ScopewayError } from '../../di/errors.js';
import { lineage } from '../../di/records.js';
import { resolveUrl } from '../history/url.js';
import type { RouteNode } from '../table/route-node.js';
import type { Entry } from '../tree/entry.js';
import { commit } from './commit.js';
import type { RouterCore } from './core.js';
import { Detour } from './detour.js';
import { chooseTitle, enterRoutes } from './enter.js';
import { showFailure } from './failure.js';
import { confirmEntering, confirmLeaving, isAdmitted } from './guards.js';
import { fetchCode, followRedirectTo, match } from './match.js';
import type { NavigationResult } from './navigation.js';
import { type Plan, scopeAbove } from './plan.js';
import { rendered } from './render.js';
import { type Request, STOP, Transaction } from './transaction.js';

/** One navigation, from its start to the closing of the routes that it left. */
async function run(navigation: Transaction): Promise<void> {
  const { core } = navigation;
  let left: Entry[];
  try {
    await awaitApp(navigation);
    const plan = await prepare(navigation);
    await awaitCommit(navigation);
    left = commit(navigation, plan);
  } catch (error) {
    if (navigation.phase !== 'over') await giveUp(navigation, error === STOP ? undefined : { error });
    return;
  }
  const { chain } = core.tree;
  leave(navigation, left);
  await rendered(core, chain);
  if (core.history.moving) await core.history.moving;
  if (core.tree.chain === navigation.plan?.entries)
    core.notify((observer) => observer.onRender?.(navigation));
  end(navigation, { status: 'completed' });
}

/** Waits for the app's own async singletons. Each navigation gives those that failed another try. */
async function awaitApp(navigation: Transaction): Promise<void> {
  const { table, tree, rootScope } = navigation.core;
  navigation.check();
  navigation.checkHops();
  if ('refusal' in navigation.request) throw navigation.request.refusal;
  const scopes = lineage(tree.root.scope);
  for (const scope of scopes.slice(0, scopes.indexOf(rootScope) + 1).reverse()) {
    if (!scope.allReadySync())
      await navigation.step('ready', table.app, scope, () => scope.allReady({ retry: true }));
  }
}

/** Steps 1 to 3, again for each redirect or other detour. */
async function prepare(navigation: Transaction): Promise<Plan> {
  for (;;) {
    try {
      const plan = await findRoute(navigation);
      await confirmLeaving(navigation, plan);
      await enterRoutes(navigation, plan);
      await chooseTitle(navigation, plan);
      return plan;
    } catch (error) {
      if (!(error instanceof Detour)) throw error;
      navigation.check();
      error.follow(navigation, error.thrownAt);
      navigation.checkHops();
    }
  }
}

/** Step 1, again for each lazy route on the way, since its code may hold a better match or none. */
async function findRoute(navigation: Transaction): Promise<Plan> {
  const { table, points } = navigation.core;
  for (;;) {
    navigation.check();
    const { version } = table;
    const plan = await match(navigation);
    // A preload, or an overtaken navigation's fetch, has arrived meanwhile.
    if (version !== table.version) continue;
    for (const { chosen } of points) chosen?.(navigation, plan);
    const lazy = plan.nodes.find((node) => node.route.load);
    if (lazy) {
      await passGuardsUpTo(navigation, plan, lazy);
      if (lazy.route.load) await fetchCode(navigation, lazy);
      continue;
    }
    if (plan.candidate.node.route.redirectTo !== undefined)
      await followRedirectTo(navigation, plan.candidate);
    for (const { matched } of points) {
      const waiting = matched?.(navigation, plan);
      if (waiting) await waiting;
    }
    return plan;
  }
}

/** No code is fetched for a route until every guard in front of it has allowed. */
async function passGuardsUpTo(navigation: Transaction, plan: Plan, lazy: RouteNode): Promise<void> {
  const { root } = navigation.core.tree;
  const depth = lazy.chain.length - 1;
  // A guard runs in its parent's scope, so those of deeper routes need their parents entered first.
  const areParentsIn = !depth || isAdmitted(navigation, plan, depth - 1);
  if (!areParentsIn && lazy.chain.some((node) => node.canActivate.length))
    await enterRoutes(navigation, plan, depth);
  await confirmEntering(navigation, root.node, root.scope);
  await confirmEntering(navigation, lazy, scopeAbove(navigation, lazy));
}

async function awaitCommit(navigation: Transaction): Promise<void> {
  const { core } = navigation;
  for (const { prepared } of core.points) {
    const waiting = prepared?.(navigation);
    if (waiting) await waiting;
  }
  navigation.check();
  const waits: Promise<unknown>[] = [];
  core.notify((observer) => {
    const wait = observer.beforeCommit?.(navigation);
    if (wait) waits.push(Promise.resolve(wait).catch(core.onError));
  });
  if (waits.length) await Promise.all(waits);
}

/** Step 5. */
function leave(navigation: Transaction, left: Entry[]): void {
  const { core, holds } = navigation;
  if (holds.length) core.track(Promise.allSettled(holds).then(() => core.pop(left, navigation)));
  else core.pop(left, navigation);
}

/** Undoes a navigation that was blocked or, with `failure`, has failed. */
async function giveUp(navigation: Transaction, failure: { error: unknown } | undefined): Promise<void> {
  const { core, request } = navigation;
  const { tree, history } = core;
  core.underWay = undefined;
  restoreHistory(core);
  const isForeignLink = passOnLink(navigation, failure?.error);
  // An app scope came or went on the way, so the old page is not there to go back to.
  const needsRefresh =
    tree.historyEntry && request.trigger !== 'refresh' && (tree.isStale || !tree.chain.length);
  const retry = () => void (core.isClosed || launch(core, request));
  const isExplained = showFailure(navigation, isForeignLink ? undefined : failure, retry);
  navigation.abort();
  if (failure && !isForeignLink) core.onError(failure.error);
  if (needsRefresh && !isExplained && !core.underWay && !core.isClosed) restart(core);
  if (history.moving) await history.moving;
  end(navigation, failure ? { status: 'failed', ...failure } : { status: 'blocked' });
}

/** Lazy routes could not tell at the click that they hold no such page. Returns whether the link was passed on. */
function passOnLink({ core: { outer, addresses }, request, hops, plan, to }: Transaction, error: unknown) {
  const isUnknown =
    !plan && !hops.length && error instanceof ScopewayError && error.code === 'route-not-found';
  if (request.trigger !== 'link' || !isUnknown) return false;
  if (outer && !outer.isClosed) void launch(outer, request);
  else if (addresses.mode === 'browser') location.assign(addresses.toHref(to.url));
  else return false;
  return true;
}

/** How a navigation relates to the one that it overtakes. */
export interface Succession {
  /** It goes on where that one was going, so their redirects count together. */
  readonly follows?: boolean;
  /** It carries out that one's request, which is therefore not dropped. */
  readonly inherits?: boolean;
  /** It settles that one's promise too. */
  readonly answers?: boolean;
}

/** Starts a navigation, overtaking the one under way. */
export function launch(
  core: RouterCore,
  request: Request,
  succession: Succession = {},
): Promise<NavigationResult> {
  // A wrapper of `pushState` has called the router from the middle of a commit.
  if (core.history.isWriting) {
    return Promise.resolve().then(() => {
      if (!core.isClosed) return launch(core, request);
      request.onDrop?.();
      return { status: 'superseded' };
    });
  }
  const older = core.underWay;
  if (core.retryable === request) core.retryable = undefined;
  core.dropRetry();
  const hops = older && succession.follows ? [...older.hops, older.to.url] : [];
  const navigation = (core.underWay = new Transaction(core, request, hops));
  core.started ??= navigation.finished;
  core.track(navigation.finished);
  if (succession.answers) older?.outcome.resolve(navigation.finished);
  if (older) supersede(older, succession.inherits);
  // An overtaken Back or Forward has moved the browser already.
  if (!request.historyEntry && navigation.phase === 'new') restoreHistory(core);
  announce(navigation);
  // Not at once: the caller's own code finishes first, and no step runs inside its injection context.
  void Promise.resolve(navigation).then(run);
  return navigation.finished;
}

/** Shows the entry that the history is at, or that the page belongs to. */
export function launchAt(
  core: RouterCore,
  trigger: Request['trigger'],
  entry = core.history.entry,
  extra?: Partial<Request>,
  succession?: Succession,
): Promise<NavigationResult> {
  const request = { trigger, historyEntry: entry, state: entry.state, ...extra };
  try {
    return launch(core, { ...request, url: resolveUrl(entry.url, '/', core.addresses) }, succession);
  } catch (refusal) {
    // It still has to fail as a navigation, so that the history is restored or the outlet says why it is empty.
    return launch(core, { ...request, url: resolveUrl('/', '/', core.addresses), refusal });
  }
}

/** Enters the routes afresh after an app scope was pushed or popped, or a route on the way was closed. */
export function restart(core: RouterCore): void {
  const { underWay, tree } = core;
  if (underWay) void launch(core, underWay.request, { follows: true, inherits: true, answers: true });
  else if (core.lastId) void launchAt(core, 'refresh', tree.historyEntry);
}

export function supersede(navigation: Transaction, isInherited?: boolean): void {
  announce(navigation);
  navigation.abort();
  if (!isInherited) navigation.request.onDrop?.();
  end(navigation, { status: 'superseded' });
}

function restoreHistory({ history, tree }: RouterCore): void {
  if (!tree.historyEntry || history.entry === tree.historyEntry) return;
  history.moveTo(tree.historyEntry);
  tree.historyEntry = history.entry;
}

function announce(navigation: Transaction): void {
  const { core } = navigation;
  if (navigation.phase !== 'new') return;
  navigation.phase = 'running';
  core.notify((observer) => observer.onStart?.(navigation));
  if (core.underWay === navigation) core.navigation.value = navigation;
}

function end(navigation: Transaction, result: NavigationResult): void {
  const { core } = navigation;
  navigation.outcome.resolve(result);
  if (core.navigation.value === navigation && !core.underWay) core.navigation.value = undefined;
  core.notify((observer) => observer.onEnd?.(navigation, result));
}
