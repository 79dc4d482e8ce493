// Plain JavaScript, so that linting does not need the peer installed.
import { createMemoryHistory } from '@tanstack/history';
import { BaseRootRoute, BaseRoute, RouterCore } from '@tanstack/router-core';
import { plainStores } from './tanstack-peer.mjs';

/** Its loaders stay in the route table, as its documentation recommends, and so run beside the fetch of the code. */
export async function tanStack(levels, url) {
  const root = new BaseRootRoute();
  let parent = root;
  for (const { path, fetchData, fetchCode } of levels) {
    const above = parent;
    parent = new BaseRoute({ getParentRoute: () => above, path, loader: fetchData });
    if (fetchCode) parent.lazy(() => fetchCode().then((component) => ({ options: { component } })));
    above.addChildren([parent]);
  }
  const history = createMemoryHistory({ initialEntries: [url] });
  const router = new RouterCore({ routeTree: root, history }, plainStores);
  await router.load();
  return router.state.matches.slice(1).map(({ loaderData, routeId }) => ({
    data: loaderData,
    view: router.routesById[routeId].options.component,
  }));
}
