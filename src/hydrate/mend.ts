// Lit's hydration takes it on trust that the server wrote the same text and attributes as the browser would have. Where
// it did not, as with a date in another time zone or a count from storage, the page would go on showing the server's.
import { nothing } from 'lit';
import { type AttributePart, type ChildPart, type Part, PartType } from 'lit/directive.js';
import { getCommittedValue, isPrimitive } from 'lit/directive-helpers.js';

/** Brings the DOM of a part that has just been hydrated, and of those inside it, into line with their values. */
export function mend(part: Part): void {
  const value = getCommittedValue(part as ChildPart);
  if (part.type === PartType.CHILD) mendChild(part, value);
  else if (part.type === PartType.ATTRIBUTE) mendAttribute(part, value);
  // The user may have opened or closed it since.
  else if (part.type === PartType.BOOLEAN_ATTRIBUTE && part.name !== 'open')
    part.element.toggleAttribute(part.name, !!value && value !== nothing);
}

function mendChild(part: ChildPart, value: unknown): void {
  const isTemplate = !isPrimitive(value) && Object.values(value).includes(part);
  // An instance of a template has one list, that of its parts, under a name that differs between Lit's builds.
  const inner: unknown = isTemplate ? Object.values(value).find(Array.isArray) : value;
  if (Array.isArray(inner) && (isTemplate || inner.length)) return (inner as Part[]).forEach(mend);

  const [start, end] = [part.startNode as ChildNode, part.endNode];
  const isEmpty = value === nothing || Array.isArray(value);
  const text = isEmpty || value instanceof Node ? undefined : String((value as string | undefined) ?? '');
  const first = start.nextSibling;
  if (text !== undefined && first instanceof Text && first.nextSibling === end) {
    if (first.data !== text) first.data = text;
    return;
  }
  while (start.nextSibling && start.nextSibling !== end) start.nextSibling.remove();
  // Even an empty text needs its node, where Lit will write the next one.
  if (!isEmpty) start.after(text ?? (value as Node));
}

function mendAttribute({ element, name, strings }: AttributePart, value: unknown): void {
  const values = (strings ? value : [value]) as (string | typeof nothing | undefined)[];
  if (values.includes(nothing)) return element.removeAttribute(name);
  const texts = values as (string | undefined)[];
  const wanted = strings?.map((text, index) => text + (texts[index] ?? '')).join('') ?? texts[0] ?? '';
  if (element.getAttribute(name) !== String(wanted)) element.setAttribute(name, wanted);
}
