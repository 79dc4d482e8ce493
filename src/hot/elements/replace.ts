import { isObject } from '../../di/records.js';
import { Unsound } from '../unsound.js';

type Rendered = Node & {
  _$litPart$?: { setConnected(is: boolean): void; startNode: Node; endNode: Node | null };
};
type Host = HTMLElement & {
  renderRoot?: Rendered;
  renderOptions?: { renderBefore?: Node };
  requestUpdate?(): void;
};

export const parentOf = (node: Node): Node | null =>
  node instanceof ShadowRoot ? node.host : node.parentNode;

/** A node and all around it, through shadow roots, innermost first. */
export function lineOf(node: Node): Node[] {
  const line: Node[] = [];
  for (let each: Node | null = node; each; each = parentOf(each)) line.push(each);
  return line;
}

/** Puts a new element in the place of one that no route shows. */
export function replaceElement(element: HTMLElement): void {
  const container: Rendered | undefined = lineOf(element)
    .slice(1)
    .find(
      (node) =>
        (node as Rendered)._$litPart$ ?? (node instanceof ShadowRoot || (node as Host).renderRoot === node),
    );
  const host = (container instanceof ShadowRoot ? container.host : container) as Host | undefined;
  if (container && host?.renderRoot === container && renderAnew(host, container, element)) return;
  if (isBound(element, container?._$litPart$))
    throw new Unsound(`<${element.localName}> has bindings in a template that no element or route renders.`);

  const next = document.createElement(element.localName);
  for (const { name, value } of element.attributes) next.setAttribute(name, value);
  // What a script has given it. Its own defaults are not carried, since they may be what was edited.
  const { elementProperties } = next.constructor as { elementProperties?: Map<string, { state?: boolean }> };
  for (const [name, { state }] of elementProperties ?? [])
    if (!state && Reflect.get(next, name) === undefined) Reflect.set(next, name, Reflect.get(element, name));
  const ownsChildren = (element as Host).renderRoot === element;
  if (!ownsChildren) next.append(...element.childNodes);
  element.replaceWith(next);
}

/** Has a Lit element render as if for the first time. Returns false if its template does not hold the element. */
function renderAnew(host: Host, root: Node, element: Element): boolean {
  const owner: Rendered = host.renderOptions?.renderBefore ?? root;
  const part = owner._$litPart$;
  const drawn: Node[] = [];
  for (let node = part?.startNode ?? null; node && node !== part?.endNode; node = node.nextSibling)
    drawn.push(node);
  if (!drawn.some((node) => node.contains(element))) return false;
  part?.setConnected(false);
  for (const node of drawn) root.removeChild(node);
  delete owner._$litPart$;
  host.requestUpdate?.();
  return true;
}

/** Whether one of Lit's parts holds the element, and would go on writing to it. */
function isBound(element: Element, part: unknown, seen = new Set<unknown>()): boolean {
  if (!isObject(part) || part instanceof Node || seen.has(part)) return false;
  seen.add(part);
  if ((part as { element?: unknown }).element === element) return true;
  // Lit's own fields all begin so, in its development and production builds. Others hold the app's values.
  return Object.entries(part).some(
    ([key, value]) => (Array.isArray(part) || key.startsWith('_$')) && isBound(element, value, seen),
  );
}
