import { html, render } from 'lit';
import { ActivatedRoute, Bind, type RouterOptions, createRouter, inject } from 'scopeway';
import { Api, Cart, Page, Store, closed, isWired } from './di-services.js';
import { type Comparison, type Contender, compare } from './harness.js';
import { BenchPage, type MountApp, createOutlet, createPage, sectionsOf, visitsTo } from './router-app.js';
import * as peers from './router-peers.mjs';

const FLOOR = 'pushState and swap';
const FLOOR_WITH_DEFAULTS = 'pushState, swap, scroll and focus';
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

async function scopewayApp(sections: string[], options: Partial<RouterOptions> = {}) {
  class InjectingPage extends BenchPage {
    constructor() {
      super();
      const { data, params } = inject(ActivatedRoute);
      this.page = inject(Page);
      this.section = data.section;
      this.item = params.id;
    }
  }
  const bindings = [
    Bind.lazySingleton(Store, () => new Store(inject(Api))),
    Bind.lazySingleton(Cart, () => new Cart(inject(Store))),
    Bind.lazySingleton(Page, () => new Page(inject(Cart))),
  ];
  const routes = sections.map((section) => ({
    path: `/${section}/:id`,
    data: { section },
    component: InjectingPage,
    bindings,
  }));
  const router = createRouter({
    routes: [...routes, { path: '/', render: () => '' }],
    bindings: [Api],
    ...options,
  });
  render(html`<route-shell .router=${router}><route-outlet></route-outlet></route-shell>`, createOutlet());
  await router.start();
  return ({ url }: { url: string }) => router.navigate(url);
}

const apps: Record<string, MountApp> = {
  [FLOOR]: floorApp,
  [FLOOR_WITH_DEFAULTS]: scrollingFloorApp,
  [SCOPEWAY]: (sections) => scopewayApp(sections, { scroll: false, focus: false }),
  [SCOPEWAY_WITH_DEFAULTS]: scopewayApp,
  ...peers.apps,
};

const areAllNew = (page: Page, last: Page) => page.cart.store !== last.cart.store;

/** Mounts one app in this window. A navigation counts once its page has rendered and the last one has closed. */
export async function mount(name: string, size: number): Promise<Contender> {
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
async function mountInFrame(name: string, size: number): Promise<Contender> {
  const frame = Object.assign(document.createElement('iframe'), { src: '/', width: 200, height: 100 });
  await new Promise((resolve) => document.body.appendChild(frame).addEventListener('load', resolve));
  const inside = frame.contentWindow as Window & typeof globalThis;
  const copy = await inside.eval(`import(${JSON.stringify(import.meta.url)})`);
  return copy.mount(name, size);
}

async function compareApps(title: string, names: string[], size: number): Promise<Comparison> {
  const contenders: Contender[] = [];
  for (const name of names) contenders.push(await mountInFrame(name, size));
  // Batches of one size: each pushState leaves work to the browser's own process, which slows the next batch.
  const comparison = await compare(title, contenders, {
    rounds: 101,
    warmUpRounds: 40,
    batchTime: Infinity,
    maxCount: 32,
  });
  document.body.replaceChildren();
  return comparison;
}

export default async function (): Promise<Comparison[]> {
  const all = [FLOOR, SCOPEWAY, ...Object.keys(peers.apps)];
  return [
    await compareApps('Navigation with three services, 10 routes', all, 10),
    await compareApps('Navigation with three services, 1,000 routes', all, 1000),
    await compareApps(
      'Navigation with scroll and focus, 10 routes',
      [FLOOR, FLOOR_WITH_DEFAULTS, SCOPEWAY_WITH_DEFAULTS],
      10,
    ),
  ];
}
