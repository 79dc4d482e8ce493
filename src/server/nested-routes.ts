import { prefixOf } from '../elements/features/tail-routes.js';

/** Has each `Routes` controller inside `target` give the links that it would in a browser. None is sent anywhere. */
export function linkNestedRoutes(target: HTMLElement, tail: string, href: string): void {
  target.addEventListener('lit-routes-connected', (event) => {
    event.stopImmediatePropagation();
    event.routes.link = (pathname) =>
      pathname?.startsWith('/') ? pathname : pathname === undefined ? href : prefixOf(tail, href) + pathname;
  });
}
