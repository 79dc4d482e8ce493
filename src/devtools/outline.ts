import type { ReactiveController, ReactiveControllerHost } from 'lit';
import type { RouteOutlet } from '../elements/route-outlet.js';
import type { ScopeProvider } from '../elements/scope-provider.js';
import { deepElements } from './deep-elements.js';
import type { ScopeRow } from './survey.js';

const LABEL_HEIGHT = 20;

/** A scope's element: its route's view, its provider or its router's shell; else that of a scope below it. */
function elementOf(row: ScopeRow): Element | undefined {
  const view = row.element?.deref();
  if (view instanceof Element) return view;
  const scope = row.ref.deref();
  for (const element of row.route ? [] : deepElements(document.documentElement)) {
    const { localName } = element;
    if (localName === 'scope-provider' && (element as ScopeProvider).scope === scope) return element;
    const hasRouter = localName === 'route-shell' || localName === 'route-outlet';
    if (hasRouter && (element as RouteOutlet).router?.scope === scope) return element;
  }
  const below = row.children.find(({ route, status }) => route && status === 'active');
  return below && elementOf(below);
}

/** The boxes that an element takes up. One with `display: contents` has only those of what it holds. */
function boxesOf(node: Node): DOMRect[] {
  if (node instanceof Text) {
    const range = new Range();
    range.selectNode(node);
    return [...range.getClientRects()];
  }
  if (!(node instanceof Element) || node.localName === 'scope-inspector') return [];
  if (getComputedStyle(node).display !== 'contents') return [node.getBoundingClientRect()];
  const children =
    node instanceof HTMLSlotElement
      ? node.assignedNodes({ flatten: true })
      : (node.shadowRoot ?? node).childNodes;
  return [...children].flatMap(boxesOf);
}

/** Keeps a frame of the inspector's own over the element of the selected scope. The page is not touched. */
export class Outline implements ReactiveController {
  #frameOf: () => HTMLElement | null;
  #target: WeakRef<Element> | undefined;
  #scopeId: string | undefined;
  #request = 0;

  constructor(host: ReactiveControllerHost, frameOf: () => HTMLElement | null) {
    this.#frameOf = frameOf;
    host.addController(this);
  }

  hostDisconnected(): void {
    this.show(undefined);
  }

  show(row: ScopeRow | undefined): void {
    // Searching the document is slow, so a provider or shell is looked for once.
    if (row?.id !== this.#scopeId || row?.route) {
      const element = row && elementOf(row);
      this.#target = element && new WeakRef(element);
    }
    this.#scopeId = row?.id;
    this.#draw();
  }

  #draw = (): void => {
    const target = this.#target?.deref();
    const boxes = target ? boxesOf(target).filter(({ width, height }) => width && height) : [];
    const frame = this.#frameOf();
    cancelAnimationFrame(this.#request);
    // Scrolling, animation and layout all move it, and no one event tells of them all.
    if (target) this.#request = requestAnimationFrame(this.#draw);
    if (!frame) return;
    frame.hidden = !boxes.length;
    if (!boxes.length) return;
    const edge = (side: 'left' | 'top' | 'right' | 'bottom', pick: typeof Math.min) =>
      boxes.map((box) => box[side]).reduce((a, b) => pick(a, b));
    const [left, top] = [edge('left', Math.min), edge('top', Math.min)];
    const [width, height] = [edge('right', Math.max) - left, edge('bottom', Math.max) - top];
    // With no room above it, the label goes inside.
    frame.classList.toggle('high', top < LABEL_HEIGHT);
    frame.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  };
}
