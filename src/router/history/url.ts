import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import { type ParamValues, fillPattern } from '../table/pattern.js';
import type { RouteLocation } from '../table/route.js';

/** The longest URL that the router accepts, in characters. */
export const MAX_URL_LENGTH = 16_384;

/** URLs inside the app are resolved against an origin that no address given to the router can name. */
const INSIDE = `http://app-${/* @__PURE__ */ Math.random()}.invalid`;

type QueryValue = string | number | boolean;

/** Query values to set. A list repeats its key; `null` or `undefined` removes it. */
export type QueryValues =
  URLSearchParams | Readonly<Record<string, QueryValue | readonly QueryValue[] | null | undefined>>;

/** What `navigate` and `href` put into a URL. */
export interface UrlOptions {
  /** Fills the path's `:parameters`, encoding each once. */
  params?: ParamValues;
  query?: QueryValues;
}

/** Translates between the app's URLs and the browser's. */
export interface Addresses {
  readonly mode: 'browser' | 'hash' | 'memory';
  toHref(url: string): string;
  /** Gives `undefined` for an address outside the app. */
  toApp(address: URL): string | undefined;
}

/** A URL inside the app, without `base`. */
export type AppUrl = Readonly<Pick<URL, 'pathname' | 'search' | 'hash'>>;

export const pathAndAfter = ({ pathname, search, hash }: AppUrl): string => pathname + search + hash;

/** The addresses of an app whose URLs are paths below `base`. */
export function createAddresses(mode: Addresses['mode'], base: string | undefined): Addresses {
  const hasBaseElement = mode !== 'memory' && !!document.querySelector('base[href]');
  const page = globalThis.location as Location | undefined;
  const basePath = base ?? (hasBaseElement ? '.' : '/');
  const prefix = new URL(basePath, basePath[0] === '.' && page ? document.baseURI : INSIDE).pathname.replace(
    /\/$/,
    '',
  );
  return {
    mode,
    toHref: (url) => prefix + url,
    toApp(address) {
      if (address.protocol !== page?.protocol || address.host !== page.host) return undefined;
      if (!`${address.pathname}/`.startsWith(`${prefix}/`)) return undefined;
      return pathAndAfter(address).slice(prefix.length).replace(/^\/?/, '/');
    },
  };
}

function failUrl(input: string, problem: string): never {
  fail('invalid-url', `${input.length > 200 ? `${input.slice(0, 200)}…` : input} ${problem}`);
}

function checkLength(text: string): void {
  if (text.length > MAX_URL_LENGTH)
    failUrl(text, `is over ${MAX_URL_LENGTH} characters. ${advice('Pass large data as state.')}`);
}

/** Resolves what was given to `navigate`, a link or a redirect, and refuses whatever leads out of the app. */
export function resolveUrl(
  input: unknown,
  from: string,
  addresses: Addresses,
  options: UrlOptions = {},
): AppUrl {
  if (typeof input !== 'string' && !(input instanceof URL))
    failUrl(
      `A value of type ${input === null ? 'null' : typeof input}`,
      `is not a URL. ${advice('Pass a path such as /shop.')}`,
    );
  const text = String(input);
  checkLength(text);
  const filled = options.params ? fillPattern(text, options.params) : text;
  // Most links are paths that parsing would leave as they are.
  if (filled === text && options.query === undefined && /^(\/[\w-]+)+$/.test(text))
    return { pathname: text, search: '', hash: '' };
  let url: URL | undefined;
  try {
    url = new URL(filled, INSIDE + from);
  } catch {
    // Refused below, like any other address that is not the app's.
  }
  if (url && !url.href.startsWith(`${INSIDE}/`)) {
    const inApp = addresses.toApp(url);
    url = inApp === undefined ? undefined : new URL(INSIDE + inApp);
  }
  // A browser would read a path that starts with two slashes as a host.
  if (!url || url.pathname.startsWith('//')) {
    failUrl(
      text,
      `is not inside the app. ${advice('Pass a path such as /shop; to leave the app, use location.assign.')}`,
    );
  }
  const { pathname } = url;
  let end = pathname.length;
  while (end > 1 && pathname[end - 1] === '/') end--;
  if (end < pathname.length) url.pathname = pathname.slice(0, end);
  if (typeof options.query === 'string')
    fail('invalid-argument', 'query takes an object or a URLSearchParams.');
  if (options.query) setQuery(url.searchParams, options.query);
  checkLength(pathAndAfter(url));
  return url;
}

function setQuery(target: URLSearchParams, query: QueryValues): void {
  const entries = query instanceof URLSearchParams ? [...query] : Object.entries(query);
  for (const [key] of entries) target.delete(key);
  for (const [key, values] of entries)
    for (const value of [values ?? []].flat()) target.append(key, String(value));
}

function failReadOnly(): never {
  fail(
    'invalid-argument',
    `A location's query is read-only. ${advice('Change a copy: new URLSearchParams(query).')}`,
  );
}

/** Routes share one, and keep it while they are parked, so a change would show in all of them. */
class ReadonlyQuery extends URLSearchParams {
  override append(): never {
    failReadOnly();
  }
  override delete(): never {
    failReadOnly();
  }
  override set(): never {
    failReadOnly();
  }
  override sort(): never {
    failReadOnly();
  }
}

/** Takes a directive such as `:~:text=…` out of a hash. It is for the browser, which hides it from the page. */
export const withoutDirective = (hash: string): string =>
  // Not `(^#)?`, with which WebKit looks for a match only at the start.
  hash.replace(/^#:~:.*|:~:.*/, '');

export const toLocation = (url: AppUrl, state: unknown): RouteLocation => ({
  url: url.pathname + url.search + withoutDirective(url.hash),
  path: url.pathname,
  params: {},
  query: new ReadonlyQuery(url.search),
  hash: withoutDirective(url.hash),
  data: {},
  state,
});
