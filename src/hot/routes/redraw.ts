import { isObject } from '../../di/records.js';
import type { RouterCore } from '../../router/navigation/core.js';
import { isClass } from '../../router/table/component.js';
import type { Entry } from '../../router/tree/entry.js';
import { type Mounted, mount } from '../../router/tree/view.js';
import { dismiss } from '../elements/definitions.js';
import { viewsOf } from './compare.js';
import { type Holdings, holdings, initialising, newHoldings, release } from './holdings.js';
import { type Making, makings } from './routers.js';

/** Gives a route new views in the scope that it has. If a constructor throws, the old ones stay. */
export async function redraw(core: RouterCore, entry: Entry): Promise<void> {
  const { scope, node, views } = entry;
  const making = makings.get(entry) as Making;
  const old = holdings.get(scope) as Holdings;
  const own = newHoldings();
  const made = new Map<string, Mounted>();
  // Until it has worked, the next update tries again.
  making.views = [];
  holdings.set(scope, own);
  try {
    for (const [outlet, view] of node.views) {
      const make = () => {
        const mounted = mount(view, entry.activatedRoute.params, node.pattern);
        for (const { created } of core.points) if (mounted.element) created?.(entry, mounted.element);
        return mounted;
      };
      // With `hasRendered`, an error in its first render goes to the overlay, and does not end the route.
      made.set(outlet, { ...scope.run(make, isClass(view) ? view.name : undefined), hasRendered: true });
    }
  } catch (error) {
    holdings.set(scope, old);
    initialising.delete(scope);
    await release(own);
    throw error;
  }

  try {
    // The old page ends first, or its `onDispose` would undo what the new one's `onInit` has done in the same scope.
    await end(entry, old);
    for (const { element } of made.values()) if (element) await begin(entry, element);
  } finally {
    initialising.delete(scope);
  }
  for (const [outlet, mounted] of made) views.set(outlet, mounted);
  making.views = viewsOf(node);
}

async function end({ scope, views, pattern }: Entry, held: Holdings): Promise<void> {
  for (const { element } of views.values()) if (element) dismiss(element);
  // Of the scope's hooks, only the route's own is named after its pattern.
  const hooks = scope.hooks ?? [];
  const owed = hooks.filter(({ frame }) => frame.label !== `onDispose of ${pattern}`);
  scope.hooks = hooks.filter((hook) => !owed.includes(hook));
  for (const { frame, run } of owed.reverse()) {
    try {
      await scope.run(run, frame.label);
    } catch (error) {
      scope.report(error);
    }
  }
  await release(held);
}

async function begin(entry: Entry, element: NonNullable<Mounted['element']>): Promise<void> {
  const { scope } = entry;
  const { name } = element.constructor;
  const frame = { scope, label: `onDispose of ${name}` };
  if (element.onDispose) (scope.hooks ??= []).push({ frame, run: () => element.onDispose?.(scope) });
  await scope.run(() => element.onInit?.(scope), name);
  hideIfHidden(entry, element);
}

/** So that the `onShow` which is to come has its `onHide`. */
export function hideIfHidden({ scope, status }: Entry, element: Mounted['element']): void {
  if (isObject(element) && status !== 'active') scope.run(() => element.onHide?.(scope));
}
