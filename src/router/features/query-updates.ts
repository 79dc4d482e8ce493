import { fail } from '../../di/errors.js';
import { type QueryValues, pathAndAfter, resolveUrl } from '../history/url.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature } from '../navigation/feature.js';
import type { NavigationResult } from '../navigation/navigation.js';
import type { UpdateQueryOptions } from '../navigation/options.js';
import { launch } from '../navigation/pipeline.js';
import { begin, go, resolveLink } from '../navigation/requests.js';
import { inTurn, superseded } from './in-turn.js';

declare module '../tree/activated-route.js' {
  interface Methods {
    updateQuery?: (patch: QueryValues, options?: UpdateQueryOptions) => Promise<NavigationResult>;
  }
}

declare module '../navigation/transaction.js' {
  interface Request {
    readonly updatesQuery?: boolean;
  }
}

/** `router.updateQuery`. */
export const withQueryUpdates = (): Feature => ({ name: 'withQueryUpdates', setUp });

function setUp(core: RouterCore): void {
  const enqueue = inTurn(core, ({ request, to }) => request.updatesQuery && to.path === core.current.path);

  core.offer('updateQuery', (patch, options) =>
    begin(core, () => {
      const { underWay, current, tree } = core;
      // A copy, because it may have to wait.
      const query = patch instanceof URLSearchParams ? new URLSearchParams(patch) : { ...patch };
      const merge = (url: string) => resolveUrl(url, '/', core.addresses, { query });
      try {
        if (typeof patch !== 'object' || !patch)
          fail('invalid-argument', 'updateQuery takes an object or a URLSearchParams.');
        // Checked now, so that it is refused at once.
        resolveLink(core, '', { ...options, query });
      } catch (error) {
        core.onError(error);
        return Promise.resolve({ status: 'failed', error });
      }

      // From a hook, the page is the one being entered, and its navigation starts again with the new query.
      if (underWay?.isInHook) {
        const { url, state } = underWay.to;
        if (pathAndAfter(merge(url)) === url) return superseded();
        return go(core, url, { ...options, query, state, replace: true }, { trigger: 'navigate' });
      }

      const page = tree.chain.at(-1);
      return enqueue(() => {
        // The page that it was meant for has gone, or is covered by another with the same path.
        if (core.current.path !== current.path || page?.status === 'covered') return superseded();
        // An update under way is taken along, and its caller is served by this one.
        const older = core.underWay;
        const { url, state } = older?.to ?? core.current;
        const replace = options?.replace && (!older || older.request.replace);
        const request = { url: merge(url), state, replace, options, updatesQuery: true };
        return launch(core, { trigger: 'navigate', ...request }, { answers: true });
      });
    }),
  );
}
