import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import { extensions } from '../elements/extensions.js';
import { pageOf } from '../router/features/not-found.js';
import { nearestView } from '../router/features/overlays.js';
import { type Addresses, pathAndAfter } from '../router/history/url.js';
import { Detour } from '../router/navigation/detour.js';
import type { Feature } from '../router/navigation/feature.js';
import type { Transaction } from '../router/navigation/transaction.js';
import { isClass } from '../router/table/component.js';
import type { View } from '../router/table/route.js';
import type { RouteNode } from '../router/table/route-node.js';

/** The name of the page that stands in for a route with `ssr: false`. */
export const STAND_IN = 'left to the browser';

/** These look after a page on a screen, or show views that a server chooses for itself. Their fields stay valid. */
const IDLE = /^with(Scroll|Focus|Head|PendingViews|ErrorViews|UnsavedWork|HashHistory)$/;

const refuseAddedRoutes: Feature['setUp'] = (core) => {
  core.offer('addRoutes', () =>
    fail(
      'browser-only',
      'addRoutes would add routes for every user of a server.',
      advice('Declare them with a canMatch guard, or add them after hydrate.'),
    ),
  );
};

/** Every feature, as a server has it. */
export const serverFeatures = (own: readonly Feature[] = []): Feature[] =>
  (extensions.features ?? []).concat(own).map((feature) => {
    if (feature?.name === 'withAddedRoutes') return { ...feature, setUp: refuseAddedRoutes };
    return IDLE.test(feature?.name) ? { ...feature, setUp: undefined, spell: undefined } : feature;
  });

/** An address on the request's own origin is the app's. It becomes a path, so that no `Host` reaches a response. */
export function onOrigin(addresses: Addresses, origin: string): Addresses {
  const base = addresses.toHref('/');
  return {
    ...addresses,
    toApp: (address) =>
      address.origin === origin && `${address.pathname}/`.startsWith(base)
        ? pathAndAfter(address)
            .slice(base.length - 1)
            .replace(/^\/?/, '/')
        : undefined,
  };
}

/** Ends the navigation at the routes above `node`, with the `pending` view in its place. None of its code runs. */
export function leaveToBrowser({ core, plan, to }: Transaction, node: RouteNode): Detour {
  const pending = nearestView(core, 'pending', node);
  const view = typeof pending === 'function' && !isClass(pending) ? () => pending() : pending;
  const { title } = node.route;
  const page = pageOf((view as View | undefined) ?? (() => ''), node.chain.at(-2) ?? core.table.app, {
    name: STAND_IN,
    title: typeof title === 'string' ? title : undefined,
  });
  return new Detour('redirect', ({ round }) => {
    round.pinned = { node: page, params: to.params, taken: plan?.candidate.taken ?? [], rank: '' };
  });
}

/** Lit sets a class up when it is defined, and a class that a route names need not be. */
export const prepareClass = (view: unknown): void =>
  void (isClass(view) && Reflect.get(view, 'observedAttributes'));
