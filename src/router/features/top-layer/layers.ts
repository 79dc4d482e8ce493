import { innermost, isWithin } from '../flat-tree.js';

/** A modal dialog or a popover that is out of the top layer while its page is hidden. */
export interface Layer {
  readonly element: HTMLElement;
  readonly isModal: boolean;
  /** Its opening has been heard, so the app is not told again when it comes back. */
  readonly isKnown?: boolean;
  readonly scrollTop?: number;
  /** Where the focus goes when it closes. */
  readonly opener?: HTMLElement | null;
  /** The button that a popover belongs to, and is anchored at. */
  readonly source?: HTMLElement;
}

/** Older browsers know neither selector. */
const matches = (element: Element, selector: string) =>
  CSS.supports(`selector(${selector})`) && element.matches(selector);

export const isModal = (element: Element): boolean =>
  element.localName === 'dialog' && matches(element, ':modal');
export const isOpenPopover = (element: Element): boolean => matches(element, ':popover-open');

const rootOf = (element: Element) => element.getRootNode() as Document | ShadowRoot;

const invokerOf = (popover: HTMLElement) =>
  [...rootOf(popover).querySelectorAll<HTMLButtonElement>('button, input')].find(
    (button) => (button.popoverTargetElement ?? Reflect.get(button, 'commandForElement')) === popover,
  );

/** No API lists the top layer, so its order is read from nesting, from the focus, and from what a click would hit. */
function covers(upper: HTMLElement, lower: HTMLElement): boolean {
  if (isWithin(lower, upper)) return false;
  if (isWithin(upper, lower) || isWithin(invokerOf(upper), lower)) return true;
  if (isModal(upper) && isWithin(innermost('activeElement'), upper)) return true;
  const [a, b] = [upper.getBoundingClientRect(), lower.getBoundingClientRect()];
  const x = (Math.max(a.left, b.left) + Math.min(a.right, b.right)) / 2;
  const y = (Math.max(a.top, b.top) + Math.min(a.bottom, b.bottom)) / 2;
  return isWithin(rootOf(upper).elementFromPoint(x, y), upper);
}

export const topmost = (open: readonly HTMLElement[]): HTMLElement =>
  open.findLast((lower) => !open.some((upper) => covers(upper, lower))) ?? (open.at(-1) as HTMLElement);

/** The events that an element owes to having been closed or opened here, and not by the app. */
const owed = /* @__PURE__ */ new WeakMap<EventTarget, Record<string, number>>();

function swallow(event: Event): void {
  const counts = owed.get(event.target as EventTarget);
  if (!counts?.[event.type]) return;
  event.stopImmediatePropagation();
  (counts[event.type] as number)--;
}

/** Opens or closes an element without the app hearing of it. */
function quietly(element: HTMLElement, action: () => void, closes = 0): void {
  const root = rootOf(element);
  // The browser merges the `toggle` events that are waiting, and merges no `close`.
  const counts = { beforetoggle: 1, toggle: 1, close: (owed.get(element)?.close ?? 0) + closes };
  owed.set(element, counts);
  for (const target of [root === document ? window : root, element])
    for (const type in counts) target.addEventListener(type, swallow, true);
  action();
  counts.beforetoggle = 0;
}

/** The app has closed the element itself, so a `toggle` that is waiting is true after all. */
export function stopHushing(element: EventTarget): void {
  const counts = owed.get(element);
  if (counts) counts.toggle = 0;
}

/** Takes an element out of the top layer. A dialog stays `open`, so that the app can still close it. */
export function suspend(element: HTMLElement, isKnown: boolean): Layer {
  const layer = { element, isKnown, isModal: isModal(element), scrollTop: element.scrollTop };
  if (layer.isModal) {
    quietly(element, () => (element as HTMLDialogElement).close(), 1);
    element.toggleAttribute('open', true);
  } else quietly(element, () => HTMLElement.prototype.hidePopover.call(element));
  return { ...layer, opener: innermost('activeElement'), source: invokerOf(element) };
}

/** Puts an element on top of the top layer, unless the app has closed or removed it meanwhile. */
export function resume({ element, isModal, isKnown, scrollTop = 0, opener, source }: Layer): void {
  const isWanted = isModal ? element.hasAttribute('open') : element.popover;
  if (!isWanted || !element.isConnected) return;
  const show = () => {
    if (!isModal) return HTMLElement.prototype.showPopover.call(element, { source });
    element.removeAttribute('open');
    HTMLDialogElement.prototype.showModal.call(element);
  };
  opener?.focus({ preventScroll: true });
  if (isKnown) quietly(element, show);
  else {
    stopHushing(element);
    show();
  }
  element.scrollTop = scrollTop;
}
