import { type LitElement, type RenderOptions, render } from 'lit';
import { announceBindings } from '../elements/context.js';
import { HostElement } from '../elements/host-element.js';
import type { RouteOutlet, Shown } from '../elements/route-outlet.js';
import { classOf, isClass } from '../router/table/component.js';
import type { View } from '../router/table/route.js';
import type { Entry } from '../router/tree/entry.js';
import { type Mounted, mount } from '../router/tree/view.js';
import { heldTagOf, release, tagsOf, wake } from './definitions.js';
import { VIEW_MARK, viewId } from './format.js';
import { noteInput } from './input.js';
import { holdRoutes } from './nested-routes.js';
import { adoptTemplate } from './templates.js';

/** Says that a part of the page is drawn afresh. */
export type OnMisfit = (reason: string, cause?: unknown) => void;

/** Has an element's first render adopt what the server drew. Returns what to do once it has connected. */
export function prepareElement(element: Element, onMisfit: OnMisfit): (() => void) | void {
  // It has made a slot of its own by then.
  if (element instanceof HostElement) return () => element.shadowRoot?.querySelector('slot + slot')?.remove();
  if (!('renderOptions' in element)) return undefined;
  const host = element as unknown as Pick<LitElement, 'renderRoot' | 'renderOptions'> & {
    render?(): unknown;
  };
  const own = Object.getOwnPropertyDescriptor(host, 'render');
  host.render = () => {
    if (own) Object.defineProperty(host, 'render', own);
    else delete host.render;
    return adoptTemplate(
      host.renderRoot as ShadowRoot,
      () => host.render?.(),
      host.renderOptions,
      (cause) => onMisfit(`<${element.localName}> renders something else than it did on the server.`, cause),
    );
  };
  return holdRoutes(element as unknown as LitElement);
}

/** The views that the server drew, as the first navigation takes them over. */
export class DrawnViews {
  /** Those that no entry has taken. */
  #free: Set<HTMLElement>;
  /** Those that have been taken, and that no outlet has woken yet. */
  #taken = new Map<Mounted, { node: HTMLElement; entry: Entry }>();
  /** Those that are out of the document for now, each with the node that keeps its place. */
  #absent = new Map<HTMLElement, Comment>();
  #onMisfit: OnMisfit;

  constructor(nodes: Element[], onMisfit: OnMisfit) {
    this.#free = new Set(nodes as HTMLElement[]);
    this.#onMisfit = onMisfit;
  }

  /** Whether any of them is still waiting. */
  get isShown(): boolean {
    return this.#free.size + this.#taken.size > 0;
  }

  /** Whether the server drew a `pending` or `error` view in place of a route. */
  get hasStandIn(): boolean {
    return [...this.#free].some((node) => node.getAttribute(VIEW_MARK) === '');
  }

  /** Makes a view from the server's node, if there is one that fits. Call it in the entry's scope. */
  adopt(entry: Entry, outlet: string, view: View, mayKeep: boolean): Mounted | undefined {
    if (!this.#free.size) return undefined;
    const id = viewId(entry.node, outlet);
    const node = [...this.#free].find((each) => each.getAttribute(VIEW_MARK) === id);
    const isTemplate = typeof view === 'function' && !isClass(view);
    const Component = isTemplate ? undefined : (classOf(view, entry.pattern) as CustomElementConstructor);
    const heldTag = Component && heldTagOf(Component);
    let mounted: Mounted | undefined;
    if (node?.localName === 'div' && isTemplate) {
      this.#define(tagsOf(node), node);
      if (mayKeep) mounted = { ...mount(view, entry.activatedRoute.params, entry.pattern), container: node };
    } else if (mayKeep && node && Component && node.localName !== 'div') {
      const tag = node.localName;
      const isNameless = !heldTag && !customElements.getName?.(Component) && /^route-.*-s\d+$/.test(tag);
      if (isNameless && !customElements.get(tag)) customElements.define(tag, Component);
      if (customElements.get(tag) === Component) this.#define([tag], node);
      // If its constructor threw, making another fails the navigation with that error.
      if (node instanceof Component && node.matches(':defined')) mounted = { element: node };
    }
    if (node && mounted) {
      this.#free.delete(node);
      this.#taken.set(mounted, { node, entry });
    } else if (heldTag) this.#define([heldTag], node);
    return mounted;
  }

  /** Called whenever an outlet shows a view. */
  wake(outlet: HTMLElement, view: Mounted, shown: Shown): void {
    const { node, entry } = this.#taken.get(view) ?? {};
    if (!node || !entry) return;
    this.#taken.delete(view);
    node.removeAttribute(VIEW_MARK);
    // The template around it has been drawn afresh.
    if (node.parentNode !== outlet) outlet.append(node);
    shown.stopAnnouncing = announceBindings(outlet, entry.scope, (outlet as RouteOutlet).host?.scope);
    if (view.element) return wake(node);

    const options: RenderOptions = {};
    const { template } = view;
    let draws = 0;
    const draw = () => (draws++ ? view.render?.(entry.activatedRoute.params as never) : template);
    const onMisfit = (cause: unknown) =>
      this.#onMisfit(`Route ${entry.pattern} renders something else than it did on the server.`, cause);
    shown.template = template;
    shown.part = entry.scope.run(() => render(adoptTemplate(node, draw, options, onMisfit), node));
  }

  /** Removes the views that none of these entries has taken. Returns whether any was more than a stand-in. */
  keepOnly(entries: readonly (Entry | undefined)[]): boolean {
    for (const [view, { node, entry }] of this.#taken)
      if (!entries.includes(entry) && this.#taken.delete(view)) this.#free.add(node);
    const unwanted = [...this.#free];
    this.#free.clear();
    for (const node of unwanted) {
      noteInput(node);
      node.remove();
    }
    release();
    return unwanted.some((node) => node.getAttribute(VIEW_MARK));
  }

  /** A definition upgrades every element of its tag, so those of other routes step out until their own scopes open. */
  #define(tags: string[], node?: HTMLElement): void {
    for (const other of this.#free) {
      const shares = other !== node && tags.includes(other.localName) && !other.matches(':defined');
      if (!shares || this.#absent.has(other)) continue;
      const keeper = new Comment();
      other.replaceWith(keeper);
      this.#absent.set(other, keeper);
    }
    release(tags);
    if (node) this.#absent.get(node)?.replaceWith(node);
  }
}
