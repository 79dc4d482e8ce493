import { type CSSResultGroup, type RootPart, css, html, render } from 'lit';
import { DEVELOPMENT } from '../di/development.js';
import { attempt } from '../di/errors.js';
import { failView, viewRendered } from '../router/navigation/render.js';
import type { Router } from '../router/router.js';
import { failMissingFeature } from '../router/table/missing-feature.js';
import type { Entry } from '../router/tree/entry.js';
import type { Content } from '../router/tree/route-tree.js';
import type { Mounted } from '../router/tree/view.js';
import { ValueNotifier } from '../state/value-notifier.js';
import { expectShell } from './blank-page.js';
import { announceBindings } from './context.js';
import { extensions } from './extensions.js';
import { closeRouter, rootPlace } from './held-router.js';
import { HostElement } from './host-element.js';
import type { Place, PlaceSource } from './place.js';

/** A view that is in the outlet now. */
export interface Shown {
  readonly entry: Entry;
  readonly place: PlaceSource;
  isVisible: boolean;
  template?: unknown;
  part?: RootPart;
  /** Called after each sync. */
  onSync?: () => void;
  stopAnnouncing?: () => void;
}

const noticeTemplate = ({ message, retry }: NonNullable<Mounted['notice']>) =>
  html`<div role="alert">
    <p>This page could not be opened. ${message}</p>
    <button @click=${retry}>Try again</button>
  </div>`;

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
      const { makeNavigator } = extensions;
      if (!makeNavigator)
        return attempt(() => failMissingFeature('initial-route'), around.router.core.onError);
      this.#navigator = makeNavigator(this, around, initialRoute);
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
    const all = router && host ? this.#contentOf(router, host) : [];
    // A view can be in one place only, and never inside itself.
    const content = all.filter(({ view }) => this.#shown.has(view) || !view.node?.isConnected);
    for (const [view, { part, entry, place, stopAnnouncing }] of this.#shown) {
      if (content.some((each) => each.view === view)) continue;
      this.#shown.delete(view);
      stopAnnouncing?.();
      part?.setConnected(false);
      view.node?.remove();
      // Another outlet may have been waiting for it.
      if (entry.status !== 'closing') queueMicrotask(() => place.value?.router?.core.tree.syncOutlets());
    }
    for (const each of content) {
      // Connecting the one before runs users' code, which may have closed this one.
      if (!router || each.entry.status === 'closing') continue;
      const fail = (error: unknown) => failView(router.core, each.entry, each.view, error);
      attempt(() => this.#show(each, router), fail);
    }
  }

  #contentOf({ core }: Router<string>, host: Entry): Content[] {
    const { name } = this;
    if (!name) return core.tree.contentBelow(host);
    return core.ask(({ namedContent }) => namedContent?.(host, name)) ?? [];
  }

  #moveTo(place: Place | undefined): void {
    this.router?.core.tree.outlets.delete(this);
    this.#place = place;
    this.router?.core.tree.outlets.add(this);
    if (DEVELOPMENT) {
      this.#stopExpectingShell?.();
      if (this.isConnected && !this.router) this.#stopExpectingShell = expectShell();
    }
    const core = this.router?.core;
    if (core && this.name && !core.ask(({ namedContent }) => namedContent))
      attempt(() => failMissingFeature('name', '<route-outlet name>'), core.onError);
    this.sync();
  }

  #show({ view, entry, isVisible }: Content, router: Router<string>): void {
    const node = (view.node ??=
      (view.element as HTMLElement | undefined) ?? view.container ?? document.createElement('div'));
    const shown = this.#shown.get(view) ?? {
      entry,
      place: new ValueNotifier({ router, entry, scope: entry.scope }),
      isVisible: !node.inert,
    };
    this.#shown.set(view, shown);
    extensions.wake?.(this, view, shown);
    if (shown.isVisible !== isVisible) {
      router.core.ask(({ setHidden }) => setHidden)?.(node, !isVisible);
      node.hidden = node.inert = !(shown.isVisible = isVisible);
    }
    if (view.notice) view.template ??= noticeTemplate(view.notice);
    if (!view.element && shown.template !== view.template) {
      shown.template = view.template;
      shown.part = entry.scope.run(() => render(view.template, node));
      shown.part.setConnected(true);
    }
    shown.onSync?.();
    if (node.parentNode === this) return;
    this.append(node);
    if (this.#shown.has(view))
      shown.stopAnnouncing ??= announceBindings(this, entry.scope, this.#place?.scope);
    // An outlet may come long after the navigation, which would have waited for this.
    if (!router.core.navigation.value) void viewRendered(router.core, entry, view);
  }

  #shownAt(event: Event): Shown | undefined {
    const path = event.composedPath();
    const child = path.find((node) => (node as Node).parentNode === this);
    for (const [view, shown] of this.#shown) if (view.node === child) return shown;
    return undefined;
  }

  #adoptRoutes(event: Event): void {
    const { router } = this;
    const shown = this.#shownAt(event);
    if (!router || shown?.entry.tail === undefined) return;
    const { adoptRoutes } = extensions;
    attempt(
      () => (adoptRoutes ?? failMissingFeature('Routes'))(event, shown, router.core),
      router.core.onError,
    );
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'route-outlet': RouteOutlet;
  }
}
