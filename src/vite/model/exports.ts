// What Scopeway's own modules export, as far as the plugin gives it a meaning.
import { VIRTUAL_ID, isVirtual } from '../reading/summary.js';

const ANNOTATIONS =
  /^(injectable|singleton|lazySingleton|page|routeModule|factoryMethod|postConstruct|disposeMethod|bindingsOf|routeOf|routesOf)$/;
const DI = /^(Bind|Scope|inject|locator|token)$/;
const ROUTER = /^(ActivatedRoute|Router|createRouter|deferred)$/;
const ELEMENTS = /^(Watching|WatchingElement)$/;

const EXPORTS: Record<string, RegExp[] | undefined> = {
  scopeway: [DI, ROUTER, ELEMENTS],
  'scopeway/core': [DI, ROUTER, ELEMENTS],
  'scopeway/di': [DI],
  'scopeway/router': [ROUTER],
  'scopeway/annotations': [ANNOTATIONS],
  'scopeway/query': [/^(QueryClient|bindQueryClient|resolveQuery)$/],
  'scopeway/server': [/^createHandler$/],
  'scopeway/hydrate': [/^hydrate$/],
  [VIRTUAL_ID]: [/^(bindings|routes|env)$/],
};

/** Whether a module is Scopeway's, and is known to export this name. */
export const isExportOf = (source: string, name: string): boolean =>
  EXPORTS[source]?.some((names) => names.test(name)) ?? (isVirtual(source) && name === 'bindings');
