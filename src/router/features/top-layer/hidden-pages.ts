import { attempt } from '../../../di/errors.js';
import { flatPath, innermost, isWithin } from '../flat-tree.js';
import { type Layer, isModal, isOpenPopover, resume, stopHushing, suspend, topmost } from './layers.js';

const pages = /* @__PURE__ */ new WeakMap<Node, HiddenPage>();

/** Those that are on show again, but have yet to put their layers back. */
const revealed = /* @__PURE__ */ new WeakMap<Node, HiddenPage>();

/** The nearest hidden page that a node is in. */
const pageAround = (node: Node | null) => pages.get(flatPath(node).find((each) => pages.has(each)) as Node);

/**
 * The `setHidden` point of every feature that hides pages. `hidden` and `inert` do not reach the top layer: a modal
 * dialog would go on blocking the document, a popover would take Escape, and a fullscreen element the screen.
 */
export function setHidden(node: HTMLElement, isHidden: boolean): void {
  if (!isHidden) pages.get(node)?.reveal();
  else if (!pages.has(node)) (revealed.get(node) ?? new HiddenPage(node)).hide();
}

function releaseScreen(): void {
  if (pageAround(innermost('fullscreenElement'))) document.exitFullscreen().catch(() => {});
  if (pageAround(innermost('pointerLockElement'))) document.exitPointerLock();
}

/** Keeps one view out of the top layer for as long as it is hidden. Nothing outside the view refers to it. */
class HiddenPage {
  readonly #node: HTMLElement;
  readonly #shown = new AbortController();
  readonly #observer = new MutationObserver((records) =>
    this.#sweep(records.flatMap((each) => (each.attributeName ? each.target : [...each.addedNodes]))),
  );
  readonly #dialogs = new WeakSet<Element>();
  /** Bottom first. */
  #layers: Layer[] = [];
  #focused: HTMLElement | null = null;
  #fullscreen: HTMLElement | null = null;

  constructor(node: HTMLElement) {
    this.#node = node;
  }

  hide(): void {
    const node = this.#node;
    const [focused, fullscreen] = [innermost('activeElement'), innermost('fullscreenElement')];
    pages.set(node, this);
    revealed.delete(node);
    if (isWithin(focused, node)) this.#focused = focused;
    if (isWithin(fullscreen, node)) this.#fullscreen = fullscreen;
    this.#watch(node);
    this.#sweep([node], true);
    // A closing dialog has handed the focus back, which is not the user putting it anywhere.
    if (this.#focused && this.#layers.length) innermost('activeElement')?.blur();
    // A view that is hidden from the start gets its shadow root when it is connected.
    if (!node.isConnected) queueMicrotask(() => this.#sweep([node]));
    for (const type of ['fullscreenchange', 'pointerlockchange'])
      document.addEventListener(type, releaseScreen);
    releaseScreen();
  }

  reveal(): void {
    const node = this.#node;
    pages.delete(node);
    revealed.set(node, this);
    this.#observer.disconnect();
    // Once every outlet has hidden the page that was on show, whose popovers these would close.
    queueMicrotask(() => {
      if (!revealed.delete(node)) return;
      this.#shown.abort();
      const outer = pageAround(node);
      if (outer) return outer.#inherit(this);
      for (const layer of this.#layers) attempt(() => resume(layer));
      if (this.#layers.length) this.#focused?.focus({ preventScroll: true });
      // The browser allows it only just after a click or a key.
      this.#fullscreen?.requestFullscreen().catch(() => {});
    });
  }

  /** Takes over from a page that is no longer hidden itself, but is inside this one. */
  #inherit(inner: HiddenPage): void {
    this.#focused ??= inner.#focused;
    this.#fullscreen ??= inner.#fullscreen;
    for (const layer of inner.#layers) this.#keep(layer);
    this.#sweep([inner.#node]);
  }

  #sweep(nodes: readonly Node[], isKnown = false): void {
    if (pages.get(this.#node) !== this) return;
    const found = [...new Set(nodes.flatMap((node) => this.#elementsIn(node)))];
    let open = found.filter((element) => isModal(element) || isOpenPopover(element));
    const taken: Layer[] = [];
    // A manual popover is not drawn and takes no input, so it may stay unless something below it has to go.
    while (open.some((element) => isModal(element) || element.popover !== 'manual')) {
      const top = topmost(open);
      taken.unshift(suspend(top, isKnown));
      open = open.filter((element) => element !== top && (isModal(element) || isOpenPopover(element)));
    }
    for (const layer of taken) this.#keep(layer);
    for (const element of found) if (element instanceof HTMLDialogElement) this.#tame(element);
  }

  /** The dialogs and popovers at or below a node that are this page's to keep. It watches the roots on the way. */
  #elementsIn(node: Node): HTMLElement[] {
    const found: HTMLElement[] = [];
    const visit = (element: Element) => {
      if (element !== this.#node && pages.has(element)) return;
      const { shadowRoot, localName } = element;
      if (localName === 'dialog' || (element as HTMLElement).popover) found.push(element as HTMLElement);
      if (shadowRoot) {
        this.#watch(shadowRoot);
        visitChildren(shadowRoot);
      } else if (localName === 'slot') {
        // What comes from a host inside the page is visited as that host's child.
        if (element.getRootNode() === this.#node.getRootNode())
          (element as HTMLSlotElement).assignedElements?.({ flatten: true }).forEach(visitSlotted);
      } else if (localName.includes('-') && !element.matches(':defined'))
        HiddenPage.#sweepWhenDefined(localName, new WeakRef(element));
      visitChildren(element);
    };
    const visitSlotted = (element: Element) => {
      this.#watch(element);
      visit(element);
    };
    const visitChildren = (parent: ParentNode) => {
      for (let child = parent.firstElementChild; child; child = child.nextElementSibling) visit(child);
    };
    if (node instanceof Element && pageAround(node) === this) visit(node);
    return found;
  }

  /** Weak, because the tag may never be defined. */
  static #sweepWhenDefined(tag: string, reference: WeakRef<Element>): void {
    const sweep = () => {
      const element = reference.deref();
      const page = element?.shadowRoot && pageAround(element);
      if (page) page.#sweep([element]);
    };
    customElements.whenDefined(tag).then(sweep, () => {});
  }

  /** Neither mutations nor `beforetoggle` cross a shadow boundary. */
  #watch(root: Node): void {
    this.#observer.observe(root, { subtree: true, childList: true, attributeFilter: ['open'] });
    root.addEventListener('beforetoggle', this.#onToggle, { capture: true, signal: this.#shown.signal });
  }

  /** A popover that is about to open waits until the page is back. */
  readonly #onToggle = (event: Event): void => {
    const element = event.target as HTMLElement;
    const mayOpen = !element.popover || (element.popover === 'manual' && !this.#layers.length);
    if (mayOpen || !event.cancelable || pageAround(element) !== this) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!this.#layers.some((layer) => layer.element === element)) this.#keep({ element, isModal: false });
  };

  #keep(layer: Layer): void {
    const { element } = layer;
    const forget = () => {
      this.#layers = this.#layers.filter((other) => other.element !== element);
    };
    forget();
    this.#layers.push(layer);
    if (layer.isModal) return;
    // To the browser it is closed already, so nothing else tells that the app has closed it.
    this.#lend(element, 'hidePopover', forget);
    this.#lend(element, 'togglePopover', (options?: boolean | { force?: boolean }) => {
      const wasOpen = this.#layers.some((other) => other.element === element);
      const opens = (typeof options === 'object' ? options.force : options) ?? !wasOpen;
      if (opens) element.showPopover();
      else forget();
      return opens;
    });
  }

  /** Has a dialog wait with becoming modal, and with `closedby`, until the page is back. */
  #tame(dialog: HTMLDialogElement): void {
    const { signal } = this.#shown;
    if (!dialog.open) this.#layers = this.#layers.filter(({ element }) => element !== dialog);
    if (this.#dialogs.has(dialog)) return;
    this.#dialogs.add(dialog);
    this.#lend(dialog, 'showModal', () => {
      if (dialog.open) return;
      dialog.open = true;
      this.#keep({ element: dialog, isModal: true });
    });
    dialog.addEventListener('beforetoggle', () => stopHushing(dialog), { signal });
    const closedBy = dialog.getAttribute('closedby');
    if (closedBy === null) return;
    dialog.setAttribute('closedby', 'none');
    signal.addEventListener('abort', () => dialog.setAttribute('closedby', closedBy));
  }

  /** Gives an element a method of its own while the page is hidden. */
  #lend(element: Element, name: string, method: unknown): void {
    Reflect.set(element, name, method);
    this.#shown.signal.addEventListener('abort', () => Reflect.deleteProperty(element, name));
  }
}
