import { createRouter } from 'scopeway';
import { type Page, closed, isWired } from './di-services.js';
import { type Comparison, type Contender, compare } from './harness.js';
import { BenchPage, type MountApp, createOutlet, createPage, sectionsOf, visitsTo } from './router-app.js';
import * as peers from './router-peers.mjs';
import { scopewayApp } from './scopeway-app.js';

const FLOOR = 'pushState and swap';
const FLOOR_WITH_DEFAULTS = 'pushState, swap, scroll and focus';
const CORE = 'Scopeway, core';
const SCOPEWAY = 'Scopeway';
const SCOPEWAY_WITH_DEFAULTS = 'Scopeway, default options';

const floorApp: MountApp = () => {
  const outlet = createOutlet();
  return ({ url, section, id }) => {
    history.pushState(null, '', url);
    outlet.replaceChildren(createPage(section, id));
  };
};

/** What the default options do, by hand. Both steps make the browser lay the page out. */
const scrollingFloorApp: MountApp = async (sections) => {
  const navigate = await floorApp(sections);
  return async (visit) => {
    navigate(visit);
    const page = BenchPage.shown!;
    await page.updateComplete;
    scrollTo(0, 0);
    page.tabIndex = -1;
    page.focus({ preventScroll: true });
  };
};

const apps: Record<string, MountApp> = {
  [FLOOR]: floorApp,
  [FLOOR_WITH_DEFAULTS]: scrollingFloorApp,
  [CORE]: scopewayApp,
  [SCOPEWAY]: (sections) => scopewayApp(sections, { scroll: false, focus: false }, createRouter),
  [SCOPEWAY_WITH_DEFAULTS]: (sections) => scopewayApp(sections, {}, createRouter),
  ...peers.apps,
};

/** Elements that outlive every navigation. */
interface Lasting {
  count: number;
  /** In the page's own flow, the browser lays them out again for each page. In a sidebar it does not. */
  place: 'above the page' | 'in a sidebar';
}

function addLasting({ count, place }: Lasting): void {
  const rows = '<div>row</div>'.repeat(count);
  document.body.insertAdjacentHTML('afterbegin', place === 'in a sidebar' ? `<aside>${rows}</aside>` : rows);
}

const areAllNew = (page: Page, last: Page) => page.cart.store !== last.cart.store;

/** Mounts one app in this window. A navigation counts once its page has rendered and the last one has closed. */
export async function mount(name: string, size: number, lasting?: Lasting): Promise<Contender> {
  if (lasting) addLasting(lasting);
  const sections = sectionsOf(size);
  const navigate = await apps[name]!(sections);
  const nextVisit = visitsTo(sections);
  await navigate(nextVisit());
  return {
    name,
    async run(count, hits = 0) {
      while (count--) {
        const [visit, last, before] = [nextVisit(), BenchPage.shown!, closed.count];
        await navigate(visit);
        const shown = BenchPage.shown!;
        await shown.updateComplete;
        const isShown =
          shown !== last && BenchPage.connected === 1 && `/${shown.shadowRoot!.textContent}` === visit.url;
        const isScoped = isWired(shown.page, before) && areAllNew(shown.page, last.page);
        if (location.pathname === visit.url && isShown && isScoped) hits++;
      }
      return hits;
    },
  };
}

/** Routers patch `history` and listen on the window, so each gets a frame, and a copy of this module in it. */
async function mountInFrame(name: string, size: number, lasting?: Lasting): Promise<Contender> {
  const frame = Object.assign(document.createElement('iframe'), { src: '/', width: 200, height: 100 });
  await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
  const inside = frame.contentWindow as Window & typeof globalThis;
  const copy = await inside.eval(`import(${JSON.stringify(import.meta.url)})`);
  return copy.mount(name, size, lasting);
}

async function compareApps(
  title: string,
  names: string[],
  size: number,
  lasting?: Lasting,
): Promise<Comparison> {
  const contenders: Contender[] = [];
  for (const name of names) contenders.push(await mountInFrame(name, size, lasting));
  // Batches of one size: each pushState leaves work to the browser's own process, which slows the next batch.
  const comparison = await compare(title, contenders, {
    batchTime: Infinity,
    ...(lasting
      ? { rounds: 15, warmUpRounds: 5, maxCount: Math.ceil(100_000 / lasting.count) }
      : { rounds: 31, warmUpRounds: 25, maxCount: 32 }),
  });
  document.body.replaceChildren();
  return comparison;
}

/** The core and the whole router, beside the floor and the peers. */
export const compareRouters = (size: number) =>
  compareApps(
    `Navigation with three services, ${size.toLocaleString('en')} routes`,
    [FLOOR, CORE, SCOPEWAY, ...Object.keys(peers.apps)],
    size,
  );

/** The default options beside scrolling and focusing by hand, in a large document. */
export const compareAmongLasting = (lasting: Lasting) =>
  compareApps(
    `Navigation with scroll and focus, ${lasting.count.toLocaleString('en')} lasting elements ${lasting.place}`,
    [FLOOR_WITH_DEFAULTS, SCOPEWAY_WITH_DEFAULTS],
    10,
    lasting,
  );

export default async function (): Promise<Comparison[]> {
  const comparisons = [
    await compareRouters(10),
    await compareRouters(1000),
    await compareApps(
      'Navigation with scroll and focus, 10 routes',
      [FLOOR, FLOOR_WITH_DEFAULTS, SCOPEWAY_WITH_DEFAULTS],
      10,
    ),
  ];
  for (const place of ['above the page', 'in a sidebar'] as const)
    for (const count of [5000, 50_000]) comparisons.push(await compareAmongLasting({ count, place }));
  return comparisons;
}
