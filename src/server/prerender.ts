import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import { attributeOf, escape } from './document.js';
import type { RequestHandler } from './options.js';

/** Options of {@link prerender}. */
export interface PrerenderOptions {
  /** The pages to start from, without `base`. Defaults to `['/']`. */
  urls?: readonly string[];
  /** Where the files go: `/books/1` becomes `books/1/index.html`. */
  outDir: string;
  /** The path under which `outDir` will be served: the app's `base`. */
  base?: string;
  /** The origin of the requests. Defaults to `http://localhost`. */
  origin?: string;
  /** Which linked paths to go on to: none, or those that the function accepts. Defaults to all. */
  follow?: boolean | ((path: string) => boolean);
  /** How many pages it asks for before it gives up on links that have no end. Defaults to 10,000. */
  limit?: number;
}

/** A page that {@link prerender} asked for. */
export interface PrerenderedPage {
  /** Without `base`. */
  readonly path: string;
  readonly status: number;
  /** The file that it wrote. A linked page that was refused or not found has none. */
  readonly file: string | undefined;
}

/** Writes the handler's pages, and those that they link to, as static files. In Node only. Throws `prerender-failed`. */
export async function prerender(
  handler: RequestHandler,
  options: PrerenderOptions,
): Promise<PrerenderedPage[]> {
  const {
    urls = ['/'],
    outDir,
    base = '/',
    origin = 'http://localhost',
    follow = true,
    limit = 10_000,
  } = options ?? {};
  if (typeof handler !== 'function' || typeof outDir !== 'string' || !outDir || !Array.isArray(urls))
    fail('invalid-argument', 'prerender() takes a handler, then { outDir } and a list of urls.');
  if (!Number.isInteger(limit)) fail('invalid-argument', 'prerender() needs a whole number as its limit.');
  const write = await writerFor(outDir);
  const site = new URL(base.replace(/\/?$/, '/'), origin);
  const listed = (urls as string[]).map(
    (url) =>
      (/^\/(?!\/)[^?#]*$/.test(url) && pathIn(site, `.${url}`, site)) ||
      fail(
        'invalid-argument',
        `prerender() has no file for ${url}. ${advice('List paths such as /about, with no query.')}`,
      ),
  );

  const pages: PrerenderedPage[] = [];
  const paths = new Set(listed);
  for (const path of paths) {
    if (pages.length >= Math.max(limit, listed.length)) {
      fail(
        'prerender-failed',
        `The links go on past ${limit} pages, with ${path}.`,
        advice('Leave the endless ones out with follow or rel="nofollow", or raise limit.'),
      );
    }
    const url = new URL(`.${path}`, site);
    const response = await handler(new Request(url));
    const { status } = response;
    const target = status >= 300 && status < 400 ? response.headers.get('location') : null;
    const html = target === null ? await response.text() : forwardTo(target);
    const isPage = status === 200 || target !== null;
    if (!isPage && (status >= 500 || listed.includes(path)))
      fail('prerender-failed', `${path} was answered with ${status}.`, advice("See the handler's onError."));
    pages.push({ path, status, file: isPage ? await write(segmentsOf(path) as string[], html) : undefined });
    for (const href of isPage && follow ? linksIn(html) : []) {
      const next = pathIn(site, href, url);
      if (next && (follow === true || (follow && follow(next)))) paths.add(next);
    }
  }
  return pages;
}

/** The path of a link, if it leads to a page of the site that a file can stand for. */
function pathIn(site: URL, href: string, from: URL): string | undefined {
  if (!URL.canParse(href, from.href)) return undefined;
  const { origin, pathname, search } = new URL(href, from);
  if (origin !== site.origin || search || !`${pathname}/`.startsWith(site.pathname)) return undefined;
  const path = pathname.slice(site.pathname.length - 1).replace(/\/+$/, '') || '/';
  return segmentsOf(path) && path;
}

/** The folders that a path stands for, unless one of them could lead elsewhere, or is no name, on some system. */
function segmentsOf(path: string): string[] | undefined {
  try {
    const segments = path === '/' ? [] : path.slice(1).split('/').map(decodeURIComponent);
    const isUnfit = (name: string) =>
      /^[. ]*$|[/\\\p{Cc}]|^index\.html$/u.test(name) || new Blob([name]).size > 255;
    return segments.some(isUnfit) ? undefined : segments;
  } catch {
    return undefined;
  }
}

function* linksIn(html: string): Generator<string> {
  const tags = /<!--.*?-->|<(script|style)\b.*?<\/\1>|(<a(?:rea)?\s(?:[^>"']|"[^"]*"|'[^']*')*>)/gis;
  for (const [, , tag = ''] of html.matchAll(tags)) {
    const href = attributeOf(tag, 'href');
    const isPassedOver =
      attributeOf(tag, 'download') !== undefined ||
      /\b(external|nofollow)\b/i.test(attributeOf(tag, 'rel') ?? '');
    if (href !== undefined && !isPassedOver) yield href;
  }
}

/** A static host sends no redirects, so a page does it. */
const forwardTo = (target: string) =>
  `<!doctype html><meta charset="utf-8"><meta http-equiv="refresh" content="0;url=${escape(target)}"><a href="${escape(target)}">${escape(target)}</a>`;

async function writerFor(outDir: string) {
  // Not imported, so that the handler beside it bundles for runtimes that have no file system.
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node?.getBuiltinModule) fail('prerender-failed', 'prerender() needs Node, to write its files.');
  const { lstat, mkdir, writeFile } = node.getBuiltinModule('node:fs/promises');
  const paths = node.getBuiltinModule('node:path');
  await mkdir(outDir, { recursive: true });

  return async (segments: string[], html: string): Promise<string> => {
    let file = paths.resolve(outDir);
    for (const name of [...segments, 'index.html']) {
      await mkdir(file, { recursive: true });
      file = paths.join(file, name);
      const found = await lstat(file).catch(() => undefined);
      // A symbolic link could lead out of outDir.
      if (found && (name === 'index.html' ? !found.isFile() : !found.isDirectory()))
        fail('prerender-failed', `${file} is in the way of /${segments.join('/')}.`, advice('Remove it.'));
    }
    await writeFile(file, html);
    return file;
  };
}
