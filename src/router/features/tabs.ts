import { resolveUrl } from '../history/url.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import { restart } from '../navigation/pipeline.js';
import { ANY } from '../table/validation.js';
import type { Entry } from '../tree/entry.js';
import { normalPath } from './normal-path.js';
import { setHidden } from './top-layer/hidden-pages.js';

declare module '../tree/activated-route.js' {
  interface Methods {
    evict?: (path: string) => void;
  }
}

declare module '../tree/entry.js' {
  interface Entry {
    /** @internal The child that is parked along with this entry. */
    lastChild?: Entry;
    /** @internal Where a parked entry resumes. Pages that were only ever pushed have none, and are never parked. */
    lastUrl?: string;
    /** @internal The id of the last navigation that showed it. */
    lastShown: number;
  }
}

/** `keepAlive` routes, which are parked when they are left, with `resume`, `maxParked` and `router.evict`. */
export const withTabs = (): Feature => ({
  name: 'withTabs',
  fields: { keepAlive: ANY },
  options: { maxParked: ANY },
  linkOptions: { resume: ANY },
  setUp,
});

function setUp(core: RouterCore): Points {
  /** The `keepAlive` entries that are parked, least recently shown first. */
  const parked = () =>
    core.tree.root
      .descendants()
      .filter((entry) => entry.status === 'parked' && entry.route.keepAlive)
      .sort((a, b) => a.lastShown - b.lastShown);

  /** That of `files/*` is `/files`. */
  const ownPath = ({ url, tail }: Entry) => normalPath(core, tail ? url.slice(0, -tail.length) : url);

  core.offer('evict', (path) => {
    const prefix = normalPath(core, path).replace(/\/?$/, '/');
    core.evict(parked().filter((entry) => `${ownPath(entry)}/`.startsWith(prefix)));
    if (core.underWay?.plan?.entries.some((entry) => entry?.status === 'closing')) restart(core);
  });

  return {
    setHidden,
    reroute(url, { resume, query }) {
      const left = resume && parked().findLast((entry) => ownPath(entry) === url.pathname)?.lastUrl;
      if (!left) return undefined;
      return resolveUrl(left, '/', core.addresses, {
        query: url.search ? new URLSearchParams(url.search) : query,
      });
    },

    parks(entry, { departure, entries }) {
      const parent = entry.parent as Entry;
      const bottom = departure.covered?.[0] ?? entries;
      const isKept = entry.route.keepAlive || (parent.lastChild === entry && !bottom.includes(parent));
      return isKept && entry.lastUrl !== undefined;
    },

    committed({ id, to }, { departure }) {
      const { chain } = core.tree;
      for (const [depth, entry] of chain.entries()) {
        entry.lastShown = id;
        if (departure.covered?.length) continue;
        entry.lastUrl = to.url;
        entry.lastChild = chain[depth + 1];
      }
      const all = parked();
      return all.slice(0, Math.max(0, all.length - (core.options.maxParked ?? 10)));
    },

    didPop(entry: Entry) {
      if (entry.parent?.lastChild === entry) entry.parent.lastChild = undefined;
    },
  };
}
