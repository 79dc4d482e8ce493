import { attempt } from '../../di/errors.js';
import type { RouterCore } from './core.js';
import { type Entry, identify } from '../tree/entry.js';
import type { Plan } from './plan.js';
import type { RouteData, RouteLocation } from '../table/route.js';
import { settleLayer } from '../tree/route-tree.js';
import type { Transaction } from './transaction.js';

/** Step 4: changes URL and DOM together. Returns the entries that were left, innermost first. */
export function commit(navigation: Transaction, plan: Plan): Entry[] {
  const { core } = navigation;
  const { tree } = core;
  navigation.check();
  // The last thing that can fail, and nothing has changed before it.
  writeHistory(navigation, plan);
  navigation.phase = 'committed';
  core.underWay = undefined;

  const chain = plan.entries as Entry[];
  const before = tree.chain;
  const left = rearrange(navigation, plan, chain);
  updateLocations(navigation, plan, chain);
  tree.syncOutlets();
  callHook(
    core,
    'onHide',
    before.filter((entry) => entry.status === 'parked' || entry.status === 'covered').reverse(),
  );
  callHook(
    core,
    'onShow',
    chain.filter((entry) => !before.includes(entry) && !navigation.opened.includes(entry)),
  );
  navigation.opened = [];
  return left;
}

function writeHistory({ core: { history, tree }, request, to, from }: Transaction, plan: Plan): void {
  const isCovering = plan.layers.length > tree.layers.length;
  if (request.historyEntry) {
    history.moveTo(request.historyEntry);
    if (to.url !== history.entry.url) history.write({ ...history.entry, url: to.url }, true);
  } else {
    const replace = !isCovering && (request.replace || to.url === (from?.url ?? history.entry.url));
    const pushed = isCovering || (replace && !request.clearsStack && history.entry.pushed);
    history.write({ url: to.url, state: to.state, pushed }, replace);
  }
  tree.historyEntry = history.entry;
}

/** Gives every entry its new status, and detaches those that have none. */
function rearrange({ core, request, to, id, finished }: Transaction, plan: Plan, chain: Entry[]): Entry[] {
  const { tree } = core;
  const { layers } = plan;
  const left = tree.detach(tree.leaving(plan));
  for (const layer of tree.layers) {
    if (layers.includes(layer)) continue;
    void finished.then(() => settleLayer(layer, request));
  }
  // A push that had no page to cover is an ordinary navigation, which nothing will pop.
  if (layers.length <= tree.layers.length) request.settle?.(undefined);

  for (const [depth, entry] of chain.entries()) {
    entry.parent?.children.add(entry);
    entry.lastShown = id;
    if (layers.length) continue;
    entry.lastUrl = to.url;
    entry.lastChild = chain[depth + 1];
  }
  for (const entry of tree.root.below()) {
    const isCovered = layers.some((layer) => layer.chain.includes(entry));
    entry.status = chain.includes(entry) ? 'active' : isCovered ? 'covered' : 'parked';
  }
  tree.chain = chain;
  tree.layers = layers;
  tree.overlay = undefined;

  const parked = tree.parked();
  const excess = Math.max(0, parked.length - (core.options.maxParked ?? 10));
  return tree.detach(parked.slice(0, excess), left);
}

const haveSameValues = (a: RouteData, b: RouteData) =>
  a === b ||
  (Object.keys(a).length === Object.keys(b).length && Object.keys(b).every((key) => a[key] === b[key]));

function updateLocations({ core, to }: Transaction, plan: Plan, chain: Entry[]): void {
  const update = ({ activatedRoute }: Entry, location: RouteLocation) => {
    const { url, state, data, params } = activatedRoute.value;
    const isSame =
      url === location.url &&
      state === location.state &&
      haveSameValues(data, location.data) &&
      haveSameValues(params, location.params);
    if (!isSame || plan.parsed.size)
      activatedRoute.update(isSame ? activatedRoute.value : location, plan.parsed);
    return !isSame;
  };
  update(core.tree.root, to);
  for (const [depth, entry] of chain.entries()) {
    if (depth >= plan.firstChanged) entry.identity = identify(entry.node, to.params);
    entry.resolved = plan.resolved[depth];
    entry.tail = entry.node === plan.candidate.node ? plan.candidate.tail : undefined;
    const location = { ...to, data: plan.data[depth] ?? {} };
    if (update(entry, location) && entry.status === 'active') renderAgain(core, entry);
  }
}

function renderAgain(core: RouterCore, { views, scope, activatedRoute }: Entry): void {
  for (const view of views.values()) {
    const { render } = view;
    if (render)
      attempt(
        () => void (view.template = scope.run(() => render(activatedRoute.params as never))),
        core.onError,
      );
  }
}

function callHook(core: RouterCore, hook: 'onHide' | 'onShow', entries: Entry[]): void {
  for (const { views, scope, status } of entries) {
    if (status === 'closing') continue;
    for (const { element } of views.values())
      attempt(() => scope.run(() => element?.[hook]?.(scope)), core.onError);
  }
}

type Updating = Element & { updateComplete?: Promise<unknown> };

const reported = /* @__PURE__ */ new WeakSet<object>();

/** Waits for each element of the chain, outermost first: a module's first render is what connects its page. */
export async function rendered(core: RouterCore, chain: readonly Entry[]): Promise<void> {
  let hasWaited = false;
  for (const entry of chain) {
    for (const [outlet, view] of entry.views) {
      if (
        !outlet &&
        !hasWaited &&
        !view.node?.isConnected &&
        core.tree.outlets.size &&
        entry.status === 'active'
      ) {
        // Its outlet may sit in a component of the module, which renders a little later than the module does.
        hasWaited = true;
        await new Promise((resolve) => setTimeout(resolve));
      }
      // An element that is not connected never updates.
      const elements = view.element ? [view.element] : (view.node?.querySelectorAll('*') ?? []);
      for (const element of elements as Iterable<Updating>) {
        const update = element.isConnected && element.updateComplete;
        // An element that stays gives the same rejected promise until it next updates.
        if (update)
          await update.catch((error) => reported.has(update) || (reported.add(update), core.onError(error)));
      }
    }
  }
}
