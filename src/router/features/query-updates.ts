import { fail } from '../../di/errors.js';
import { type QueryValues, pathAndAfter, resolveUrl } from '../history/url.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature } from '../navigation/feature.js';
import type { NavigationResult } from '../navigation/navigation.js';
import type { UpdateQueryOptions } from '../navigation/options.js';
import { launch } from '../navigation/pipeline.js';
import { begin, go, resolveLink } from '../navigation/requests.js';
import type { Transaction } from '../navigation/transaction.js';
import { inTurn } from './in-turn.js';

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
export const withQueryUpdates = (): Feature => ({
  name: 'withQueryUpdates',
  setUp(core) {
    core.methods.updateQuery = (query, options) =>
      begin(core, () => {
        const { underWay } = core;
        // A copy, because it may have to wait, and checked now, so that it is refused at once.
        const patch = query instanceof URLSearchParams ? new URLSearchParams(query) : { ...query };
        try {
          if (typeof query !== 'object' || !query)
            fail('invalid-argument', 'updateQuery takes an object or a URLSearchParams.');
          resolveLink(core, '', { ...options, query: patch });
        } catch (error) {
          return refuse(core, error);
        }
        return underWay?.isInHook
          ? updateEntering(underWay, patch, options)
          : updateShown(core, patch, options);
      });
  },
});

function refuse(core: RouterCore, error: unknown): Promise<NavigationResult> {
  core.onError(error);
  return Promise.resolve({ status: 'failed', error });
}

/** From a hook, the page is the one being entered, and its navigation starts again with the new query. */
function updateEntering(
  { core, to }: Transaction,
  query: QueryValues,
  options: UpdateQueryOptions | undefined,
) {
  const isThere = pathAndAfter(resolveUrl(to.url, '/', core.addresses, { query })) === to.url;
  if (isThere) return Promise.resolve<NavigationResult>({ status: 'superseded' });
  return go(core, to.url, { ...options, query, state: to.state, replace: true }, { trigger: 'navigate' });
}

function updateShown(core: RouterCore, query: QueryValues, options: UpdateQueryOptions | undefined) {
  const { path } = core.current;
  const page = core.tree.chain.at(-1);
  const isUpdate = ({ request, to }: Transaction) => !!request.updatesQuery && to.path === path;
  return inTurn(core, isUpdate, () => {
    // The page that it was meant for has gone, or is covered by another with the same path.
    if (core.current.path !== path || page?.status === 'covered')
      return Promise.resolve({ status: 'superseded' });
    // An update under way is taken along, and its caller is served by this one.
    const older = core.underWay;
    const { url, state } = older?.to ?? core.current;
    const replace = options?.replace && (!older || older.request.replace);
    try {
      const merged = resolveUrl(url, '/', core.addresses, { query });
      const request = {
        trigger: 'navigate',
        url: merged,
        state,
        replace,
        options,
        updatesQuery: true,
      } as const;
      return launch(core, request, { answers: true });
    } catch (error) {
      return refuse(core, error);
    }
  });
}
