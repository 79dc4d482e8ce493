import { ModelPage, type World, fill } from './world.js';

/** Every page element below a root, outermost first, with whether a user can see it. */
function pagesIn(root: ParentNode, isVisible = true): { page: ModelPage; isVisible: boolean }[] {
  return [...root.querySelectorAll('route-outlet > *')].flatMap((page) => {
    if (!(page instanceof ModelPage)) return [];
    const shows = isVisible && !page.hidden;
    return [{ page, isVisible: shows }, ...pagesIn(page.shadowRoot!, shows)];
  });
}

const openScopes = (scope): any[] =>
  scope.children.filter((child) => !child.disposed).flatMap((child) => [child, ...openScopes(child)]);

const NOT_FOUND = 'not found';

const sameItems = (a: unknown[], b: unknown[]) =>
  a.length === b.length && a.every((item) => b.includes(item));

/** URL, DOM and scope tree agree. All but the history's position hold in the middle of navigations too. */
export function checkAgreement(
  { router, violations, data }: World,
  shell: Element,
  address: string | undefined,
) {
  const expect = (holds: unknown, what: string) => holds || violations.push(what);
  const { entered, current } = router;
  const active = entered.filter(({ status }) => status === 'active');
  const committed = entered.filter(({ status }) => status !== 'entering');
  const pages = pagesIn(shell);
  const elementsOf = (routes) => routes.flatMap(({ element }) => element ?? []);

  expect(
    sameItems(
      pages.map(({ page }) => page),
      elementsOf(committed),
    ),
    'the DOM holds other pages than the entered routes',
  );
  const visible = pages.filter(({ isVisible }) => isVisible).map(({ page }) => page);
  expect(sameItems(visible, elementsOf(active)), 'other pages are visible than the active ones');
  const routeScopes = openScopes(router.scope).filter(
    ({ name }) => name.startsWith('/') || name === NOT_FOUND,
  );
  expect(
    sameItems(
      routeScopes,
      entered.map(({ scope }) => scope),
    ),
    'other scopes are open than those of the entered routes',
  );
  expect(
    active.every(({ scope }, depth) => !depth || scope.parent === active[depth - 1].scope),
    'the active scopes are no chain',
  );
  data?.laws.check();
  if (address === undefined || !active.length) return;

  const page = active.at(-1);
  const path = fill(page.pattern, current.params);
  // A module stands alone once its page is removed, if the navigation that follows does not complete.
  const isBereft = page.route.data?.place.isModule && data?.added.some(({ place }) => place.isRemoved);
  const isAbove = page.scope.name === NOT_FOUND || isBereft;
  expect(
    isAbove ? current.path.startsWith(path.replace(/\/?\*$/, '')) : path === current.path,
    `the page is ${path}, but the router is at ${current.path}`,
  );
  expect(address === current.url, `the address is ${address}, but the router is at ${current.url}`);
  expect(
    active.every(({ activatedRoute }) => activatedRoute.value.url === current.url),
    'an active route has an old location',
  );
  expect(entered.length === committed.length, 'a route is still entering');
}

/** Once the router is disposed, everything that was made has been closed, once. */
export function checkClosed({ router, resources, violations }: World) {
  for (const { name, closes } of resources)
    if (closes !== 1) violations.push(`${name} was closed ${closes} times`);
  if (router.scope.children.length) violations.push('scopes outlived the router');
}
