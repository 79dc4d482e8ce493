import { ScopewayError } from '../../di/errors.js';
import { lineage } from '../../di/records.js';
import { commit, rendered } from './commit.js';
import type { RouterCore } from './core.js';
import { chooseTitle, enterRoutes } from './enter.js';
import type { Entry } from '../tree/entry.js';
import { confirmLeaving } from './guards.js';
import { match } from './match.js';
import type { NavigationResult } from './navigation.js';
import { expectPending, showFailure } from '../features/overlays.js';
import type { Plan } from './plan.js';
import { Redirect, type Request, STOP, Transaction } from './transaction.js';
import { resolveUrl } from '../history/url.js';

/** Starts a navigation, overtaking the one under way. With `restarts`, it takes over that one's result. */
export function launch(
  core: RouterCore,
  request: Request,
  restarts?: Transaction,
): Promise<NavigationResult> {
  const older = core.underWay;
  if (core.retryable === request) core.retryable = undefined;
  core.dropRetry();
  const navigation = (core.underWay = new Transaction(
    core,
    request,
    restarts && [...restarts.hops, restarts.to.url],
  ));
  core.track(navigation.finished);
  restarts?.outcome.resolve(navigation.finished);
  if (older) supersede(older, older === restarts);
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
) {
  const request = { trigger, historyEntry: entry, state: entry.state, ...extra };
  try {
    return launch(core, { ...request, url: resolveUrl(entry.url, '/', core.addresses) });
  } catch (refusal) {
    // It still has to fail as a navigation, so that the history is restored or the outlet says why it is empty.
    return launch(core, { ...request, url: resolveUrl('/', '/', core.addresses), refusal });
  }
}

/** Enters the routes afresh after an app scope was pushed or popped, or a route on the way was evicted. */
export function restart(core: RouterCore): void {
  const { underWay, tree } = core;
  if (underWay) void launch(core, underWay.request, underWay);
  else if (core.lastId) void launchAt(core, 'refresh', tree.historyEntry);
}

export function supersede(navigation: Transaction, isRestarted = false): void {
  announce(navigation);
  navigation.abort();
  if (!isRestarted) navigation.request.settle?.(undefined);
  end(navigation, { status: 'superseded' });
}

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
  const { table, tree, locator } = navigation.core;
  navigation.check();
  navigation.checkHops();
  if ('refusal' in navigation.request) throw navigation.request.refusal;
  expectPending(navigation);
  const scopes = lineage(tree.root.scope);
  for (const scope of scopes.slice(0, scopes.indexOf(locator.root) + 1).reverse()) {
    if (!scope.allReadySync())
      await navigation.step('ready', table.app, scope, () => scope.allReady({ retry: true }));
  }
  if (!table.isComplete) await navigation.step('load', table.app, tree.root.scope, () => table.complete());
}

/** Steps 1 to 3, again for each redirect. */
async function prepare(navigation: Transaction): Promise<Plan> {
  for (;;) {
    try {
      navigation.check();
      const plan = await match(navigation);
      await confirmLeaving(navigation, plan);
      await enterRoutes(navigation, plan);
      await chooseTitle(navigation, plan);
      return plan;
    } catch (error) {
      if (!(error instanceof Redirect)) throw error;
      navigation.redirect(error);
    }
  }
}

async function awaitCommit(navigation: Transaction): Promise<void> {
  const { core } = navigation;
  clearTimeout(navigation.pendingTimer);
  if (navigation.pendingShown) await navigation.pendingShown;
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
  showFailure(
    navigation,
    isForeignLink ? undefined : failure,
    () => void (core.isClosed || launch(core, request)),
  );
  navigation.abort();
  if (failure && !isForeignLink) core.onError(failure.error);
  if (needsRefresh && !tree.overlay?.view && !core.underWay && !core.isClosed) restart(core);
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

function restoreHistory({ history, tree }: RouterCore): void {
  if (!tree.historyEntry || history.entry.key === tree.historyEntry.key) return;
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
