/** An element and all that is rendered inside it, through shadow roots and slots. Parked pages are left out. */
export function shownElements(element: Element | undefined, found: HTMLElement[] = []): HTMLElement[] {
  if (element instanceof HTMLElement && element.hidden && element.inert) return found;
  if (element) {
    found.push(element as HTMLElement);
    if (element instanceof HTMLSlotElement) {
      for (const child of element.assignedElements({ flatten: true })) shownElements(child, found);
    } else {
      let child = (element.shadowRoot ?? element).firstElementChild;
      for (; child; child = child.nextElementSibling) shownElements(child, found);
    }
  }
  return found;
}
