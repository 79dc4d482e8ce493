import { methodOf } from './probe.js';

/**
 * The error codes, as keys. Each folder adds its own where it throws them, by
 * `declare module '../di/errors.js' { interface ErrorCodes { 'its-code': true } }`.
 */
export interface ErrorCodes {
  'missing-binding': true;
  'duplicate-binding': true;
  /** A list holds something that is no class or binding, or `make` or `dependsOn` is missing or malformed. */
  'invalid-binding': true;
  'invalid-token': true;
  /**
   * A call cannot use what it was given: `args` is no array, `own` got nothing to close, nothing awaits a
   * `signalReady`, and the like.
   */
  'invalid-argument': true;
  /**
   * The message has the whole cycle. Two kinds of chain are also taken for endless, and shown with their first ten
   * steps: constructors nested until the call stack is nearly full, which takes several hundred, and factories
   * nested more than 1000 deep.
   */
  'circular-dependency': true;
  'not-ready': true;
  'ready-timeout': true;
  'dispose-timeout': true;
  'scope-disposed': true;
  'scope-sealed': true;
  'missing-scope': true;
  'duplicate-scope': true;
  'no-injection-context': true;
  'invalid-route': true;
  'route-not-found': true;
  'redirect-loop': true;
  'invalid-url': true;
}

/** Every code that a {@link ScopewayError} can carry. */
export type ErrorCode = keyof ErrorCodes;

/** An error of Scopeway's own. Errors thrown by your code are never wrapped in one. */
export class ScopewayError extends Error {
  /** Stable across releases, unlike the message. */
  declare readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.name = 'ScopewayError';
  }

  override toString(): string {
    return `${this.name} [${this.code}]: ${this.message}`;
  }
}

/** Throws a {@link ScopewayError}; each further line of the message is indented under the first. */
export function fail(code: ErrorCode, ...lines: string[]): never {
  throw new ScopewayError(code, lines.filter(Boolean).join('\n  ').trim());
}

/** Takes an error that no caller is waiting for. It never throws. */
export type Reporter = (error: unknown) => void;

/** Reports an error that no caller is waiting for. Node has no `reportError`. */
export function report(error: unknown): void {
  (globalThis.reportError ?? console.error)(error);
}

/** Calls a listener or hook whose failure, at once or later, must not stop the caller. */
export function attempt(action: () => unknown, onError: Reporter = report): void {
  try {
    const result = action();
    if (isThenable(result)) result.then(undefined, onError);
  } catch (error) {
    onError(error);
  }
}

/** Makes a user's handler a reporter. If it fails, neither its own error nor the one it was given is lost. */
export const toReporter =
  (onError: (error: unknown) => unknown): Reporter =>
  (error) =>
    attempt(
      () => onError(error),
      (failure) => new Set([error, failure]).forEach((each) => report(each)),
    );

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return !!value && !!methodOf(value, 'then');
}
