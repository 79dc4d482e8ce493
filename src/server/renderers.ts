// How Lit's server renderer draws each kind of element for a router.
import { ElementRenderer, LitElementRenderer, type RenderInfo } from '@lit-labs/ssr';
import type { CSSResult, LitElement } from 'lit';
import type { ScopeOptions } from '../di/options.js';
import { RouteOutlet } from '../elements/route-outlet.js';
import { RouteShell } from '../elements/route-shell.js';
import { ScopeProvider } from '../elements/scope-provider.js';
import type { DrawnOnServer } from '../elements/watching/watch-controller.js';
import { CLOSE, OPEN } from '../hydrate/format.js';
import type { Drawing } from './drawing.js';
import { withLinks } from './links.js';
import { PlainElement, placeAround, provide } from './providers.js';
import { type Chunks, drawValue } from './stencils.js';

/** What Lit passes from one element to the next. */
export type Info = RenderInfo & { drawing: Drawing };

/** An element as Lit's stand-in for the DOM has it, where nothing is read-only. */
export type Connected = Omit<LitElement, 'isConnected'> & { isConnected: boolean; enableUpdating?(): void };

const ignore = () => {};

const styleTexts = new WeakMap<object, string>();

function styleTextOf({ elementStyles }: { elementStyles: unknown[] }): string {
  const text =
    styleTexts.get(elementStyles) ?? (elementStyles as CSSResult[]).map(({ cssText }) => cssText).join('');
  styleTexts.set(elementStyles, text);
  return text;
}

/** The shadow root of the shell, an outlet or a provider, which only shows the light DOM. */
export const slotWith = (Class: { elementStyles: unknown[] }, styleTag: string): string =>
  `${styleTag}${styleTextOf(Class)}</style><slot></slot>`;

/** A Lit element. Unlike Lit's own renderer it connects the element, so that its context requests are answered. */
export class ComponentRenderer extends LitElementRenderer {
  #isSkipped = false;

  override connectedCallback(): void {
    const element = this.element as unknown as Connected & DrawnOnServer;
    let options;
    for (const optionsFor of LitElementRenderer.renderOptions) options ??= optionsFor(this.element);
    this.#isSkipped = !!options?.disableSsr;
    element.serverScope = placeAround(element).scope;
    if (!this.#isSkipped && options?.connectedCallback === undefined) {
      // Nothing may start the update cycle, which needs a DOM.
      element.enableUpdating = ignore;
      element.isConnected = true;
      element.connectedCallback();
    }
    super.connectedCallback();
    // Events from inside find their way out through the shadow root.
    if (!element.renderRoot || element.renderRoot === element) element.attachShadow({ mode: 'open' });
  }

  override renderShadow(info: RenderInfo): Chunks {
    const { drawing } = info as Info;
    const { element } = this;
    if (element.renderRoot) drawing.connected.push(element as unknown as Connected);
    if (this.#isSkipped) return drawing.unwrapped([]);
    const content = () =>
      drawValue(withLinks((element as unknown as { render(): unknown }).render(), drawing.core), info);
    if (element.renderRoot === element)
      return drawing.unwrapped([`<!--${OPEN}-->`, content, `<!--${CLOSE}-->`]);
    const styles = styleTextOf(element.constructor as typeof LitElement);
    return styles ? [`${drawing.styleTag}${styles}</style>`, content] : [content];
  }
}

/** Any other element is left to the browser: only its attributes and its light DOM are drawn. */
export class PlainRenderer extends ElementRenderer {
  declare element: HTMLElement;

  static override matchesClass(_class: unknown): boolean {
    return true;
  }

  constructor(tagName: string) {
    super(tagName);
    this.element = new PlainElement();
  }

  override renderShadow(info: RenderInfo): Chunks {
    return (info as Info).drawing.unwrapped([]);
  }
}

class OutletRenderer extends PlainRenderer {
  static override matchesClass(Class: unknown): boolean {
    return Class === RouteOutlet;
  }

  override renderShadow(info: RenderInfo): Chunks {
    const { drawing } = info as Info;
    return drawing.unwrapped([() => drawing.outlet(this.element)]);
  }
}

class ProviderRenderer extends PlainRenderer {
  static override matchesClass(Class: unknown): boolean {
    return Class === ScopeProvider;
  }

  override renderShadow(info: RenderInfo): Chunks {
    const { element } = this;
    const { bindings, onInit, onDispose } = element as ScopeOptions;
    const around = placeAround(element);
    const name = element.getAttribute('name') ?? 'scope-provider';
    const scope = around.scope.child({ name, bindings, onInit, onDispose });
    scope.allReady().catch((error: unknown) => scope.disposed || scope.report(error));
    provide(element, { ...around, scope }, around);
    return [slotWith(ScopeProvider, (info as Info).drawing.styleTag)];
  }
}

/** A shell inside a page has a router of its own, which the browser starts. */
class NestedShellRenderer extends PlainRenderer {
  static override matchesClass(Class: unknown): boolean {
    return Class === RouteShell;
  }

  override renderShadow(info: RenderInfo): Chunks {
    const around = placeAround(this.element);
    provide(this.element, { scope: around.scope }, around);
    return [slotWith(RouteShell, (info as Info).drawing.styleTag)];
  }
}

export const RENDERERS = [
  ComponentRenderer,
  OutletRenderer,
  ProviderRenderer,
  NestedShellRenderer,
  PlainRenderer,
];

/** Lit's renderer makes its element from a tag name. The class under this one gives an element that exists. */
const GIVEN = 'scopeway-given';

/** The renderer of an element that a route has made. */
export function rendererOf(element: object): ElementRenderer {
  if (!ComponentRenderer.matchesClass(element.constructor as typeof HTMLElement))
    return new PlainRenderer(GIVEN);
  if (!customElements.get(GIVEN)) {
    class Given {
      static instance: object | undefined;
      constructor() {
        return Given.instance as object;
      }
    }
    customElements.define(GIVEN, Given as never);
  }
  const given = customElements.get(GIVEN) as { instance?: object };
  given.instance = element;
  const renderer = new ComponentRenderer(GIVEN);
  given.instance = undefined;
  return renderer;
}
