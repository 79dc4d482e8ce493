import { ReactiveElement } from 'lit';
import type { Feature } from '../../router/navigation/feature.js';
import { defineElements, extensions } from '../extensions.js';
import type { Route } from '../../router/table/route.js';
import { withShellRouters } from './shell-routers.js';

const PROPERTIES = [
  'component',
  'render',
  'outlets',
  'load',
  'preload',
  'bindings',
  'onInit',
  'onDispose',
  'canMatch',
  'canActivate',
  'canDeactivate',
  'hasUnsavedWork',
  'redirectTo',
  'resolve',
  'data',
  'parseParams',
  'parseQuery',
  'reloadOn',
  'prefetch',
  'props',
  'head',
  'notFound',
  'pending',
  'error',
  'transition',
  'reuse',
  'keepAlive',
  'path',
  'name',
] as const;

/** On unless they say `false`. Every element has methods of these names, so they are not among the typed properties. */
const SWITCHES = ['scroll', 'focus'];

/** The fields of a route that `<route-module>` and `<route-page>` take as properties. */
export type RouteProperties = { -readonly [Field in (typeof PROPERTIES)[number]]?: Route[Field] };

const RouteDeclaration = ReactiveElement as unknown as new () => HTMLElement & RouteProperties;

/**
 * Declares a module inside a `<route-shell>`; the routes inside it are its children.
 *
 * @tag route-module
 * @attr path - Leave it out for a pathless module.
 * @attr component - The tag name of its layout.
 * @attr name - Names its scope.
 * @attr title - The document's title.
 * @attr keep-alive - Parks it instead of closing it.
 * @attr scroll - `false` scrolls nothing on arriving.
 * @attr focus - `false` leaves the focus where it is on arriving.
 * @attr reuse - Keeps it when its parameters change.
 * @attr props - Sets its component's declared properties from params and data.
 */
export class RouteModule extends RouteDeclaration {}

/**
 * Declares a page inside a `<route-shell>` or `<route-module>`.
 *
 * @tag route-page
 * @attr path - Empty for the index.
 * @attr component - The tag name of the page.
 * @attr redirect-to - Where to go instead.
 * @attr name - Names its scope.
 * @attr title - The document's title.
 * @attr keep-alive - Parks it instead of closing it.
 * @attr scroll - `false` scrolls nothing on arriving.
 * @attr focus - `false` leaves the focus where it is on arriving.
 * @attr reuse - Keeps it when its parameters change.
 * @attr props - Sets its component's declared properties from params and data.
 */
export class RoutePage extends RouteDeclaration {}

declare global {
  interface HTMLElementTagNameMap {
    'route-module': RouteModule;
    'route-page': RoutePage;
  }
}

/** Routes in markup: defines `<route-module>` and `<route-page>`, and has every shell make a router of them. */
export function withMarkupRoutes(): Feature {
  withShellRouters();
  extensions.readRoutes = readRoutes;
  defineElements({ 'route-module': RouteModule, 'route-page': RoutePage });
  return { name: 'withMarkupRoutes' };
}

/** The routes that the markup inside an element declares. */
function readRoutes(parent: Element): Route[] {
  return [...parent.children].flatMap((element) => {
    if (/^route-(module|page)$/.test(element.localName)) return readRoute(element);
    return /^route-(shell|outlet)$/.test(element.localName) ? [] : readRoutes(element);
  });
}

function readRoute(element: Element): Route {
  const route: Record<string, unknown> = {};
  for (const field of [...PROPERTIES, 'title', ...SWITCHES]) {
    const attribute = element.getAttribute(field.replace(/[A-Z]/g, '-$&'));
    if (Object.hasOwn(element, field)) route[field] = Reflect.get(element, field);
    else if (SWITCHES.includes(field) && ['', 'true', 'false'].includes(attribute as string))
      route[field] = attribute !== 'false';
    else if (attribute !== null)
      route[field] = field === 'keepAlive' || field === 'reuse' || field === 'props' || attribute;
  }
  const children = readRoutes(element);
  if (children.length) route.children = children;
  const { component } = route;
  if (typeof component === 'string' && !customElements.get(component))
    route.load ??= () => awaitScripts(component);
  return route;
}

/** A later script may still define the tag; once the document has loaded, none will. */
function awaitScripts(tag: string): Promise<unknown> | undefined {
  if (document.readyState === 'complete') return undefined;
  const loaded = new Promise((resolve) => addEventListener('load', resolve, { once: true }));
  return Promise.race([customElements.whenDefined(tag), loaded]).then(() => undefined);
}
