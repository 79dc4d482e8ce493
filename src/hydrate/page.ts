import { CLOSE, DEFER, OPEN } from './format.js';

/** Every element below `root`, through open shadow roots, parents first. */
export function* elementsIn(root: ParentNode): Generator<Element> {
  if (root instanceof Element && root.shadowRoot) yield* elementsIn(root.shadowRoot);
  for (const element of root.querySelectorAll('*')) {
    yield element;
    if (element.shadowRoot) yield* elementsIn(element.shadowRoot);
  }
}

/** The shell that a server drew, until it is woken. */
export const drawnShell = () => globalThis.document?.querySelector<HTMLElement>(`route-shell[${DEFER}]`);

/** What lies in one render's container, by whether that render drew it. */
export interface Survey {
  readonly elements: Element[];
  readonly comments: Comment[];
  readonly foreignComments: Comment[];
}

/** A shadow root's render has what is in no brackets. An element's has what is in its own. */
export function survey(container: Element | ShadowRoot): Survey {
  const found: Survey = { elements: [], comments: [], foreignComments: [] };
  const owners: (Node | null)[] = container instanceof ShadowRoot ? [container] : [];
  const walker = document.createTreeWalker(container, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_COMMENT);
  for (let node; (node = walker.nextNode());) {
    const isOwn = owners.at(-1) === container;
    if (!(node instanceof Comment)) {
      if (isOwn) found.elements.push(node as Element);
    } else if (node.data === OPEN) owners.push(node.parentNode);
    else if (node.data === CLOSE) owners.pop();
    else (isOwn ? found.comments : found.foreignComments).push(node);
  }
  return found;
}
