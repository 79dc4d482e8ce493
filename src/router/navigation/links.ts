import type { RouterCore } from './core.js';
import { type AppUrl, pathAndAfter, resolveUrl } from '../history/url.js';
import { type Takeover, replaceDefault } from './default-action.js';
import type { NavigateOptions } from './options.js';
import { go } from './requests.js';

/** The options of the navigation that a click on a link starts. `routeLink` puts them here. */
export const linkOptions = /* @__PURE__ */ new WeakMap<Element, NavigateOptions>();

/** The routers that follow the links inside the window, a shell or a navigator. */
const routers = /* @__PURE__ */ new WeakMap<EventTarget, RouterCore[]>();

/** A click on a link, with as much of its path as has been seen. */
type Click = Takeover & { path: EventTarget[] };

const clicks = /* @__PURE__ */ new WeakMap<Event, Click>();

const isAnchor = (target: EventTarget) => /^a(rea)?$/.test((target as Element).localName);

const hrefOf = (link: Element) =>
  link.getAttributeNode('href') ?? link.getAttributeNodeNS('http://www.w3.org/1999/xlink', 'href');

const isLink = (target: EventTarget): target is Element => isAnchor(target) && !!hrefOf(target as Element);

/** The link that an event passed through, in whichever shadow root, HTML or SVG. */
export const linkOf = (event: Event): Element | undefined => event.composedPath().find(isLink);

/** Whether a control uses a click up, so that a link around it is not followed. A mere button does not. */
const takesClick = (target: EventTarget) =>
  target instanceof HTMLElement &&
  (target.matches('details>summary,input:is([type=checkbox],[type=radio],[type=file],[type=color])') ||
    (target as HTMLLabelElement).control ||
    ((target as HTMLButtonElement).form && /^(submit|reset|image)$/.test((target as HTMLInputElement).type)));

/** Whether a link or form with this `target` opens in its own window, and is not marked as outside the app. */
export const staysHere = (element: Element, target = element.getAttribute('target')): boolean =>
  /^(_self)?$/i.test(target ?? document.querySelector('base[target]')?.getAttribute('target') ?? '') &&
  !/(^|\s)external(\s|$)/i.test(element.getAttribute('rel') ?? '');

/** Where a link leads in the app, or `undefined` if it is the browser's to follow. */
export const routedUrl = (core: RouterCore, link: Element): AppUrl | undefined =>
  // A click on a link that is being edited only places the caret.
  staysHere(link) && !link.hasAttribute('download') && !(link as HTMLElement).isContentEditable
    ? routeFor(core, (hrefOf(link) as Attr).value.trim())
    : undefined;

/** Where an `href` leads, if the router has a route for it. */
export function routeFor({ addresses, outer, table, current }: RouterCore, href: string): AppUrl | undefined {
  let input: string | URL = href;
  try {
    if (href[0] === '#') {
      if (href[1] === '/' && (addresses.mode === 'hash' || outer)) input = href.slice(1);
      else if (outer) return undefined;
    } else if (addresses.mode === 'browser' || href[0] === '/') {
      // Elsewhere the address bar does not show the app's path, so relative links start from the router's.
      input = new URL(href, document.baseURI);
    }
    const url = resolveUrl(input, current.url, addresses);
    return table.find(url.pathname).length ? url : undefined;
  } catch {
    return undefined;
  }
}

/** The open routers around the start of an event's path, nearest first. */
export const routersAlong = (path: readonly EventTarget[]): RouterCore[] =>
  path.flatMap((node) => routers.get(node) ?? []).filter((core) => !core.isClosed);

/** Has a router follow the links inside `target`. Returns the function that stops it. */
export function followLinks(core: RouterCore, target: EventTarget): () => void {
  routers.set(target, [...(routers.get(target) ?? []), core]);
  // The window does not see into a closed shadow root, nor hear a click that is not composed.
  if (target !== window) target.addEventListener('click', hearClick, true);
  return () => routers.set(target, routers.get(target)?.filter((other) => other !== core) ?? []);
}

/** Hears clicks before any handler can stop them, until `signal` is aborted. */
export function hearClicks(signal: AbortSignal): void {
  addEventListener('click', (event) => hearClick(event), { capture: true, signal });
  // Code that dispatches a MouseEvent of its own learns from a later listener here whether it was routed.
  addEventListener(
    'click',
    (event) => event.isTrusted || 'pointerId' in event || clicks.get(event)?.finish(),
    {
      signal,
    },
  );
}

function hearClick(event: Event): void {
  const path = event.composedPath();
  const known = clicks.get(event);
  if (known) known.path = path;
  // It may be known from an earlier dispatch.
  if (known?.isOpen() || !isPlainClick(event) || !path.some(isAnchor)) return;
  const click: Click = { path, ...replaceDefault(event, () => claimClick(event, click.path)) };
  clicks.set(event, click);
}

const isPlainClick = (event: Event) =>
  event instanceof MouseEvent &&
  !(event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);

function claimClick(event: Event, path: EventTarget[]): (() => void) | undefined {
  const link = path.slice(0, event.bubbles ? undefined : 1).find((node) => isLink(node) || takesClick(node));
  if (!link || !isLink(link)) return undefined;
  for (const core of routersAlong(path)) {
    const url = routedUrl(core, link);
    if (!url) continue;
    return () => {
      sendPings(link);
      if (!event.cancelable) disarm(link);
      void go(core, pathAndAfter(url), linkOptions.get(link), { trigger: 'link' });
    };
  }
  return undefined;
}

/** The browser follows a click that cannot be prevented, unless there is no `href` when the dispatch ends. */
function disarm(link: Element): void {
  const href = link.removeAttributeNode(hrefOf(link) as Attr);
  queueMicrotask(() => hrefOf(link) ?? link.setAttributeNode(href));
}

/** Hyperlink auditing, as in the HTML standard. To another origin, a script may not send its headers. */
function sendPings(link: Element): void {
  const send = async (url: string) =>
    fetch(url, {
      method: 'POST',
      body: 'PING',
      headers: {
        'Content-Type': 'text/ping',
        'Ping-From': document.URL,
        'Ping-To': new URL((hrefOf(link) as Attr).value, document.baseURI).href,
      },
      mode: new URL(url, document.baseURI).origin === origin ? 'cors' : 'no-cors',
      credentials: 'include',
      referrer: '',
      keepalive: true,
    });
  for (const url of link.getAttribute('ping')?.match(/\S+/g) ?? []) send(url).catch(() => {});
}
