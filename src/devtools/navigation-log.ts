import { DEVELOPMENT } from '../di/development.js';
import type { Scope } from '../di/scope.js';
import { NOT_FOUND } from '../router/features/not-found.js';
import type { RouteNode } from '../router/table/route-node.js';
import type { EnteredRoute, Entry } from '../router/tree/entry.js';
import type { Transaction } from '../router/navigation/transaction.js';
import type {
  Aside,
  Navigation,
  NavigationObserver,
  NavigationResult,
  NavigationStep,
  StepOutcome,
} from '../router/navigation/navigation.js';
import type { Router } from '../router/router.js';
import { ERROR_TEXT, MAX_URL, placeOf, routeOf, verdictOf } from './bars.js';
import { logUpdatesIn } from './hot-updates.js';
import { KEPT, announce, getOrAdd, journalOf, nextId, pushBounded } from './journal.js';
import { expectToGo } from './leak-watch.js';
import { classNameOf, clip, preview } from './preview.js';
import { countReload, noteDeferred, noteReloading } from './route-data.js';
import type { InspectedNavigation, TimelineBar } from './snapshot.js';

/** When a scope's opening, or else its closing, began and ended. The bar of its closing ends with it. */
const phases = /* @__PURE__ */ new WeakMap<Scope, { start: number; end?: number; bar?: TimelineBar }>();
/** The pattern of each route's scope, which outlasts the route's place in `router.entered`. */
export const routePatterns = /* @__PURE__ */ new WeakMap<Scope, string>();
const followed = /* @__PURE__ */ new WeakSet<Router<string>>();

export const beginPhase = (scope: Scope): void => void phases.set(scope, { start: performance.now() });

export function endPhase(scope: Scope): void {
  const phase = phases.get(scope);
  if (phase) phase.end = performance.now();
  if (phase?.bar) phase.bar.end = phase.end;
}

function endBar(bar: TimelineBar, verdict?: Partial<TimelineBar>): void {
  if (bar.end === undefined) Object.assign(bar, { end: performance.now() }, verdict);
  announce();
}

/** Apart, so that work that never ends keeps only its bar. */
function followAside(bar: TimelineBar, result: unknown, signal: AbortSignal | undefined): void {
  const cancel = () => endBar(bar, { outcome: 'cancelled' });
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  // Not any thenable: a second call of its `then` may start the work again.
  if (!(result instanceof Promise)) return endBar(bar);
  result.then(
    () => endBar(bar),
    (error: unknown) => endBar(bar, { outcome: 'threw', detail: preview(error, ERROR_TEXT) }),
  );
}

/** Writes one router's navigations into its journal. Only the router holds it. */
class NavigationLog implements NavigationObserver {
  #router: Router<string>;
  #records = new WeakMap<Navigation, InspectedNavigation>();
  #openedBy = new WeakMap<EnteredRoute, InspectedNavigation>();
  #resolversStarted = new WeakMap<Navigation, Map<RouteNode, number>>();
  /** Routes that are evicted together share an entry. */
  #eviction: InspectedNavigation | undefined;

  constructor(router: Router<string>) {
    this.#router = router;
  }

  onStart(navigation: Navigation): void {
    this.#recordOf(navigation);
  }

  onStep(
    { name }: NavigationStep,
    navigation: Transaction,
    node = navigation.core.table.app,
  ): (outcome: StepOutcome) => void {
    const resolver = name === 'resolve' ? this.#resolverOf(node, navigation) : undefined;
    const bar: TimelineBar = { name, ...placeOf(node), ...resolver, start: performance.now() };
    const isStrict = this.#router.core.options.strictGuards;
    pushBounded(this.#recordOf(navigation).bars, bar, KEPT.bars);
    return (outcome) => endBar(bar, verdictOf(name, outcome, isStrict));
  }

  /** A route's resolvers start together, in the order of their keys. */
  #resolverOf(node: RouteNode, navigation: Transaction): Pick<TimelineBar, 'key' | 'reload'> {
    const keys = Object.keys(node.route.resolve ?? {});
    const started = getOrAdd(this.#resolversStarted, navigation, () => new Map());
    const count = started.get(node) ?? 0;
    const key = keys[count % keys.length];
    const entry = navigation.plan?.entries[node.chain.length - 1];
    started.set(node, count + 1);
    if (!entry || entry.status === 'entering') return { key };
    noteReloading(entry.scope, this.#recordOf(navigation));
    return { key, reload: true };
  }

  onAside({ name, node, result, key, value, signal }: Aside, navigation: Transaction): void {
    const { bars } = this.#recordOf(navigation);
    const last = bars.at(-1);
    // The resolver that `deferred` makes returns at once, which is not worth a bar of its own.
    const step = navigation.isInHook && last?.name === 'resolve' && key === last.key ? bars.pop() : undefined;
    const bar: TimelineBar = { start: performance.now(), ...step, ...placeOf(node), name, key };
    pushBounded(bars, bar, KEPT.bars);
    if (value) noteDeferred(value);
    followAside(bar, result, signal);
  }

  didPush(route: EnteredRoute, navigation: Navigation): void {
    const end = performance.now();
    const record = this.#recordOf(navigation);
    const start = phases.get(route.scope)?.start ?? end;
    this.#openedBy.set(route, record);
    routePatterns.set(route.scope, route.pattern);
    pushBounded(record.bars, { name: 'push', ...placeOf((route as Entry).node), start, end }, KEPT.bars);
  }

  didPop(route: EnteredRoute, navigation: Navigation | undefined): void {
    const { scope, views } = route as Entry;
    const record = navigation ? this.#recordOf(navigation) : this.#evictionOf(route);
    const phase = phases.get(scope) ?? { start: performance.now(), end: performance.now() };
    const name = this.#openedBy.get(route) === record ? 'rollback' : 'pop';
    phase.bar = {
      name,
      ...placeOf((route as Entry).node),
      start: phase.start,
      ...(phase.end && { end: phase.end }),
    };
    pushBounded(record.bars, phase.bar, KEPT.bars);
    for (const { element, node } of views.values()) {
      const page = element ?? node;
      if (page) expectToGo(page, scope, { kind: 'page', label: element ? classNameOf(element) : 'template' });
    }
  }

  onRender = announce;

  onEnd(navigation: Transaction, result: NavigationResult): void {
    const record = this.#recordOf(navigation);
    record.end = performance.now();
    record.status = result.status;
    if (result.status !== 'completed') return void (record.reason = this.#reasonFor(record, result));
    if (navigation.plan?.candidate.node.route.name === NOT_FOUND) record.notFound = true;
    for (const entry of navigation.plan?.entries as Entry[])
      if (navigation.round.resolved.has(entry) && this.#openedBy.get(entry) !== record)
        countReload(entry.scope);
  }

  #reasonFor({ bars }: InspectedNavigation, { status, error }: NavigationResult): string {
    if (status === 'superseded') {
      const newer = this.#router.core.underWay;
      if (newer?.trigger === 'reload') return 'Taken over by a newer reload.';
      return newer
        ? `Overtaken by the navigation to ${clip(newer.to.url, MAX_URL)}.`
        : 'The router was disposed.';
    }
    const text = preview(error, ERROR_TEXT);
    const bar = bars.findLast((each) =>
      status === 'blocked' ? each.outcome === 'refused' : each.detail === text,
    );
    const step = bar && `${bar.name} of ${routeOf(bar)}`;
    if (status === 'blocked')
      return step ? `${step} returned ${bar.detail ?? 'false'}.` : 'A guard refused it.';
    return step ? `${step} threw ${text}` : text;
  }

  #recordOf(navigation: Navigation): InspectedNavigation {
    const { trigger, from, to } = navigation;
    const url = clip(to.url, MAX_URL);
    const record = getOrAdd(this.#records, navigation, () =>
      this.#add({ trigger, ...(from && { from: clip(from.url, MAX_URL) }), urls: [url], status: 'running' }),
    );
    if (record.urls.at(-1) !== url) record.urls.push(url);
    announce();
    return record;
  }

  #evictionOf({ activatedRoute }: EnteredRoute): InspectedNavigation {
    if (!this.#eviction) queueMicrotask(() => (this.#eviction = undefined));
    const urls = [clip(activatedRoute.value.url, MAX_URL)];
    return (this.#eviction ??= this.#add({
      trigger: 'evict',
      urls,
      status: 'completed',
      end: performance.now(),
    }));
  }

  #add(fields: Omit<InspectedNavigation, 'id' | 'nested' | 'start' | 'bars'>): InspectedNavigation {
    const { scope, core } = this.#router;
    const nested = !!core.outer;
    const record = { id: nextId(), nested, start: fields.end ?? performance.now(), ...fields, bars: [] };
    pushBounded(journalOf(scope).navigations, record, KEPT.navigations);
    return record;
  }
}

/** Logs a router's navigations from now on, for as long as it lives. */
export function followRouter(router: Router<string>): void {
  if (followed.has(router)) return;
  followed.add(router);
  for (const { scope, pattern } of router.entered) routePatterns.set(scope, pattern);
  router.observe(new NavigationLog(router));
  if (DEVELOPMENT) logUpdatesIn(journalOf(router.scope));
}
