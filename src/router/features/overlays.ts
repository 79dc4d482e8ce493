import { attempt } from '../../di/errors.js';
import type { RouterCore } from '../navigation/core.js';
import type { Transaction } from '../navigation/transaction.js';
import type { Route, View } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Entry } from '../tree/entry.js';
import { type Mounted, mount } from '../tree/view.js';

/** The view of the nearest route at or above `node` that has one, else the router's. */
export const nearestView = <Kind extends 'pending' | 'error' | 'notFound'>(
  { table }: RouterCore,
  kind: Kind,
  node: RouteNode | undefined,
): Route[Kind] => (node?.chain.findLast(({ route }) => route[kind]) ?? table.app).route[kind];

/** Makes a view that has no scope or hooks of its own. If that throws, the error is reported. */
export function mountIn<Input>(
  core: RouterCore,
  host: Entry,
  view: View<Input>,
  input: Input,
  label: string,
) {
  let mounted: Mounted | undefined;
  attempt(() => {
    const made = host.scope.run(() => mount(view, input, label));
    if (made.element) Object.assign(made.element, input);
    // It keeps the input that it was made with.
    mounted = { ...made, render: undefined };
  }, core.onError);
  return mounted;
}

/** Shows a view in the outlet that the navigation would have changed. The old page stays alive behind it. */
export function showOverlay<Input>(navigation: Transaction, view: View<Input>, input: Input): boolean {
  const { core, plan } = navigation;
  core.notify((observer) => observer.onCover?.(navigation));
  const { tree } = core;
  // The innermost entry that is on show now and will still be a module afterwards.
  const host =
    plan?.entries.slice(0, -1).findLast((entry, depth) => entry && entry === tree.chain[depth]) ?? tree.root;
  const mounted = mountIn(core, host, view, input, plan?.candidate.node.pattern ?? '/');
  if (mounted) tree.showOverlay({ host, view: mounted });
  return !!mounted;
}
