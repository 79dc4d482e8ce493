import { type Route, type RouterOptions, createRouter, memoryHistory } from 'scopeway';
import { type Comparison, type Contender, compare } from './harness.js';
import { tanStack } from './loading-peers.mjs';

const LATENCY = 100;
const PATHS = ['shop', 'books', 'reviews'];

/** One of the nested routes. Each fetch takes `LATENCY`. */
interface Level {
  readonly path: string;
  readonly fetchData?: () => Promise<string>;
  readonly fetchCode?: () => Promise<() => string>;
}

/** Makes a router, opens the URL, and gives what each level has by then. */
export type DeepLink = (
  levels: Level[],
  url: string,
) => Promise<{ data: unknown; view?: (params: never) => unknown }[]>;

interface Variant {
  readonly hasData?: boolean;
  readonly hasCode?: boolean;
  readonly prefetches?: boolean;
}

const VARIANTS: Record<string, Variant> = {
  resolvers: { hasData: true },
  chunks: { hasCode: true },
  'resolvers and chunks, with prefetch': { hasData: true, hasCode: true, prefetches: true },
  'resolvers and chunks, without prefetch': { hasData: true, hasCode: true },
};

const slowly = <T>(value: T) => new Promise<T>((resolve) => setTimeout(resolve, LATENCY, value));

function levelsOf({ hasData, hasCode }: Variant): Level[] {
  return PATHS.map((path) => {
    // The cache that `prefetch` warms.
    let data: Promise<string> | undefined;
    return {
      path,
      fetchData: hasData ? () => (data ??= slowly(path)) : undefined,
      fetchCode: hasCode ? () => slowly(() => path) : undefined,
    };
  });
}

const scopeway =
  (loading: RouterOptions['loading'], { prefetches }: Variant): DeepLink =>
  async (levels, url) => {
    const routes = levels.reduceRight<Route[]>(
      (children, { path, fetchData, fetchCode }) => [
        {
          path,
          children,
          resolve: fetchData && { [path]: fetchData },
          load: fetchCode && (async () => ({ render: await fetchCode() })),
          prefetch: prefetches ? fetchData : undefined,
        },
      ],
      [],
    );
    const router = createRouter({
      routes,
      loading,
      history: memoryHistory(url),
      scroll: false,
      focus: false,
    });
    await router.start();
    const { data } = router.current;
    const loaded = router.entered.map(({ route }) => ({
      data: data[route.path!],
      view: route.render?.bind(route),
    }));
    void router.dispose();
    return loaded;
  };

function contender(name: string, open: DeepLink, variant: Variant): Contender {
  return {
    name,
    async run(count, hits = 0) {
      while (count--) {
        const loaded = await open(levelsOf(variant), `/${PATHS.join('/')}`);
        const isWhole = (path: string, depth: number) =>
          (!variant.hasData || loaded[depth]?.data === path) &&
          (!variant.hasCode || loaded[depth]?.view?.({} as never) === path);
        if (PATHS.every(isWhole)) hits++;
      }
      return hits;
    },
  };
}

export default async function (): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  for (const [title, variant] of Object.entries(VARIANTS)) {
    const contenders = [
      contender('@tanstack/router-core', tanStack, variant),
      contender("Scopeway, loading: 'parallel'", scopeway('parallel', variant), variant),
      contender('Scopeway, in turn', scopeway('sequential', variant), variant),
    ];
    const job = `A deep link through three levels, ${LATENCY} ms each: ${title}`;
    comparisons.push(await compare(job, contenders, { rounds: 7, warmUpRounds: 1 }));
  }
  return comparisons;
}
