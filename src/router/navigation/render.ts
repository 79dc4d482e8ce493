import type { Entry } from '../tree/entry.js';
import type { Mounted } from '../tree/view.js';
import type { RouterCore } from './core.js';

type Updating = Element & { updateComplete?: Promise<unknown>; hasUpdated?: boolean };

const reported = /* @__PURE__ */ new WeakSet<object>();

/** Waits for each view of the chain, outermost first: a module's first render is what connects its page. */
export async function rendered(core: RouterCore, chain: readonly Entry[]): Promise<void> {
  let hasWaited = false;
  for (const entry of chain) {
    for (const [outlet, view] of entry.views) {
      const isUnplaced = !outlet && !view.node?.isConnected && entry.status === 'active';
      if (isUnplaced && !hasWaited && core.tree.outlets.size) {
        // Its outlet may sit in a component of the module, which renders a little later than the module does.
        hasWaited = true;
        await new Promise((resolve) => setTimeout(resolve));
      }
      await viewRendered(core, entry, view);
      // An error view has taken its place.
      if (entry.views.get(outlet) !== view)
        await viewRendered(core, entry, entry.views.get(outlet) as Mounted);
    }
  }
}

/** Waits for a view's element, or for those in its template, and reports what they throw. */
export async function viewRendered(core: RouterCore, entry: Entry, view: Mounted): Promise<void> {
  const { element, node } = view;
  // An element that is not connected never updates.
  if (!node?.isConnected) return;
  // A template that is nothing but one element has that as its page.
  const page = element ?? (node.childElementCount === 1 && node.firstElementChild);
  for (const each of (element ? [element] : node.querySelectorAll('*')) as Iterable<Updating>) {
    // What an outlet inside the template shows is another route's view.
    const isOwn = each === element || !node.contains(each.parentElement?.closest('route-outlet') ?? null);
    const update = isOwn && each.isConnected && each.updateComplete;
    try {
      if (update) await update;
    } catch (error) {
      // An element that stays gives the same rejected promise until it next updates.
      if (reported.has(update as object)) continue;
      reported.add(update as object);
      // One that has got as far as `firstUpdated` has something to show.
      if (each === page && !each.hasUpdated) failView(core, entry, view, error);
      else core.onError(error);
    }
  }
  view.hasRendered = true;
}

/** Reports an error in drawing a view. One that has never been drawn would stay blank, so it is given up. */
export function failView(core: RouterCore, entry: Entry, view: Mounted, error: unknown): void {
  core.onError(error);
  for (const [outlet, each] of entry.views) {
    if (each !== view || view.hasRendered || entry.status === 'closing') continue;
    for (const { broken } of core.points) broken?.(entry, outlet, error);
  }
}
