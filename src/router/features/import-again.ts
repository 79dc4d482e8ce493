import type { Route } from '../table/route.js';

type Load = NonNullable<Route['load']>;

let retries = 0;

/**
 * Firefox remembers that an import failed, and fails it again without asking the server. This gives a `load` that
 * then imports the file under another URL. That can stand in only for a `load` that is one import and no more.
 */
export const withImportAgain =
  (load: Load, route: Route): Load =>
  async () => {
    try {
      return await load.call(route);
    } catch (error) {
      const url = failedImport(error, String(load));
      if (!url) throw error;
      url.search += `${url.search && '&'}retry=${++retries}`;
      return import(/* @vite-ignore */ /* webpackIgnore: true */ url.href) as ReturnType<Load>;
    }
  };

/** The URL that the error names, if `source` returns the import of that very file as it is. */
function failedImport(error: unknown, source: string): URL | undefined {
  const address =
    error instanceof TypeError && /dynamically imported module: (https?:\S+)$/.exec(error.message)?.[1];
  const specifier = PLAIN_IMPORT.exec(source.replace(/\/\*.*?\*\/|\s/gs, ''))?.groups?.specifier;
  if (!address || !specifier) return undefined;
  const fileOf = (path: string) => path.replace(/[?#].*/, '').replace(/^.*\//, '');
  return fileOf(specifier) === fileOf(address) ? new URL(address) : undefined;
}

/** `() => import('…')`, bare or inside the helper with which Vite fetches a chunk's dependencies. */
const PLAIN_IMPORT =
  /^(?:async)?\(\)=>(?:[\w$]+\(\(\)=>(?=.*\),))?import\(["'`](?<specifier>[^"'`]+)["'`],?\)(?:,(?!.*\.then\().*\))?$/;
