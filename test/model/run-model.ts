import { flush } from '../support/async.js';
import { ModelPage, World } from './world.js';

const STEPS = 40;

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

const sameItems = (a: unknown[], b: unknown[]) =>
  a.length === b.length && a.every((item) => b.includes(item));

/** URL, DOM and scope tree agree. All but the history's position hold in the middle of navigations too. */
function checkAgreement({ router, violations }: World, shell: Element, address: string | undefined) {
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
  const routeScopes = openScopes(router.scope).filter(({ name }) => name.startsWith('/'));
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
  if (address === undefined || !active.length) return;

  const path = active.at(-1).pattern.replace(/:(\w+)/g, (_, name) => current.params[name]);
  expect(path === current.path, `the page is ${path}, but the router is at ${current.path}`);
  expect(address === current.url, `the address is ${address}, but the router is at ${current.url}`);
  expect(
    active.every(({ activatedRoute }) => activatedRoute.value.url === current.url),
    'an active route has an old location',
  );
  expect(entered.length === committed.length, 'a route is still entering');
}

/** Plays one random story, and returns what went wrong in it. */
export async function runModel(seed: number) {
  const world = new World(seed);
  const { router, random, history, violations } = world;
  const { locator } = router;
  const story: string[] = [];
  const unsettled = new Set<string>();
  const statuses = new Set<string>();
  const shell = document.createElement('route-shell');
  shell.append(document.createElement('route-outlet'));
  shell.router = router;

  const url = (patterns?: string[]) => {
    const chosen =
      world.anyUrl(patterns) + random.pick(['', '', '', '?q=1', '/nowhere'].slice(0, patterns ? 1 : 5));
    story.push(`${story.pop()} ${chosen}`);
    return chosen;
  };
  const signIn = () =>
    locator
      .pushScope({ bindings: world.bindings('session') })
      .catch((error) => error.code === 'scope-disposed' || Promise.reject(error));
  const actions = {
    navigate: () => router.navigate(url()),
    replace: () => router.navigate(url(), { replace: true }),
    tab: () => router.navigate(url(world.tabs), { resume: true }),
    push: () => router.push(url()),
    pop: () => router.pop(1),
    popUntil: () => router.popUntil(() => random.chance(0.5)),
    replaceStack: () => router.replaceStack(url()),
    back: () => router.back(),
    forward: () => router.forward(),
    evict: () => router.evict(),
    signIn,
    signOut: () => locator.current !== locator.root && locator.popScope(),
  };
  const weighted = [
    ...Object.keys(actions),
    ...['navigate', 'navigate', 'navigate', 'tab', 'tab', 'push', 'back'],
  ];

  function perform(name: string, action: () => unknown) {
    story.push(name);
    const label = `${name} (step ${story.length})`;
    unsettled.add(label);
    Promise.resolve(action())
      .then(
        (result: any) => statuses.add(result?.status),
        (error) => world.expectKnown(error),
      )
      .finally(() => unsettled.delete(label));
  }

  async function openGates(odds: number) {
    do {
      for (const open of world.gates.splice(0)) {
        if (random.chance(odds)) open();
        else world.gates.push(open);
      }
      await flush();
    } while (odds === 1 && world.gates.length);
  }

  const onStray = (event) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    violations.push(`unhandled: ${event.reason?.stack ?? event.reason}`);
  };
  const { reportError } = globalThis;
  globalThis.reportError = (error) => world.expectKnown(error);
  addEventListener('unhandledrejection', onStray, true);
  document.body.append(shell);
  try {
    while (story.length < STEPS && !violations.length) {
      const name = random.pick(weighted);
      perform(name, actions[name]);
      for (let ticks = random.pick([0, 0, 1, 5, 20]); ticks; ticks--) await Promise.resolve();
      checkAgreement(world, shell, undefined);
      if (random.chance(0.3)) continue;
      await openGates(random.pick([0.5, 1, 1]));
      checkAgreement(world, shell, router.navigation.value ? undefined : history.entries[history.index]);
    }

    // Whatever still hangs, the newest navigation wins.
    world.isCalm = true;
    await openGates(1);
    const last = await router.navigate('/');
    if (last.status !== 'completed') violations.push(`the last navigation was ${last.status}`);
    checkAgreement(world, shell, history.entries[history.index]);
    await router.dispose().catch((error) => world.expectKnown(error));
    // Disposers that never end are given up on by timers.
    for (
      let turns = 0;
      turns < 100 && (unsettled.size || world.resources.some(({ closes }) => !closes));
      turns++
    ) {
      await new Promise((resolve) => setTimeout(resolve));
    }
    await flush();
  } finally {
    shell.remove();
    removeEventListener('unhandledrejection', onStray, true);
    globalThis.reportError = reportError;
  }
  for (const label of unsettled) violations.push(`${label} never settled`);
  for (const { name, closes } of world.resources)
    if (closes !== 1) violations.push(`${name} was closed ${closes} times`);
  if (router.scope.children.length) violations.push('scopes outlived the router');
  return { violations, story, statuses, made: world.resources.length };
}

/** The first of `count` seeds whose story goes wrong, if any does. */
export async function firstFailure(first: number, count: number) {
  for (let seed = first; seed < first + count; seed++) {
    const { violations, story } = await runModel(seed);
    if (violations.length) return { seed, violations, story };
  }
  return null;
}
