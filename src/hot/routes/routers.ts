import type { InspectionEvent } from '../../di/inspect.js';
import type { RouterCore } from '../../router/navigation/core.js';
import type { Points } from '../../router/navigation/feature.js';
import { Router } from '../../router/router.js';
import type { Description } from '../../router/table/route-node.js';
import type { Entry } from '../../router/tree/entry.js';
import { type Setting, settingOfList, settingOfOptions, untaken } from '../code/settings.js';
import { dismissed } from '../code/succession.js';
import { viewsOf } from './compare.js';
import { holdings, initialising, newHoldings } from './holdings.js';

/** What an entry was made from. */
export interface Making {
  description: Description;
  views: unknown[];
  /** Something above the routes has been made afresh since. */
  isOutdated?: boolean;
}

/** A router, and what its next update has to know. */
export interface Followed {
  readonly core: RouterCore;
  readonly settings: Partial<Record<'options' | 'routes' | 'bindings', Setting | undefined>>;
  /** The URL has to be matched again. It stays so until that has worked. */
  owesMatch?: boolean;
  /** The router's own guards, as they were when they last allowed. */
  guards: Description['canActivate'];
}

/** Those that are open, oldest first. */
export const routers = new Set<Followed>();
export const makings = new WeakMap<Entry, Making>();
/** The chain with which each page was last shown. A stack holds the very same array while it covers the page. */
export const chains = new WeakMap<Entry, readonly Entry[]>();
/** The code of a lazy route has failed to load. A browser does not evaluate it again under the same URL. */
export let hasFailedLoad = false;

export const noteMaking = (entry: Entry): unknown =>
  makings.set(entry, { description: { ...entry.node }, views: viewsOf(entry.node) });

/** Every router binds itself in its root scope, which is how it is found. */
export function followRouters(event: InspectionEvent): void {
  if (event.type !== 'made' || event.subject.binding?.token !== Router) return;
  const { core } = event.subject.instance as Partial<Router>;
  if (!core || [...routers].some((each) => each.core === core)) return;
  const { options, table, outer } = core;
  // A navigator has the options and the table of the router around it.
  const settings =
    table === outer?.table
      ? {}
      : {
          options: settingOfOptions(options),
          routes: settingOfList(options.routes),
          bindings: settingOfList(options.bindings),
        };
  const followed = { core, settings, guards: table.app.canActivate };
  untaken.delete(settings.options as Setting);
  routers.add(followed);

  const points: Points = {
    didPush(route) {
      noteMaking(route as Entry);
      holdings.set(route.scope, newHoldings());
    },
    didPop(route) {
      for (const { element } of (route as Entry).views.values()) if (element) dismissed.add(element);
    },
    onStep: ({ name }) =>
      name === 'load'
        ? (outcome) => void (hasFailedLoad ||= 'error' in outcome && !isInvalid(outcome.error))
        : undefined,
    created: ({ scope }, element) => void ('onInit' in element && initialising.add(scope)),
    committed() {
      const { chain } = core.tree;
      chains.set(chain.at(-1) as Entry, chain);
      for (const { scope } of chain) initialising.delete(scope);
    },
    reset: () => void (core.isClosed && routers.delete(followed)),
  };
  (core.points as Points[]).push(points);
  core.observe(points);
}

const isInvalid = (error: unknown) => (error as { code?: unknown } | null)?.code === 'invalid-route';
