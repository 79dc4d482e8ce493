import type { RouterCore } from './core.js';
import { type AppUrl, pathAndAfter, resolveUrl } from '../history/url.js';
import type { NavigateOptions } from './options.js';
import { go } from './requests.js';

/** The options of the navigation that a click on a link starts. `routeLink` puts them here. */
export const linkOptions = new WeakMap<Element, NavigateOptions>();

/** The link that an event passed through, in whichever shadow root, HTML or SVG. */
export const linkOf = (event: Event): Element | undefined =>
  event.composedPath().find((target): target is Element => target instanceof Element && isLink(target));

export const isLink = (element: Element): boolean =>
  /^a(rea)?$/.test(element.localName) && hrefOf(element) !== null;

const hrefOf = (link: Element) =>
  link.getAttribute('href') ?? link.getAttributeNS('http://www.w3.org/1999/xlink', 'href');

const isPlainClick = (event: MouseEvent): boolean =>
  !(
    event.defaultPrevented ||
    event.button ||
    event.metaKey ||
    event.ctrlKey ||
    event.shiftKey ||
    event.altKey
  );

/** Where a link leads in the app, or `undefined` if it is the browser's to follow. */
export function routedUrl({ addresses, outer, table, tree }: RouterCore, link: Element): AppUrl | undefined {
  const href = (hrefOf(link) as string).trim();
  const target =
    link.getAttribute('target') ?? document.querySelector('base[target]')?.getAttribute('target');
  const isExternal = /(^|\s)external(\s|$)/i.test(link.getAttribute('rel') ?? '');
  if ((target && target.toLowerCase() !== '_self') || link.hasAttribute('download') || isExternal)
    return undefined;
  // A click on a link that is being edited only places the caret.
  if ((link as HTMLElement).isContentEditable) return undefined;

  let input: string | URL = href;
  try {
    if (href[0] === '#') {
      if (href[1] === '/' && (addresses.mode === 'hash' || outer)) input = href.slice(1);
      else if (outer) return undefined;
    } else if (addresses.mode === 'browser' || href[0] === '/') {
      // Elsewhere the address bar does not show the app's path, so relative links start from the router's.
      input = new URL(href, document.baseURI);
    }
    const url = resolveUrl(input, tree.root.activatedRoute.value.url, addresses);
    return table.find(url.pathname).length ? url : undefined;
  } catch {
    return undefined;
  }
}

/** Follows a click on a link, if the link is this router's to follow. */
export function followClick(core: RouterCore, event: MouseEvent): void {
  const link = isPlainClick(event) && !core.isClosed && linkOf(event);
  const url = link && routedUrl(core, link);
  if (!url) return;
  event.preventDefault();
  void go(core, pathAndAfter(url), linkOptions.get(link), { trigger: 'link' });
}
