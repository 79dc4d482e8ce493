import { isClass } from '../table/component.js';
import type { PageHooks, RouteData, View } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { ActivatedRoute } from '../tree/activated-route.js';
import { Entry } from '../tree/entry.js';
import { mount } from '../tree/view.js';
import { confirmEntering, isAdmitted } from './guards.js';
import type { Plan } from './plan.js';
import { STOP, type Transaction } from './transaction.js';

/** The key of a {@link Run} in a resolver's context. */
export const RUN = Symbol();

/** One run of an entry's resolvers. `values` is in use for as long as it is the entry's `resolved`. */
export interface Run {
  readonly navigation: Transaction;
  readonly entry: Entry;
  readonly values: Record<string, unknown>;
  /** Of the resolver that was given this context. */
  readonly key: string;
}

/** Step 3: enters the first `count` routes of the plan, outermost first. */
export async function enterRoutes(
  navigation: Transaction,
  plan: Plan,
  count = plan.nodes.length,
): Promise<void> {
  const { core } = navigation;
  const { root } = core.tree;
  // An earlier plan may have opened scopes that this one has no use for.
  navigation.rollBack(plan.entries);
  if (root.node.canActivate.length) await confirmEntering(navigation, root.node, root.scope);
  await (core.ask(({ enter }) => enter) ?? enterInTurn)(navigation, plan, count);
  navigation.to = { ...navigation.to, data: navigation.gather(count).data };
}

async function enterInTurn(navigation: Transaction, plan: Plan, count: number): Promise<void> {
  for (let depth = 0; depth < count; depth++) {
    await openLevel(navigation, plan, depth);
    await fillLevel(navigation, plan, depth);
  }
}

/** Asks a route's guards and, unless its entry stays, opens its scope and runs its `onInit`. */
export async function openLevel(navigation: Transaction, plan: Plan, depth: number): Promise<void> {
  const { core } = navigation;
  const node = plan.nodes[depth] as RouteNode;
  const parent = plan.entries[depth - 1] ?? core.tree.root;
  const { data, results } = navigation.gather(depth);
  navigation.to = { ...navigation.to, data: { ...data, ...node.route.data } };
  if (!isAdmitted(navigation, plan, depth)) {
    if (node.canActivate.length) await confirmEntering(navigation, node, parent.scope);
    const admitting = core.ask(({ admit }) => admit?.(navigation, node, parent.scope));
    if (admitting) await admitting;
  }
  // In parallel, a route above may have sent the navigation elsewhere meanwhile.
  if (plan.entries[depth] || navigation.plan !== plan) return;

  const entry = new Entry(node, parent, new ActivatedRoute(navigation.to, core.methods, results));
  entry.candidate = plan.candidate;
  push(navigation, entry);
  plan.entries[depth] = entry;
  const { scope } = entry;
  if (!scope.allReadySync()) await navigation.step('ready', node, scope, () => scope.allReady());
  await initialise(navigation, entry, node.route);
}

function push(navigation: Transaction, entry: Entry): void {
  const { core } = navigation;
  navigation.check();
  navigation.callHook(() => core.scopeObserver.didPush(entry));
  // Listed only afterwards: a constructor or observer that navigates must not see it popped before it is pushed.
  core.notify((observer) => observer.didPush?.(entry, navigation));
  navigation.opened.push(entry);
  if (navigation.phase === 'over') navigation.rollBack();
  navigation.check();
}

/** Gives a new entry its data and then its views, and one that stays new data if it needs any. Once in a round. */
export function fillLevel(navigation: Transaction, plan: Plan, depth: number): Promise<void> {
  const { fillings } = navigation.round;
  const entry = plan.entries[depth] as Entry;
  const filling = fillings.get(entry) ?? fill(navigation, plan, depth, entry);
  fillings.set(entry, filling);
  return filling;
}

async function fill(navigation: Transaction, plan: Plan, depth: number, entry: Entry): Promise<void> {
  const { core, round } = navigation;
  const isNew = entry.status === 'entering';
  // What a route decided from its parameters, or from the data above it, is out of date when those are.
  const isDue =
    isNew ||
    depth >= plan.firstChanged ||
    plan.entries
      .slice(0, depth + 1)
      .some((each) => core.ask(({ outdates }) => outdates?.(each as Entry, navigation)));
  const resolving = isDue && entry.route.resolve ? resolve(navigation, entry) : undefined;
  // The levels above come first, and so do their failures, however they were started.
  resolving?.catch(() => {});
  await round.fillings.get(entry.parent as Entry);
  if (resolving) round.resolved.set(entry, await resolving);
  if (!isNew) return;
  if (entry.status === 'closing') throw STOP;

  const { data, results } = navigation.gather(depth + 1);
  entry.activatedRoute.update({ ...navigation.to, data }, results);
  for (const [outlet, view] of entry.node.views) await create(navigation, entry, outlet, view);
}

async function resolve(navigation: Transaction, entry: Entry): Promise<RouteData> {
  const { node, scope } = entry;
  const values = {};
  const pairs = Object.entries(node.route.resolve ?? {}).map(async ([key, resolver]) => {
    const run: Run = { navigation, entry, values, key };
    const ask = () => resolver(navigation.context(node, scope, { [RUN]: run }));
    const carried = navigation.core.ask(({ carry }) => carry?.(run, ask));
    return [key, await navigation.step('resolve', node, scope, carried ?? ask)] as const;
  });
  // What a live value has written meanwhile is newer than what its resolver first gave.
  return Object.assign(values, Object.fromEntries(await Promise.all(pairs)), { ...values });
}

async function create(navigation: Transaction, entry: Entry, outlet: string, view: View): Promise<void> {
  const { node, scope } = entry;
  const label = isClass(view) ? view.name : undefined;
  const make = () => {
    const mounted =
      navigation.core.ask(({ adopt }) => adopt?.(entry, outlet, view)) ??
      mount(view, navigation.to.params, node.pattern);
    for (const { created } of navigation.core.points) if (mounted.element) created?.(entry, mounted.element);
    return mounted;
  };
  const mounted = await navigation.step('create', node, scope, make, label);
  entry.views.set(outlet, mounted);
  if (mounted.element) await initialise(navigation, entry, mounted.element, label);
}

/** Runs `onInit`. From the moment it starts, and not before, `onDispose` is owed. */
function initialise(navigation: Transaction, entry: Entry, hooks: PageHooks, label?: string): unknown {
  const { node, scope } = entry;
  const init = () => {
    const frame = { scope, label: `onDispose of ${label ?? node.pattern}` };
    if (hooks.onDispose) (scope.hooks ??= []).push({ frame, run: () => hooks.onDispose?.(scope) });
    return hooks.onInit?.(scope);
  };
  navigation.check();
  if (entry.status === 'closing') throw STOP;
  return hooks.onInit ? navigation.step('onInit', node, scope, init, label) : init();
}

/** Works out the title while a failure can still be rolled back. */
export async function chooseTitle(navigation: Transaction, plan: Plan): Promise<void> {
  const entry = plan.entries.findLast((each) => each?.route.title !== undefined);
  const title = entry?.route.title;
  if (!entry || typeof title !== 'function') return void (plan.title = title as string | undefined);
  const route = entry.activatedRoute;
  plan.title = await navigation.step('title', entry.node, entry.scope, () => {
    // A route that stays gets its new data at the commit, but `resolved` must give it to its title now.
    const { results } = route;
    route.results = navigation.gather(entry.node.chain.length).results;
    try {
      return title(navigation.to);
    } finally {
      route.results = results;
    }
  });
}
