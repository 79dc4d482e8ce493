import { createRouter, memoryHistory } from 'scopeway';
import { type CompareOptions, type Comparison, type Contender, compare } from './harness.js';
import { type CreateMatcher, sectionsOf, visitsTo } from './router-app.js';
import * as peers from './router-peers.mjs';

const SIZES = [100, 1000, 10_000];
/** One operation can take a peer seconds. */
const FEW_ROUNDS: CompareOptions = { rounds: 7, warmUpRounds: 1 };

const scopewayMatcher: CreateMatcher = (sections) => {
  const router = createRouter({
    routes: sections.map((section) => ({ path: `/${section}/:id`, data: { section }, render: () => '' })),
    history: memoryHistory(),
    scroll: false,
    focus: false,
  });
  return {
    async match(url) {
      await router.navigate(url, { replace: true });
      const { data, params } = router.current;
      return `${data.section}/${params.id}`;
    },
    close: () => router.dispose(),
  };
};

let routersMade = 0;

/** Up to the first match of the last route, because some routers compile a pattern only when they first try it. */
function creation(name: string, create: CreateMatcher, size: number): Contender {
  return {
    name,
    async run(count, hits = 0) {
      while (count--) {
        // New paths each time: a page that has just loaded has no compiled patterns to reuse.
        const sections = sectionsOf(size, `app-${routersMade++}`);
        const matcher = await create(sections);
        const expected = `${sections.at(-1)}/1`;
        if ((await matcher.match(`/${expected}`)) === expected) hits++;
        await matcher.close?.();
      }
      return hits;
    },
  };
}

async function matching(name: string, create: CreateMatcher, size: number): Promise<Contender> {
  const sections = sectionsOf(size);
  const matcher = await create(sections);
  const nextVisit = visitsTo(sections);
  await matcher.match(`/${sections.at(-1)}/0`);
  return {
    name,
    async run(count, hits = 0) {
      while (count--) {
        const { url } = nextVisit();
        if (`/${await matcher.match(url)}` === url) hits++;
      }
      return hits;
    },
  };
}

const label = (size: number) => `${size.toLocaleString('en')} routes`;

/** Scopeway against itself at each size, then against the peers at each size. */
async function compareAll(
  job: string,
  contender: typeof creation | typeof matching,
  options?: CompareOptions,
): Promise<Comparison[]> {
  const bySize: Contender[] = [];
  for (const size of SIZES) bySize.push(await contender(label(size), scopewayMatcher, size));
  const comparisons = [await compare(`${job}, Scopeway`, bySize, { rounds: 15 })];
  for (const size of SIZES) {
    const routers: Contender[] = [];
    for (const [name, create] of Object.entries({ Scopeway: scopewayMatcher, ...peers.matchers })) {
      routers.push(await contender(name, create, size));
    }
    comparisons.push(await compare(`${job}, ${label(size)}`, routers, options));
  }
  return comparisons;
}

export default async function (): Promise<Comparison[]> {
  return [
    ...(await compareAll('Matching', matching, { rounds: 15 })),
    ...(await compareAll('Creating the router and matching once', creation, FEW_ROUNDS)),
  ];
}
