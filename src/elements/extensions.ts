import type { RouterCore } from '../router/navigation/core.js';
import type { Feature } from '../router/navigation/feature.js';
import type { Router } from '../router/router.js';
import type { Route } from '../router/table/route.js';
import type { Mounted } from '../router/tree/view.js';
import type { Place } from './place.js';
import type { Shown } from './route-outlet.js';
import type { RouteShell } from './route-shell.js';

/** Where features plug into the shell and the outlet. A document has one set of elements, so it has one of these. */
export const extensions: {
  /** Those of every router that an element makes. */
  features?: readonly Feature[];
  /** The routes that the markup in a shell declares. */
  readRoutes?: (shell: Element) => Route[];
  /** Makes the router of a shell that was given none. */
  makeRouter?: (shell: RouteShell, around: Place | undefined, routes: readonly Route[]) => Router<string>;
  /** Makes and starts the router of an outlet with `initial-route`. */
  makeNavigator?: (outlet: HTMLElement, around: Place, initialRoute: string) => Router<string>;
  /** Takes on a `Routes` controller that has announced itself inside a view. */
  adoptRoutes?: (event: Event, shown: Shown, core: RouterCore) => void;
  /** Brings a view that a server drew to life, once its outlet answers for it. */
  wake?: (outlet: HTMLElement, view: Mounted, shown: Shown) => void;
} = {};

/** Defines those of the tags that nothing has defined yet, in order. */
export function defineElements(elements: Record<string, CustomElementConstructor>): void {
  for (const [tag, element] of Object.entries(elements))
    if (!customElements.get(tag)) customElements.define(tag, element);
}
