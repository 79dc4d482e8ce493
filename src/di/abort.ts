/**
 * Aborts a signal that users may keep. Its reason loses its stack, for which V8 would hold on to every function in it,
 * and so to the pages and scopes that they had in hand.
 */
export function abort(controller: AbortController | undefined, reason?: Error): void {
  if (!controller) return;
  controller.abort(reason);
  const error = controller.signal.reason as Error;
  Reflect.set(error, 'stack', String(error));
}
