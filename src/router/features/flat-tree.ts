/** A node and those around it, innermost first, through slots and shadow roots. */
export function flatPath(start: Node | null | undefined): Node[] {
  const path: Node[] = [];
  for (
    let node = start;
    node;
    node = (node as Element).assignedSlot ?? node.parentNode ?? (node as ShadowRoot).host
  )
    path.push(node);
  return path;
}

export const isWithin = (node: Node | null | undefined, outer: Node): boolean =>
  flatPath(node).includes(outer);

/** The element that has the focus, the screen or the pointer, in whichever open shadow root. */
export function innermost(role: 'activeElement' | 'fullscreenElement' | 'pointerLockElement') {
  let element = document[role];
  while (element?.shadowRoot?.[role]) element = element.shadowRoot[role];
  return element as HTMLElement | null;
}
