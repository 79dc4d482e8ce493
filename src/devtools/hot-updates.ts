import type { HotUpdate } from '../hot/report.js';
import { KEPT, type Journal, announce, nextId, pushBounded } from './journal.js';

/** The journals that have a router. Weak, as everything that the inspector holds. */
const journals = /* @__PURE__ */ new Set<WeakRef<Journal>>();

/** Has the journal list hot updates from now on. */
export function logUpdatesIn(journal: Journal): void {
  if (!journals.size) globalThis.addEventListener?.('scopeway:hot-update', hear);
  for (const ref of journals) if ([undefined, journal].includes(ref.deref())) journals.delete(ref);
  journals.add(new WeakRef(journal));
}

/** An update enters routes and reloads as often as it needs. In the timeline, those are its own bars. */
function hear(event: Event): void {
  const { milliseconds, error, ...update } = (event as CustomEvent<HotUpdate>).detail;
  const end = performance.now();
  const start = end - milliseconds;
  for (const ref of journals) {
    const navigations = ref.deref()?.navigations ?? [];
    const urls = navigations
      .findLast(({ status, nested, trigger }) => status === 'completed' && !nested && trigger !== 'evict')
      ?.urls.slice(-1);
    const own = navigations.filter(
      (each) =>
        each.start >= start - 1 && !each.update && (each.trigger === 'reload' || each.trigger === 'evict'),
    );
    for (const each of own) navigations.splice(navigations.indexOf(each), 1);
    const bars = own.flatMap((each) => each.bars).slice(-KEPT.bars);
    const outcome =
      error === undefined
        ? ({ status: 'completed' } as const)
        : ({ status: 'failed', reason: error } as const);
    const record = {
      id: nextId(),
      trigger: 'reload',
      nested: false,
      urls: urls ?? [],
      start,
      end,
      bars,
      update,
    } as const;
    pushBounded(navigations, { ...record, ...outcome }, KEPT.navigations);
  }
  announce();
}
