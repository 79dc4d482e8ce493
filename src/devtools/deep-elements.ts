/** An element and all below it, through open shadow roots. */
export function* deepElements(root: Element): Generator<Element> {
  const stack = [root];
  for (let element; (element = stack.pop());) {
    yield element;
    for (const parent of [element, element.shadowRoot]) {
      for (let child = parent?.lastElementChild; child; child = child.previousElementSibling)
        stack.push(child);
    }
  }
}
