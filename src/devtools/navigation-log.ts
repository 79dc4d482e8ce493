import type { Scope } from '../di/scope.js';
import type { EnteredRoute, Entry } from '../router/tree/entry.js';
import type {
  Navigation,
  NavigationObserver,
  NavigationResult,
  NavigationStep,
  StepOutcome,
} from '../router/navigation/navigation.js';
import type { Router } from '../router/router.js';
import { KEPT, announce, getOrAdd, journalOf, nextId, pushBounded } from './journal.js';
import { expectToGo } from './leak-watch.js';
import { classNameOf, clip, preview } from './preview.js';
import type { InspectedNavigation, TimelineBar } from './snapshot.js';

const MAX_URL = 300;
const ERROR_TEXT = { depth: 2, items: 8, length: 800, width: Infinity };
const DECIDING: readonly TimelineBar['name'][] = ['canMatch', 'canActivate', 'canDeactivate', 'redirectTo'];

/** When a scope's opening, or else its closing, began and ended. Its pop's bar ends with it. */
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

/** Writes one router's navigations into its journal. Only the router holds it. */
class NavigationLog implements NavigationObserver {
  #router: Router<string>;
  #records = new WeakMap<Navigation, InspectedNavigation>();
  #pushedBy = new WeakMap<EnteredRoute, InspectedNavigation>();
  /** Routes that are evicted together share an entry. */
  #eviction: InspectedNavigation | undefined;

  constructor(router: Router<string>) {
    this.#router = router;
  }

  onStart(navigation: Navigation): void {
    this.#recordOf(navigation);
  }

  onStep({ name, pattern }: NavigationStep, navigation: Navigation): (outcome: StepOutcome) => void {
    const bar: TimelineBar = { name, route: pattern, start: performance.now() };
    pushBounded(this.#recordOf(navigation).bars, bar, KEPT.bars);
    return (outcome) => {
      Object.assign(bar, { end: performance.now() }, verdictOf(name, outcome));
      announce();
    };
  }

  didPush(route: EnteredRoute, navigation: Navigation): void {
    const end = performance.now();
    const record = this.#recordOf(navigation);
    const start = phases.get(route.scope)?.start ?? end;
    this.#pushedBy.set(route, record);
    routePatterns.set(route.scope, route.pattern);
    pushBounded(record.bars, { name: 'push', route: route.pattern, start, end }, KEPT.bars);
  }

  didPop(route: EnteredRoute, navigation: Navigation | undefined): void {
    const { scope, pattern, views } = route as Entry;
    const record = navigation ? this.#recordOf(navigation) : this.#evictionOf(route);
    const phase = phases.get(scope) ?? { start: performance.now(), end: performance.now() };
    const name = this.#pushedBy.get(route) === record ? 'rollback' : 'pop';
    phase.bar = { name, route: pattern, start: phase.start, ...(phase.end && { end: phase.end }) };
    pushBounded(record.bars, phase.bar, KEPT.bars);
    for (const { element, node } of views.values()) {
      const page = element ?? node;
      if (page) expectToGo(page, scope, { kind: 'page', label: element ? classNameOf(element) : 'template' });
    }
  }

  onRender = announce;

  onEnd(navigation: Navigation, result: NavigationResult): void {
    const record = this.#recordOf(navigation);
    record.end = performance.now();
    record.status = result.status;
    if (result.status !== 'completed') record.reason = this.#reasonFor(record, result);
  }

  #reasonFor({ bars }: InspectedNavigation, { status, error }: NavigationResult): string {
    if (status === 'superseded') {
      const newer = this.#router.core.underWay;
      return newer
        ? `Overtaken by the navigation to ${clip(newer.to.url, MAX_URL)}.`
        : 'The router was disposed.';
    }
    const text = preview(error, ERROR_TEXT);
    const bar = bars.findLast((each) =>
      status === 'blocked' ? each.outcome === 'refused' : each.detail === text,
    );
    const step = bar && `${bar.name} of ${bar.route}`;
    if (status === 'blocked') return step ? `${step} returned false.` : 'A guard refused it.';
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

function verdictOf(name: TimelineBar['name'], outcome: StepOutcome): Partial<TimelineBar> {
  if ('error' in outcome) return { outcome: 'threw', detail: preview(outcome.error, ERROR_TEXT) };
  const { value } = outcome;
  if (!DECIDING.includes(name)) return {};
  if (typeof value === 'string' || value instanceof URL)
    return { outcome: 'redirected', detail: clip(String(value), MAX_URL) };
  return value === false ? { outcome: 'refused' } : {};
}

/** Logs a router's navigations from now on, for as long as it lives. */
export function followRouter(router: Router<string>): void {
  if (followed.has(router)) return;
  followed.add(router);
  for (const { scope, pattern } of router.entered) routePatterns.set(scope, pattern);
  router.observe(new NavigationLog(router));
}
