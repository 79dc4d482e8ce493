import type { RoutesConnectedEvent } from '@lit-labs/router/routes.js';
import { type CSSResultGroup, type RootPart, css, render } from 'lit';
import { attempt } from '../di/errors.js';
import type { Entry } from '../router/tree/entry.js';
import type { Router } from '../router/router.js';
import type { Mounted } from '../router/tree/view.js';
import { ValueNotifier } from '../state/value-notifier.js';
import { expectOutlets, expectShell } from './blank-page.js';
import { HostElement } from './host-element.js';
import { closeRouter, ownRouter, rootPlace } from './nested-router.js';
import { type Content, mainContent, namedContent } from './outlet-content.js';
import type { Place, PlaceSource } from './place.js';
import { TailRoutes } from './tail-routes.js';

/** A view that is in the outlet now. */
interface Shown {
  readonly entry: Entry;
  readonly place: PlaceSource;
  isVisible: boolean;
  template?: unknown;
  part?: RootPart;
  routes?: TailRoutes;
}

/**
 * Shows the next level of the active route as its light-DOM child. Parked and covered pages stay in it,
 * hidden and inert.
 *
 * @tag route-outlet
 * @attr name - Shows the active routes' view of this name, from their `outlets`.
 * @attr initial-route - Makes it a navigator of its own over the app's routes, on memory history.
 * @attr transition - Gives it a view transition of its own, under this name.
 */
export class RouteOutlet extends HostElement {
  static override properties = { name: {} };
  static override styles: CSSResultGroup = css`
    :host(:not([hidden])) {
      display: block;
    }
    ::slotted([hidden]) {
      display: none !important;
    }
    ::slotted([tabindex='-1']) {
      outline: none;
    }
  `;

  /** Empty for the main outlet. */
  declare name: string;
  #place: Place | undefined;
  #navigator: Router<string> | undefined;
  #stopExpectingShell: (() => void) | undefined;
  #shown = new Map<Mounted, Shown>();

  constructor() {
    super();
    this.name = '';
    this.addEventListener('click', (event) => this.#navigator?.onClick(event));
    this.addEventListener('lit-routes-connected', (event) => this.#adoptRoutes(event));
  }

  /** The router whose routes it shows: with `initial-route`, its own. */
  get router(): Router<string> | undefined {
    return this.#place?.router;
  }

  /** @internal */
  get host(): Entry | undefined {
    return this.#place?.entry;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (!this.router) this.#moveTo(this.#place);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // What it holds may be closed before it is connected again, and must not be seen then.
    this.#moveTo(undefined);
  }

  protected override updated(): void {
    this.sync();
  }

  /** @internal */
  protected enter(around: Place | undefined): void {
    const initialRoute = this.getAttribute('initial-route');
    if (initialRoute === null || !around?.router) return this.#moveTo(around);
    if (this.#navigator?.scope.parent !== around.scope) {
      this.leave();
      if (around.scope.disposed) return;
      const { history, bindings, locator, parent, observers, base, ...inherited } =
        around.router.core.options;
      this.#navigator = ownRouter(around, inherited, initialRoute);
      expectOutlets(this.#navigator);
      void this.#navigator.start();
    }
    this.#moveTo(rootPlace(this.#navigator));
  }

  /** @internal */
  protected leave(): void {
    closeRouter(this.#navigator);
    this.#navigator = undefined;
  }

  /** @internal */
  protected override sourceFor(request: Event): PlaceSource | undefined {
    return this.#shownAt(request)?.place;
  }

  /** @internal Brings the children into line with the route tree. None is ever moved, so none loses its state. */
  sync(): void {
    const { router, host } = this;
    const name = this.name ?? '';
    const all = !router || !host ? [] : name ? namedContent(host, name) : mainContent(router.core.tree, host);
    // A view can be in one place only, and never inside itself.
    const content = all.filter(({ view }) => this.#shown.has(view) || !view.node?.isConnected);
    for (const [view, { part, entry, place }] of this.#shown) {
      if (content.some((each) => each.view === view)) continue;
      this.#shown.delete(view);
      part?.setConnected(false);
      view.node?.remove();
      // Another outlet may have been waiting for it.
      if (entry.status !== 'closing') queueMicrotask(() => place.value?.router?.core.tree.syncOutlets());
    }
    for (const each of content) {
      // Connecting the one before runs users' code, which may have closed this one.
      if (router && each.entry.status !== 'closing')
        attempt(() => this.#show(each, router), router.core.onError);
    }
  }

  #moveTo(place: Place | undefined): void {
    this.router?.core.tree.outlets.delete(this);
    this.#place = place;
    this.router?.core.tree.outlets.add(this);
    this.#stopExpectingShell?.();
    if (this.isConnected && !this.router) this.#stopExpectingShell = expectShell();
    this.sync();
  }

  #show({ view, entry, isVisible }: Content, router: Router<string>): void {
    const node = (view.node ??= (view.element as HTMLElement | undefined) ?? document.createElement('div'));
    const shown = this.#shown.get(view) ?? {
      entry,
      place: new ValueNotifier({ router, entry, scope: entry.scope }),
      isVisible: !node.inert,
    };
    this.#shown.set(view, shown);
    if (shown.isVisible !== isVisible) node.hidden = node.inert = !(shown.isVisible = isVisible);
    if (!view.element && shown.template !== view.template) {
      shown.template = view.template;
      shown.part = entry.scope.run(() => render(view.template, node));
      shown.part.setConnected(true);
    }
    this.#showTail(shown);
    if (node.parentNode !== this) this.append(node);
  }

  #shownAt(event: Event): Shown | undefined {
    const path = event.composedPath();
    const child = path.find((node) => (node as Node).parentNode === this);
    for (const [view, shown] of this.#shown) if (view.node === child) return shown;
    return undefined;
  }

  #adoptRoutes(event: RoutesConnectedEvent): void {
    const shown = this.#shownAt(event);
    if (shown?.entry.tail === undefined) return;
    event.stopImmediatePropagation();
    shown.entry.routesItsTail = true;
    shown.routes ??= new TailRoutes((this.router as Router).core.onError);
    this.#showTail(shown);
    shown.routes.adopt(event);
  }

  #showTail({ routes, entry: { tail, activatedRoute } }: Shown): void {
    if (routes && tail !== undefined && this.router)
      routes.show(tail, this.router.core.addresses.toHref(activatedRoute.path));
  }
}
