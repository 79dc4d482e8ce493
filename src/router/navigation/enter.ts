import { ActivatedRoute } from '../tree/activated-route.js';
import { Entry, identify } from '../tree/entry.js';
import { confirmEntering } from './guards.js';
import type { Plan } from './plan.js';
import type { PageHooks, RouteData, View } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { STOP, type Transaction } from './transaction.js';
import { isClass, mount } from '../tree/view.js';

/** Step 3: enters the first `count` routes of the plan, outermost first. */
export async function enterRoutes(
  navigation: Transaction,
  plan: Plan,
  count = plan.nodes.length,
): Promise<void> {
  const { root } = navigation.core.tree;
  // A lazy route that turned out not to match leaves scopes that this plan has no use for.
  navigation.rollBack(plan.entries);
  if (root.node.canActivate.length) await confirmEntering(navigation, root.node, root.scope);

  let parent = root;
  let data: RouteData = {};
  for (const [depth, node] of plan.nodes.slice(0, count).entries()) {
    let entry = plan.entries[depth];
    // A reused route stays when its parameters change, but what it and those below it decided from them does not.
    const paramsChanged = depth >= plan.firstChanged;
    navigation.to = { ...navigation.to, data: (data = { ...data, ...node.route.data }) };
    if (!isAdmitted(plan, depth)) await admit(navigation, node, parent);

    if (!entry) entry = plan.entries[depth] = await open(navigation, plan, node, parent);
    else if (paramsChanged) plan.resolved[depth] = await resolve(navigation, entry);
    plan.data[depth] = data = { ...data, ...(plan.resolved[depth] ??= entry.resolved) };
    parent = entry;
  }
  navigation.to = { ...navigation.to, data };
}

/** Whether a route's guards have had their say: it stays as it is, is revealed by a pop, or was just entered. */
export function isAdmitted({ entries, base, firstChanged }: Plan, depth: number): boolean {
  const entry = entries[depth];
  return !!entry && (entry.status === 'entering' || (base.includes(entry) && depth < firstChanged));
}

/** Works out the title while a failure can still be rolled back. */
export async function chooseTitle(navigation: Transaction, plan: Plan): Promise<void> {
  const entry = plan.entries.findLast((each) => each?.route.title !== undefined);
  const title = entry?.route.title;
  plan.title =
    entry && typeof title === 'function'
      ? await navigation.step('title', entry.node, entry.scope, () => title(navigation.to))
      : (title as string | undefined);
}

async function admit(navigation: Transaction, node: RouteNode, { scope }: Entry): Promise<void> {
  if (node.canActivate.length) await confirmEntering(navigation, node, scope);
  const enter = () => node.route.enter?.(navigation.to.params);
  if (node.route.enter && (await navigation.step('canActivate', node, scope, enter)) === false) throw STOP;
}

async function open(navigation: Transaction, plan: Plan, node: RouteNode, parent: Entry): Promise<Entry> {
  const { route } = node;
  const entry = push(navigation, plan, node, parent);
  const { scope, activatedRoute } = entry;
  if (!scope.allReadySync()) await navigation.step('ready', node, scope, () => scope.allReady());

  await initialise(navigation, entry, route);

  if (route.resolve) {
    entry.resolved = await resolve(navigation, entry);
    activatedRoute.update(
      { ...navigation.to, data: { ...navigation.to.data, ...entry.resolved } },
      plan.parsed,
    );
  }
  for (const [outlet, view] of node.views) await create(navigation, entry, outlet, view);
  return entry;
}

function push(navigation: Transaction, plan: Plan, node: RouteNode, parent: Entry): Entry {
  const { core, to } = navigation;
  navigation.check();
  const entry = new Entry(node, parent, new ActivatedRoute(to, plan.parsed), identify(node, to.params));
  core.scopeObserver.didPush(entry);
  // Listed only afterwards: a constructor or observer that navigates must not see it popped before it is pushed.
  core.notify((observer) => observer.didPush?.(entry, navigation));
  navigation.opened.push(entry);
  if (navigation.phase === 'over') navigation.rollBack();
  navigation.check();
  return entry;
}

async function resolve(navigation: Transaction, { node, scope }: Entry): Promise<RouteData> {
  const values = Object.entries(node.route.resolve ?? {}).map(async ([key, resolver]) => {
    const value = await navigation.step('resolve', node, scope, () => resolver(navigation.context(scope)));
    return [key, value] as const;
  });
  return Object.fromEntries(await Promise.all(values));
}

async function create(navigation: Transaction, entry: Entry, outlet: string, view: View): Promise<void> {
  const { node, scope } = entry;
  const label = isClass(view) ? view.name : undefined;
  const make = () => mount(view, navigation.to.params, node.pattern);
  const mounted = await navigation.step('create', node, scope, make, label);
  entry.views.set(outlet, mounted);
  if (mounted.element) await initialise(navigation, entry, mounted.element, label);
}

/** Runs `onInit`. From the moment it starts, and not before, `onDispose` is owed. */
function initialise(
  navigation: Transaction,
  { node, scope }: Entry,
  hooks: PageHooks,
  label?: string,
): unknown {
  const init = () => {
    const frame = { scope, label: `onDispose of ${label ?? node.pattern}` };
    if (hooks.onDispose) (scope.hooks ??= []).push({ frame, run: () => hooks.onDispose?.(scope) });
    return hooks.onInit?.(scope);
  };
  navigation.check();
  return hooks.onInit ? navigation.step('onInit', node, scope, init, label) : init();
}
