import { AsyncLocalStorage } from 'node:async_hooks';
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Connect, Plugin, ViteDevServer } from 'vite';
import type { DevGlobal, DevRequest } from '../../server/dev-server.js';
import { fail } from '../errors.js';
import { followDefinitions, forgetDefinitions } from '../rendering/definitions.js';
import type { Session } from '../session.js';
import { reloadPage } from './serve.js';

const requests = () =>
  ((globalThis as DevGlobal)[Symbol.for('scopeway.dev-request')] ??=
    new AsyncLocalStorage<DevRequest>()) as AsyncLocalStorage<DevRequest>;

const asError = (thrown: unknown) => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/** Answers the requests that Vite has no file for with the `handler` of the module that the `server` option names. */
export function rendering(current: () => Session): Plugin {
  let server: ViteDevServer;
  /** What the last request has thrown, until its page has connected and can be told. */
  let unshown: Error | undefined;
  /** The last page that was asked for has failed, so it has no code to update. */
  let hasFailed = false;
  const nameOf = (path: string) => posix.relative(current().settings.root, path);

  async function loadHandler(entry: string) {
    await followDefinitions();
    forgetDefinitions(server);
    const { handler } = await server.ssrLoadModule(entry);
    if (typeof handler === 'function') return handler as (request: Request) => Response | Promise<Response>;
    fail(
      'invalid-argument',
      `${nameOf(entry)} exports no handler. Write export const handler = createHandler({ … }).`,
    );
  }

  async function respond(entry: string, ...[incoming, outgoing]: Parameters<Connect.SimpleHandleFunction>) {
    const { createRequest, sendResponse } = await import('@remix-run/node-fetch-server');
    // Vite has taken `base` off.
    const url = (incoming.url = incoming.originalUrl ?? incoming.url);
    const isPage = !!incoming.headers.accept?.includes('text/html');
    if (isPage) [hasFailed, unshown] = [true, undefined];
    const handler = await loadHandler(entry);
    const dev: DevRequest = {
      // As the page in the root, whatever the route, so that its relative URLs mean what they do in a build.
      transformDocument: (html) => server.transformIndexHtml('/index.html', html, url),
      onError(thrown) {
        if (thrown instanceof Error) server.ssrFixStacktrace(thrown);
        if (isPage) unshown ??= asError(thrown);
      },
    };
    const response = await requests().run(dev, () => handler(createRequest(incoming, outgoing)));
    if (!(response instanceof Response))
      fail('invalid-argument', `the handler of ${nameOf(entry)} gave no Response for ${url}.`);
    if (isPage) hasFailed = response.status >= 500;
    await sendResponse(outgoing, response);
  }

  function onEdit(file: string, isOnServerOnly: boolean): void {
    if (hasFailed)
      reloadPage(server, `${nameOf(file)} has changed, and the server had failed to draw this page.`);
    else if (isOnServerOnly) reloadPage(server, `${nameOf(file)} runs on the server.`);
  }

  return {
    name: 'scopeway:render',
    apply: 'serve',

    configureServer(started) {
      server = started;
      const entry = current().settings.server as string;
      if (!existsSync(entry))
        fail(
          'invalid-argument',
          `server names ${entry}, which does not exist. Give a path from Vite's root.`,
        );
      server.ws.on('connection', (socket) => {
        if (!unshown) return;
        const message = String(unshown);
        const err = { message, stack: unshown.stack?.replace(`${message}\n`, '') ?? '', plugin: 'scopeway' };
        socket.send(JSON.stringify({ type: 'error', err }));
        unshown = undefined;
      });
      // After Vite's own, and before the one that turns an error into a page with the overlay.
      return () =>
        void server.middlewares.use((incoming, outgoing, next) => {
          respond(entry, incoming, outgoing).catch((thrown: unknown) => {
            if (outgoing.headersSent) return void outgoing.destroy();
            if (thrown instanceof Error) server.ssrFixStacktrace(thrown);
            next(asError(thrown));
          });
        });
    },

    closeBundle: () => server && forgetDefinitions(server, true),

    hotUpdate({ file, modules, type }) {
      if (this.environment.name !== 'ssr' || (!modules.length && !(hasFailed && type === 'create'))) return;
      onEdit(file, !server.environments.client.moduleGraph.getModulesByFile(file)?.size);
    },

    // Only Vite 5 calls this, and reloads by itself for a module that no page has.
    handleHotUpdate({ file, modules }) {
      if (modules.length) onEdit(file, false);
    },
  };
}
