import { type CSSResultGroup, ReactiveElement, css } from 'lit';
import { shownElements } from '../router/tree/shown-elements.js';
import { ValueNotifier } from '../state/value-notifier.js';
import { askAgain } from './context.js';
import {
  type ContextRequest,
  type Place,
  type PlaceSource,
  answer,
  followPlace,
  requesterOf,
} from './place.js';

/** An element that shows its light DOM, follows the place around it, and provides one to what is inside. */
export abstract class HostElement extends ReactiveElement {
  static override styles: CSSResultGroup = css`
    :host(:not([hidden])) {
      display: contents;
    }
  `;

  /** @internal */
  protected readonly provided = new ValueNotifier<Place | undefined>(undefined);
  /** @internal */
  protected around: Place | undefined;
  #stopFollowing: (() => void) | undefined;

  constructor() {
    super();
    this.addEventListener('context-request', (event) => {
      const request = event as ContextRequest;
      const source = requesterOf(request) !== this && this.sourceFor(request);
      if (source) answer(request, source, this.around);
    });
  }

  /** @internal The place around the element is known, or has changed. */
  protected abstract enter(around: Place | undefined): void;

  /** @internal The element has left the document, and was not merely moved. */
  protected abstract leave(): void;

  /** @internal */
  protected sourceFor(_request: Event): PlaceSource | undefined {
    return this.provided;
  }

  protected override createRenderRoot(): HTMLElement | DocumentFragment {
    const root = super.createRenderRoot();
    root.append(document.createElement('slot'));
    return root;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.askAround();
    // What is slotted in was connected before the component that holds this element had rendered it.
    for (const slot of this.querySelectorAll('slot')) shownElements(slot).forEach(askAgain);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stopFollowing?.();
    this.around = undefined;
    queueMicrotask(() => this.isConnected || this.leave());
  }

  /** @internal */
  protected askAround(): void {
    this.#stopFollowing?.();
    if (this.isConnected)
      this.#stopFollowing = followPlace(this, (around) => this.enter((this.around = around)));
  }
}
