import { type Context, ContextEvent } from '@lit/context';
import { Scope } from '../di/scope.js';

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
  element.dispatchEvent(new ContextEvent(key as Context<unknown, T>, element, receive, true));
  return () => stop?.();
}

/** Follows the nearest scope above an element. */
export const requestScope = (element: Element, callback: (scope: Scope) => void): (() => void) =>
  requestContext(element, Scope, callback);
