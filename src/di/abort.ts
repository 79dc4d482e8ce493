/**
 * Aborts a signal that users may keep. Until its reason's stack has become text, V8 holds on to every function in it,
 * and so to the pages and scopes that they had in hand.
 */
export function abort(controller: AbortController | undefined, reason?: Error): void {
  if (!controller) return;
  controller.abort(reason);
  const error = controller.signal.reason as Error;
  Reflect.set(error, 'stack', error.stack);
}
