import type { ContextEvent } from '@lit/context';
import { isFactory } from '../di/bind.js';
import { attempt, report } from '../di/errors.js';
import { Scope } from '../di/scope.js';
import type { Token } from '../di/token.js';
import type { Entry } from '../router/tree/entry.js';
import type { Router } from '../router/router.js';
import type { Watchable } from '../state/watchable.js';
import { requestContext } from './context.js';

/** What surrounds an element: its scope and, inside a shell, the route whose children an outlet there shows. */
export interface Place {
  readonly scope: Scope;
  readonly router?: Router<string>;
  readonly entry?: Entry;
}

/** A provider's place, which it may not know yet. */
export type PlaceSource = Watchable<Place | undefined>;

export type ContextRequest = ContextEvent<never>;

/** The requests that an element is answering, by their callback. */
export type Subscriptions = Map<
  ContextRequest['callback'],
  { readonly key: unknown; readonly requester: Element; readonly source: PlaceSource }
>;

/** The context key of a {@link Place}. Its value is wrapped, so that "not yet" is an answer too. */
const PLACE = {};

/** Follows the place around an element. It is `undefined` if no shell, outlet or provider is above. */
export function followPlace(element: Element, callback: (place: Place | undefined) => void): () => void {
  let isAnswered = false;
  const stop = requestContext<[Place | undefined]>(element, PLACE, ([place]) => {
    isAnswered = true;
    if (place) callback(place);
  });
  if (!isAnswered) callback(undefined);
  return stop;
}

/** Older consumers send no `contextTarget`. */
export const requesterOf = (event: ContextRequest): EventTarget | undefined =>
  event.contextTarget ?? event.composedPath()[0];

/** Answers a `context-request` for the place, for the scope, or for anything that the scope binds. */
export function answer(
  event: ContextRequest,
  source: PlaceSource,
  around: Place | undefined,
  subscriptions: Subscriptions,
): void {
  const key: unknown = event.context;
  const callback = event.callback as (value: unknown, unsubscribe?: () => void) => void;
  const isBinding = key !== PLACE && key !== Scope;
  if (isBinding && !source.value) return askAgainLater(event, source);
  if (isBinding) {
    const slot = slotOf(source.value?.scope, key);
    // An outer scope's singleton is left to the element that provides that scope: a nearer one may have its own.
    if (!slot || (slot === slotOf(around?.scope, key) && !isFactory(slot.binding))) return;
  }
  event.stopPropagation();
  const requester = requesterOf(event) as Element;
  const known = subscriptions.get(callback);
  // It was asked to look for a nearer provider, and has found none.
  if (known?.source === source && known.key === key && known.requester === requester) return;
  const subscription = { key, requester, source };
  subscriptions.set(callback, subscription);

  let stopScope: (() => void) | undefined;
  let delivered: unknown;
  const stopSource = source.subscribe(follow);
  const stop = () => {
    if (subscriptions.get(callback) === subscription) subscriptions.delete(callback);
    stopSource();
    stopScope?.();
    delivered = undefined;
  };
  function send(value: unknown) {
    if (!event.subscribe) stop();
    callback(value, event.subscribe ? stop : undefined);
  }
  function sendBinding() {
    const scope = source.value?.scope;
    const slot = slotOf(scope, key);
    // A factory is asked once, not at every change; an async singleton is sent when it is ready.
    if (!scope || !slot || (slot.cell ?? slot) === delivered) return;
    const isLate = (slot.binding.async || slot.binding.dependsOn) && slot.cell?.state !== 'ready';
    attempt(() => {
      const value = isLate ? scope.getAsync(key as Token) : scope.get(key as Token);
      const asked = (delivered = slot.cell ?? slot);
      if (!isLate) return send(value);
      return (value as Promise<unknown>).then(
        (ready) => asked === delivered && send(ready),
        (error: unknown) => scope.disposed || report(error),
      );
    });
  }
  function follow(place: Place | undefined) {
    if (!isBinding) return key === PLACE ? send([place]) : place && send(place.scope);
    stopScope?.();
    stopScope = place?.scope.onChange(sendBinding);
    sendBinding();
  }
  follow(source.value);
}

const slotOf = (scope: Scope | undefined, key: unknown) =>
  key === undefined || key === null || scope?.disposed
    ? undefined
    : scope?.registry.locate(scope, key, undefined);

/** Until it has a scope a provider cannot tell whether the request is its own, so it lets it pass for now. */
function askAgainLater(event: ContextRequest, source: PlaceSource): void {
  const requester = requesterOf(event) as Element;
  const stop = source.subscribe((place) => {
    stop();
    if (requester.isConnected && slotOf(place?.scope, event.context)) requester.dispatchEvent(event);
  });
}
