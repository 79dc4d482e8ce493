import { attempt } from '../../di/errors.js';
import { type AppUrl, toLocation } from '../history/url.js';
import type { RouterCore } from '../navigation/core.js';
import type { RouteContext } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { type Entry, gather } from '../tree/entry.js';

export const hasGuard = ({ canMatch, canActivate, route }: RouteNode): boolean =>
  canMatch.length > 0 || canActivate.length > 0 || 'enter' in route;

/**
 * Calls the `prefetch` of the routes that a link would enter, down to the first guard that has not allowed, or the
 * first route whose code is still to come. `done` holds those that have been called for this link.
 */
export function prefetchRoutes(core: RouterCore, url: AppUrl, done: Set<RouteNode>): void {
  const { table, tree } = core;
  const [candidate] = table.find(url.pathname);
  // The router's own guards are asked anew for every URL.
  if (!candidate || hasGuard(table.app) || tree.isStale) return;
  const { params } = candidate;
  /** The routes on the way that are alive with these parameters. */
  const open: Entry[] = [];

  for (const [depth, node] of candidate.node.chain.entries()) {
    const { scope, children } = open.at(-1) ?? tree.root;
    const { prefetch, preload, load } = node.route;
    const entry =
      open.length === depth && [...children].find((each) => each.node === node && each.fits(params));
    // A parked route is asked again when it returns.
    if (hasGuard(node) && !(entry && entry.status === 'active')) return;
    if (entry) open.push(entry);
    else if (preload === false) return;
    else if (prefetch && !done.has(node)) {
      done.add(node);
      const { data } = gather(open, undefined);
      const context: RouteContext = {
        ...toLocation(url, undefined),
        params,
        data,
        parentData: Promise.resolve(data),
        from: tree.historyEntry && core.current,
        trigger: 'link',
        signal: scope.signal,
        scope,
      };
      // Its failure is left to the resolver, which will meet it again.
      attempt(
        () => scope.run(() => prefetch(context), `prefetch of ${node.pattern}`),
        () => {},
      );
    }
    // Its code may bring a guard.
    if (load) return;
  }
}
