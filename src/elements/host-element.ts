import { ContextEvent } from '@lit/context';
import { type CSSResultGroup, ReactiveElement, css } from 'lit';
import { DEVELOPMENT } from '../di/development.js';
import { Scope } from '../di/scope.js';
import { shownElements } from '../router/tree/shown-elements.js';
import { ValueNotifier } from '../state/value-notifier.js';
import { announce, announceBindings, askAgain } from './context.js';
import {
  type ContextRequest,
  type Place,
  type PlaceSource,
  type Subscriptions,
  answer,
  followPlace,
  requesterOf,
} from './place.js';
import { expectProviders } from './undefined-provider.js';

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
  #subscriptions: Subscriptions = new Map();
  /** It is being upgraded in the document, so what is inside it has asked those above already. */
  #isLate = this.isConnected;

  constructor() {
    super();
    this.addEventListener('context-request', (event) => {
      const request = event as ContextRequest;
      if (DEVELOPMENT) expectProviders(request);
      const source = requesterOf(request) !== this && this.sourceFor(request);
      if (source) answer(request, source, this.around, this.#subscriptions);
    });
    let stopAnnouncing: (() => void) | undefined;
    this.provided.subscribe((place) => {
      stopAnnouncing?.();
      stopAnnouncing = place && announceBindings(this, place.scope, this.around?.scope);
    });
    // A provider has appeared inside: those below it are now its to answer.
    this.addEventListener('context-provider', (event) => {
      const { context } = event as ContextRequest;
      if (requesterOf(event as ContextRequest) === this) return;
      for (const [callback, { key, requester }] of [...this.#subscriptions])
        if (key === context) requester.dispatchEvent(new ContextEvent(context, requester, callback, true));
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
    const earlier = [...(this.#isLate ? this.children : this.querySelectorAll('slot'))];
    this.#isLate = false;
    for (const element of earlier) shownElements(element).forEach(askAgain);
    if (earlier.length) announce(this, Scope);
  }

  /** @internal `moveBefore` calls this in place of the other two, so that nothing inside is taken out and put back. */
  connectedMoveCallback(): void {
    this.askAround();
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
