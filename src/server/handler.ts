import { DEVELOPMENT, advice } from '../di/development.js';
import { ScopewayError } from '../di/errors.js';
import { within } from '../di/frames.js';
import { methodOf } from '../di/probe.js';
import { memoryHistory } from '../router/history/history.js';
import { RouterCore } from '../router/navigation/core.js';
import type { RouterOptions } from '../router/navigation/options.js';
import type { RouteTable } from '../router/table/route-table.js';
import { recordTransfers } from './cargo.js';
import { devRequest } from './dev-server.js';
import { AppDocument } from './document.js';
import { Exchange, type Site } from './exchange.js';
import { serverFeatures } from './features.js';
import { type RequestHandler, type RequestHandlerOptions, checkHandlerOptions } from './options.js';

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Makes the function that answers requests with the app's pages, each drawn in a scope of its own. The routes are
 * checked and compiled now, once. Throws `invalid-route`, `invalid-argument` and `browser-only`.
 */
export function createHandler(options: RequestHandlerOptions): RequestHandler {
  checkHandlerOptions(options);
  const { document, timeout = 10_000, build, onError, ...rest } = options;
  const shared = { ...rest, features: serverFeatures(rest.features) };
  const site: Site = {
    options: shared,
    table: compile(shared),
    build,
    onError,
    documentFor: reader(document),
  };
  if (DEVELOPMENT) site.documentFor = underDevServer(site.documentFor.bind(site));
  recordTransfers();

  return (request, ...context) =>
    new Promise((resolve) => {
      const exchange = new Exchange(site, request);
      const { signal } = request;
      let isOver = false;

      function finish(respond: () => Response | undefined): void {
        if (isOver) return;
        isOver = true;
        clearTimeout(timer);
        signal.removeEventListener('abort', onGone);
        resolve(respond() as Response);
        // The body is complete, so nothing needs the scope any more, and the response need not wait for it.
        const closing = exchange.close();
        for (const each of context) if (each && closing) methodOf(each, 'waitUntil')?.call(each, closing);
      }

      const onFailure = (status: 500 | 504, error: unknown) =>
        finish(() => {
          exchange.onError(error);
          return exchange.failure(status);
        });
      const onGone = () => finish(() => exchange.plain(499));
      const onLate = () => {
        const message = `${new URL(request.url).pathname} was not ready within ${timeout} ms. ${advice('Make what it waits for deferred, or raise timeout.')}`;
        onFailure(504, new ScopewayError('request-timeout', message));
      };
      const timer = setTimeout(onLate, Math.min(timeout, LONGEST_TIMER));
      if (signal.aborted) return onGone();
      signal.addEventListener('abort', onGone);
      exchange.respond().then(
        (response) => finish(() => response),
        (error: unknown) => onFailure(500, error),
      );
    });
}

function compile(options: RouterOptions): RouteTable {
  const { table, rootScope } = new RouterCore({ ...options, history: memoryHistory() });
  void rootScope.dispose();
  // What a lazy route loads serves every later request, so it must not be able to inject from the first.
  const load = table.load.bind(table);
  table.load = (node) => within(undefined, () => options.parent?.run(() => load(node)) ?? load(node));
  return table;
}

function reader(document: RequestHandlerOptions['document']): Site['documentFor'] {
  if (typeof document === 'string') {
    const fixed = new AppDocument(document);
    return () => fixed;
  }
  let last: AppDocument | undefined;
  return async (request, reply) => {
    const html = await document(request, reply);
    return last && last.html === html ? last : (last = new AppDocument(html));
  };
}

/** Vite adds its client to the document, and resolves what that links to. The page's own text must not go through it. */
const underDevServer =
  (read: Site['documentFor']): Site['documentFor'] =>
  (request, reply) => {
    const dev = devRequest();
    const own = read(request, reply);
    return dev
      ? Promise.resolve(own).then(async ({ html }) => new AppDocument(await dev.transformDocument(html)))
      : own;
  };
