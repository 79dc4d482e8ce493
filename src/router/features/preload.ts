import { fail } from '../../di/errors.js';
import type { RouterCore } from '../navigation/core.js';
import { linkOf, routedUrl } from '../navigation/links.js';
import type { Route } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Router } from '../router.js';
import { withImportAgain } from './import-again.js';
import { hasGuard, prefetchRoutes } from './prefetch.js';

/** `hover` and `focus` fetch what one link needs; `idle` fetches every route, one at a time. */
export type PreloadTrigger = 'hover' | 'focus' | 'idle';

/** Options of {@link preloadRoutes}. */
export interface PreloadOptions {
  /** Defaults to `['hover', 'focus']`. */
  on?: readonly PreloadTrigger[];
}

// `pointerover` and `focusin` do not leave a shadow root when they move between two of its elements.
const EVENTS: Record<PreloadTrigger, string[]> = {
  hover: ['pointermove', 'pointerdown'],
  focus: ['focusin', 'keyup'],
  idle: [],
};

/**
 * Fetches the code of lazy routes before it is needed, and calls the `prefetch` of a link's routes. It runs no guard
 * and opens no scope, and passes over guarded routes; `preload: true` fetches their code all the same. Returns the
 * function that stops it, as closing the router does.
 */
export function preloadRoutes<Paths extends string>(
  router: Router<Paths>,
  { on = ['hover', 'focus'] }: PreloadOptions = {},
): () => void {
  if (!isList(on) || !on.every((trigger) => Object.hasOwn(EVENTS, trigger)))
    fail(
      'invalid-argument',
      `preloadRoutes got on: ${String(on)}. Pass a list of 'hover', 'focus' and 'idle'.`,
    );
  const { core } = router;
  const listening = new AbortController();
  const { signal } = listening;
  const tried = new WeakSet<Route>();

  const isWanted = (node: RouteNode) =>
    node.route.load && !tried.has(node.route) && (node.route.preload ?? !isGuarded(core, node));

  /** Fetches what `next` finds, until it finds nothing: a lazy route may hold more. */
  async function preload(next: () => RouteNode | undefined, pause?: () => Promise<unknown>): Promise<void> {
    for (;;) {
      if (pause) await pause();
      const node = !signal.aborted && !core.isClosed && next();
      // Offline it would fail, and some browsers would remember that.
      if (!node || globalThis.navigator?.onLine === false) return;
      const { route } = node;
      tried.add(route);
      // After a failure the navigation fetches the route again, and reports what goes wrong then.
      await core.table.load(node).catch(() => {
        if (node.route === route && route.load)
          tried.add((node.route = { ...route, load: withImportAgain(route.load, route) }));
      });
    }
  }

  let lastLink: Element | undefined;
  const onIntent = (event: Event) => {
    const link = linkOf(event);
    const url = link && link !== lastLink && routedUrl(core, link);
    lastLink = link;
    if (!url) return;
    const prefetched = new Set<RouteNode>();
    void preload(() => {
      prefetchRoutes(core, url, prefetched);
      const lazy = core.table.find(url.pathname)[0]?.node.chain.find(({ route }) => route.load);
      return lazy && isWanted(lazy) ? lazy : undefined;
    });
  };
  for (const type of on.flatMap((trigger) => EVENTS[trigger]))
    globalThis.document?.addEventListener(type, onIntent, { signal, capture: true, passive: true });

  // What is below a route that has not loaded yet may still get a guard from it.
  const findBelow = ({ children }: RouteNode): RouteNode[] =>
    children.flatMap((node) => (isWanted(node) ? node : node.route.load ? [] : findBelow(node)));
  let isSweeping = false;
  const sweep = () => {
    if (isSweeping || !on.includes('idle') || savesData()) return;
    isSweeping = true;
    // A navigation has the network to itself; its end starts the next sweep.
    const next = () => (core.navigation.value ? undefined : findBelow(core.table.app)[0]);
    void preload(next, idle).then(() => (isSweeping = false));
  };
  signal.addEventListener('abort', router.observe({ onEnd: sweep }));
  if (core.tree.historyEntry) sweep();

  const stop = () => listening.abort();
  router.scope.signal.addEventListener('abort', stop, { signal });
  return stop;
}

const isList = (value: unknown): boolean => Array.isArray(value);

/** A route that is active has let the user in already. The router's own guards run for every navigation. */
const isGuarded = ({ table, tree }: RouterCore, { chain }: RouteNode): boolean =>
  [table.app, ...chain].some((node) => hasGuard(node) && !tree.chain.some((entry) => entry.node === node));

const savesData = () =>
  (globalThis.navigator as { connection?: { saveData?: boolean } })?.connection?.saveData;

/** Safari and Node have no `requestIdleCallback`. */
const idle = () =>
  new Promise((resolve) =>
    'requestIdleCallback' in globalThis ? requestIdleCallback(resolve) : setTimeout(resolve, 200),
  );
