// Apart from the other peers, so that a benchmark can load it alone.
import { createBrowserHistory, createMemoryHistory } from '@tanstack/history';
import {
  BaseRootRoute,
  BaseRoute,
  RouterCore,
  createNonReactiveMutableStore,
  createNonReactiveReadonlyStore,
} from '@tanstack/router-core';
import { createOutlet, createPage } from './router-app.js';

/** The core has no view layer. Its plain stores are the least that one could cost. */
export const plainStores = () => ({
  createMutableStore: createNonReactiveMutableStore,
  createReadonlyStore: createNonReactiveReadonlyStore,
  batch: (action) => action(),
});

function tanStackRouter(sections, history, optionsOf) {
  const root = new BaseRootRoute();
  const routes = sections.map(
    (section) =>
      new BaseRoute({ getParentRoute: () => root, path: `/${section}/$id`, ...optionsOf(section) }),
  );
  return new RouterCore({ routeTree: root.addChildren(routes), history, defaultGcTime: 0 }, plainStores);
}

export async function tanStackApp(sections) {
  const outlet = createOutlet();
  const router = tanStackRouter(sections, createBrowserHistory(), (section) => ({
    onEnter: ({ params }) => outlet.replaceChildren(createPage(section, params.id)),
  }));
  router.history.subscribe(router.load);
  await router.load();
  return ({ url }) => router.navigate({ to: url, resetScroll: false });
}

export function tanStackMatcher(sections) {
  const router = tanStackRouter(sections, createMemoryHistory(), (section) => ({ staticData: { section } }));
  return {
    async match(url) {
      await router.navigate({ to: url, replace: true, resetScroll: false });
      const { staticData, params } = router.state.matches.at(-1);
      return `${staticData.section}/${params.id}`;
    },
  };
}
