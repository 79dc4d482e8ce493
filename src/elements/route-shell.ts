import type { Bindings } from '../di/binding.js';
import { DEVELOPMENT } from '../di/development.js';
import { attempt } from '../di/errors.js';
import type { Scope } from '../di/scope.js';
import { defaultStack, topOf } from '../di/scope-stack.js';
import type { RouterOptions } from '../router/navigation/options.js';
import { followLinks } from '../router/navigation/links.js';
import { failMissingFeature } from '../router/table/missing-feature.js';
import type { Route } from '../router/table/route.js';
import type { Router } from '../router/router.js';
import { expectOutlets } from './blank-page.js';
import { HostElement } from './host-element.js';
import { extensions } from './extensions.js';
import { closeRouter, rootPlace } from './held-router.js';
import type { Place } from './place.js';

/**
 * Starts a router and provides it to the outlets, links and elements inside. It takes `.router`, or makes one
 * from `.routes` or from `<route-module>` and `<route-page>` children. One that it made closes when the shell
 * leaves the document, and inside another shell it runs on memory history.
 *
 * @tag route-shell
 * @attr initial-route - Makes its router run on memory history, starting at this URL.
 * @attr history - `browser` or `hash`.
 * @attr base - The path under which the app lives.
 */
export class RouteShell extends HostElement {
  /** The root bindings of the router that the shell makes. */
  declare bindings: Bindings | undefined;
  /** Any other options of the router that the shell makes. */
  declare options: Omit<RouterOptions, 'routes' | 'bindings'> | undefined;
  #routes: readonly Route[] | undefined;
  #given: Router<string> | undefined;
  #made: Router<string> | undefined;
  #madeIn: Scope | undefined;
  /** The missing feature that has been reported: each new `routes` and each move tries to start again. */
  #lacks: unknown;
  #stops: ((() => void) | undefined)[] = [];

  constructor() {
    super();
    // Set before the element was upgraded, they would hide the accessors.
    for (const property of ['router', 'routes']) {
      const value: unknown = Reflect.get(this, property);
      if (Reflect.deleteProperty(this, property) && value) Reflect.set(this, property, value);
    }
  }

  /** The router that it was given, or has made. */
  get router(): Router<string> | undefined {
    return this.#given ?? this.#made;
  }

  set router(router: Router<string> | undefined) {
    if (router === this.#given) return;
    this.#given = router;
    if (!router) {
      this.#release();
      // A place without a router, so that the outlets let go of the old one's pages.
      this.provided.value &&= { scope: this.around?.scope ?? topOf(defaultStack) };
    }
    if (this.renderRoot) this.askAround();
  }

  /** Read once, when the shell makes its router, so a template may pass a new array on every render. */
  get routes(): readonly Route[] | undefined {
    return this.#routes;
  }

  set routes(routes: readonly Route[] | undefined) {
    this.#routes = routes;
    // Not at once: `bindings` and `options` may be set next.
    queueMicrotask(() => this.router ?? this.askAround());
  }

  /** @internal */
  protected enter(around: Place | undefined): void {
    if (this.#made && (this.#given || around?.scope !== this.#madeIn)) this.leave();
    const start = () => this.isConnected && this.#start();
    // Markup is connected before its children are parsed, and before a script can set its properties.
    if (this.router || this.#routes) start();
    else if (document.readyState !== 'loading') queueMicrotask(start);
    else document.addEventListener('DOMContentLoaded', start, { once: true });
  }

  /** @internal */
  protected leave(): void {
    const made = this.#made;
    this.#release();
    this.#made = this.provided.value = undefined;
    closeRouter(made);
  }

  #release(): void {
    for (const stop of this.#stops.splice(0)) stop?.();
  }

  #start(): void {
    const router = this.router ?? (this.#made = this.#makeRouter());
    if (!router || router === this.provided.value?.router) return;
    const provide = () => (this.provided.value = rootPlace(router));
    this.#release();
    this.#stops = [router.core.locator?.onScopeChange(provide), followLinks(router.core, this)];
    if (DEVELOPMENT) this.#stops.push(expectOutlets(router));
    provide();
    void router.start();
  }

  #makeRouter(): Router<string> | undefined {
    const { readRoutes, makeRouter } = extensions;
    const routes = this.#routes ?? readRoutes?.(this);
    const lacks = routes
      ? !makeRouter && '.routes'
      : this.querySelector('route-module, route-page') && 'route-page';
    if (lacks && lacks !== this.#lacks)
      attempt(() => failMissingFeature(lacks, `A shell with ${lacks}`), this.options?.onError);
    this.#lacks = lacks;
    if (!routes || (!this.#routes && !routes.length) || this.around?.scope.disposed) return undefined;
    this.#madeIn = this.around?.scope;
    return makeRouter?.(this, this.around, routes);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'route-shell': RouteShell;
  }
}
