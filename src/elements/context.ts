import { type Context, ContextEvent } from '@lit/context';
import { Scope } from '../di/scope.js';

const ASK_AGAIN = 'scopeway-ask-again';

/**
 * Asks the elements above for a context's value. `callback` is called at once or when a provider has one,
 * and again on each change. Returns the function that stops it.
 */
export function requestContext<T>(element: Element, key: unknown, callback: (value: T) => void): () => void {
  let stop: (() => void) | undefined;
  const receive = (value: T, unsubscribe?: () => void) => {
    if (stop !== unsubscribe) stop?.();
    stop = unsubscribe;
    if (value !== undefined) callback(value);
  };
  const ask = () =>
    element.dispatchEvent(new ContextEvent(key as Context<unknown, T>, element, receive, true));
  element.addEventListener(ASK_AGAIN, ask);
  ask();
  return () => {
    element.removeEventListener(ASK_AGAIN, ask);
    stop?.();
  };
}

/** Tells an element that a provider has appeared above it. */
export const askAgain = (element: Element): boolean => element.dispatchEvent(new Event(ASK_AGAIN));

/** Sends `context-provider`, so that providers above hand their subscribers over and a `ContextRoot` asks again. */
export const announce = (element: Element, context: unknown): boolean =>
  element.dispatchEvent(
    Object.assign(new Event('context-provider', { bubbles: true, composed: true }), {
      context,
      contextTarget: element,
    }),
  );

/** Announces what `scope` binds and `outer` does not hold, now and as more is bound. Returns the function that stops it. */
export function announceBindings(element: Element, scope: Scope, outer: Scope | undefined): () => void {
  const announced = new Set();
  const announceNew = () => {
    for (let each: Scope | undefined = scope; each && each !== outer; each = each.parent)
      for (const key of each.registry.slots.keys()) {
        if (announced.has(key)) continue;
        announced.add(key);
        announce(element, key);
      }
  };
  announceNew();
  return scope.onChange(announceNew);
}

/** Follows the nearest scope above an element. */
export const requestScope = (element: Element, callback: (scope: Scope) => void): (() => void) =>
  requestContext(element, Scope, callback);
