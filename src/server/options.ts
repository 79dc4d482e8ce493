import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import type { Reply } from '../router/features/reply.js';
import type { RouterOptions } from '../router/navigation/options.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'browser-only': true;
    'not-transferable': true;
    'request-timeout': true;
    'prerender-failed': true;
  }
}

/** Answers a request. It never rejects. Further arguments are the runtime's: one with `waitUntil` is given the disposal. */
export type RequestHandler = (request: Request, ...context: unknown[]) => Promise<Response>;

/** Options of {@link createHandler}: those of `createRouter`, and these. `parent` holds what all requests share. */
export interface RequestHandlerOptions extends Omit<RouterOptions, 'onError'> {
  /** The app's HTML, with `<!--app-head-->` in its head and `<!--app-html-->` where the shell belongs. */
  document: string | ((request: Request, reply: Reply) => string | PromiseLike<string>);
  /** Milliseconds after which a request is answered with 504 and its scope closes. Defaults to 10,000. */
  timeout?: number;
  /** Names this build of the app. `hydrate` adopts a page only if it is given the same name. */
  build?: string;
  /** Gets what failed a request, and the errors of its scopes that no caller awaits. Defaults to `console.error`. */
  onError?: (error: unknown, request: Request) => void;
}

export function checkHandlerOptions(options: RequestHandlerOptions): void {
  const { document, timeout = 1, build = '', locator, history = 'browser', onError } = options ?? {};
  const refuse = (wanted: string) => fail('invalid-argument', `createHandler needs ${wanted}.`);
  if (typeof document !== 'string' && typeof document !== 'function')
    refuse("the app's HTML, or a function that returns it, as its document");
  if (typeof timeout !== 'number' || !(timeout > 0)) refuse('a positive number as its timeout');
  if (typeof build !== 'string') refuse('a string as its build');
  if (onError !== undefined && typeof onError !== 'function') refuse('a function as its onError');
  if (locator) {
    fail(
      'browser-only',
      'A server takes no locator: all its requests would share it.',
      advice('Each request has its own, inject(Router).locator. Put what they do share in parent.'),
    );
  }
  if (history !== 'browser') {
    fail(
      'browser-only',
      'A server sees only the URLs of browser history.',
      advice('Leave out the history option, on both sides.'),
    );
  }
}
