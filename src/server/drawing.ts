import type { ElementRenderer } from '@lit-labs/ssr';
import { attempt, fail } from '../di/errors.js';
import type { Place } from '../elements/place.js';
import { RouteOutlet } from '../elements/route-outlet.js';
import { RouteShell } from '../elements/route-shell.js';
import { CLOSE, DEFER, OPEN, VIEW_MARK, viewId } from '../hydrate/format.js';
import type { RouterCore } from '../router/navigation/core.js';
import type { Router } from '../router/router.js';
import type { Content } from '../router/tree/route-tree.js';
import type { Mounted } from '../router/tree/view.js';
import { escape } from './document.js';
import { withActiveClasses, withLinks } from './links.js';
import { linkNestedRoutes } from './nested-routes.js';
import { type Linked, PlainElement, placeAround, providerBelow } from './providers.js';
import { type Connected, type Info, PlainRenderer, RENDERERS, rendererOf, slotWith } from './renderers.js';
import { type Chunks, drawValue, isUnsetFlag } from './stencils.js';
import { STAND_IN } from './features.js';

const shadowRoot = (content: string) => `<template shadowrootmode="open">${content}</template>`;

/** One drawing of a router's views as HTML. It is synchronous, so nothing changes under it. */
export class Drawing {
  readonly core: RouterCore;
  readonly styleTag: string;
  /** The elements that are owed their `disconnectedCallback`. */
  readonly connected: Connected[] = [];
  #router: Router<string>;
  #standIn: Mounted | undefined;
  #written = '';
  /** The newest chunk, which may yet be taken back. */
  #last = '';
  #skipsNext = false;
  #drawn = new Set<Mounted>();
  #tags = new Map<unknown, string>();

  /** A `standIn` is drawn in place of all routes. */
  constructor(router: Router<string>, nonce: string | undefined, standIn?: Mounted) {
    this.#router = router;
    this.#standIn = standIn;
    this.core = router.core;
    this.styleTag = nonce === undefined ? '<style>' : `<style nonce="${escape(String(nonce))}">`;
  }

  /** The shell, with everything in it. */
  shell(): string {
    const { root } = this.core.tree;
    const outlet: Linked & HTMLElement = new PlainElement();
    const place = { router: this.#router, entry: root, scope: root.scope };
    outlet.__eventTargetParent = providerBelow(undefined, place, undefined);
    this.#write([
      `<route-shell ${DEFER}>${shadowRoot(slotWith(RouteShell, this.styleTag))}<route-outlet ${DEFER}>`,
      () => this.outlet(outlet),
      '</route-outlet></route-shell>',
    ]);
    return withActiveClasses(this.#written + this.#last);
  }

  /** What is inside an outlet's tags. A navigator is left to the browser. */
  outlet(outlet: HTMLElement & { name?: string }): Chunks {
    const around = placeAround(outlet);
    const name = outlet.name ?? outlet.getAttribute('name') ?? '';
    const content = outlet.hasAttribute('initial-route') ? [] : this.#contentOf(around, name);
    return [
      shadowRoot(slotWith(RouteOutlet, this.styleTag)),
      // A view can be in one place only, and never inside itself.
      ...content
        .filter(({ view, isVisible }) => isVisible && !this.#drawn.has(view) && this.#drawn.add(view))
        .map((each) => () => this.#view(each, name, outlet, around)),
    ];
  }

  /** Lit wraps what a renderer gives in a shadow root's `<template>`. These chunks are written without it. */
  unwrapped(chunks: Chunks): Chunks {
    return [() => void (this.#last = ''), ...chunks, () => void (this.#skipsNext = true)];
  }

  /** Lets the elements release what they hold, as on leaving a document. */
  disconnect(): void {
    for (const element of this.connected.splice(0)) {
      element.isConnected = false;
      attempt(() => element.disconnectedCallback(), this.core.onError);
    }
  }

  #contentOf({ entry }: Place, name: string): Content[] {
    const view = this.#standIn;
    if (!entry) return [];
    if (view) return name ? [] : [{ view, entry, isVisible: true }];
    if (!name) return this.core.tree.contentBelow(entry);
    return this.core.ask(({ namedContent }) => namedContent?.(entry, name)) ?? [];
  }

  #view({ view, entry }: Content, name: string, outlet: HTMLElement, around: Place): Chunks {
    const { scope, node } = entry;
    const provider = providerBelow(outlet, { router: this.#router, entry, scope }, around);
    if (entry.tail !== undefined)
      linkNestedRoutes(
        provider as HTMLElement,
        entry.tail,
        this.core.addresses.toHref(entry.activatedRoute.path),
      );
    const isStandIn = view === this.#standIn || node.route.name === STAND_IN;
    const mark = `${VIEW_MARK}="${isStandIn ? '' : escape(viewId(node, name))}"`;
    if (!view.element) {
      const info = this.#info(new PlainRenderer('div'), provider);
      const draw = () => this.#write(drawValue(withLinks(view.template, this.core), info));
      // As in a browser, the elements of a template are constructed in its route's scope.
      return [`<div ${mark}><!--${OPEN}-->`, () => scope.run(draw), `<!--${CLOSE}--></div>`];
    }

    const renderer = rendererOf(view.element);
    const element = renderer.element as Linked;
    const tag = this.#tagOf(view.element.constructor as CustomElementConstructor);
    element.__eventTargetParent = provider;
    renderer.connectedCallback();
    const { mode, delegatesFocus } = renderer.shadowRootOptions;
    return [
      `<${tag} ${mark} ${DEFER}`,
      ...renderer.renderAttributes(),
      '>',
      `<template shadowrootmode="${mode}"${delegatesFocus ? ' shadowrootdelegatesfocus' : ''}>`,
      () => renderer.renderShadow(this.#info(renderer, element)),
      '</template>',
      `</${tag}>`,
    ];
  }

  #info(host: ElementRenderer, target: EventTarget): Info {
    return {
      drawing: this,
      elementRenderers: RENDERERS,
      customElementInstanceStack: [host],
      customElementHostStack: [host],
      eventTargetStack: [target],
      slotStack: [],
      deferHydration: true,
    };
  }

  /** A class without a tag name gets one for this page, under which hydration defines it. */
  #tagOf(Component: CustomElementConstructor): string {
    const stem = Component.name.toLowerCase().replace(/[^a-z\d]/g, '');
    const tag =
      customElements.getName(Component) ?? this.#tags.get(Component) ?? `route-${stem}-s${this.#tags.size}`;
    this.#tags.set(Component, tag);
    return tag;
  }

  #write(chunks: Chunks): void {
    for (let index = 0; index < chunks.length; index++) {
      let chunk: unknown = chunks[index];
      const isBound = typeof chunk === 'function';
      while (typeof chunk === 'function') chunk = (chunk as () => unknown)();
      if (typeof chunk === 'string') {
        if (this.#skipsNext) this.#skipsNext = false;
        else if (!isBound || !isUnsetFlag(chunk)) {
          this.#written += this.#last;
          this.#last = chunk;
        }
      } else if (Array.isArray(chunk)) this.#write(chunk as Chunks);
      else if (chunk !== undefined) fail('browser-only', 'A server cannot wait in the middle of a template.');
    }
  }
}
