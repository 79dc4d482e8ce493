import type { RouterCore } from '../../navigation/core.js';
import { flatPath } from '../flat-tree.js';

/** The elements that a router's scroll and focus keep within. */
export const rootsOf = ({ outer, tree }: RouterCore): Element[] =>
  outer ? [...tree.outlets] : [document.documentElement];

/** Whether it has a box, which nothing in a parked or covered page has. */
export const isRendered = (element: Element): boolean => !!element.getClientRects().length;

/** An element and those that it is rendered inside, through slots and shadow roots, up to the outermost of `roots`. */
export function ancestorsOf(element: Element | null | undefined, roots: Element[]): Element[] {
  const found = flatPath(element).filter((node): node is Element => node.nodeType === Node.ELEMENT_NODE);
  return found.slice(0, found.findLastIndex((each) => roots.includes(each)) + 1);
}

/** Whatever matches at or inside `roots`, in open shadow roots too. */
export function queryDeep(roots: Element[], selector: string): Element[] {
  const found = roots.filter((root) => root.matches(selector));
  function search(root: ParentNode): void {
    found.push(...root.querySelectorAll(selector));
    // No selector finds shadow hosts and no observer hears of new ones, so every element has to be asked.
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
    for (let node: Node | null = root; node; node = walker.nextNode()) {
      const { shadowRoot } = node as Element;
      if (shadowRoot) search(shadowRoot);
    }
  }
  roots.forEach(search);
  return found;
}
