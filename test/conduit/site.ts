import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { createRequestListener } from '@remix-run/node-fetch-server';
import { type Rolldown, build } from 'vite';
import { createSampleApi } from '../../demo/conduit/sample-api/api.js';
import { inRepository } from '../demo/site.js';

const TYPES = { '.css': 'text/css', '.html': 'text/html', '.js': 'text/javascript', '.svg': 'image/svg+xml' };

export type Files = Map<string, string | Uint8Array>;

/** Builds Conduit for the sample API, in memory. */
export async function buildConduit(): Promise<Files> {
  const { output } = (await build({
    configFile: inRepository('demo/conduit/vite.config.ts'),
    // Whatever backend the developer has set, tests never reach it.
    define: { 'import.meta.env.CONDUIT_API': '""' },
    logLevel: 'error',
    build: { write: false },
  })) as Rolldown.RolldownOutput;
  const files: Files = new Map(
    output.map((file) => [file.fileName, file.type === 'chunk' ? file.code : file.source]),
  );
  for (const name of readdirSync(inRepository('demo/conduit/public')))
    files.set(name, readFileSync(inRepository(`demo/conduit/public/${name}`)));
  return files;
}

/** Serves the files, and a sample API of their own. */
export async function serve(files: Files = new Map()) {
  const api = createSampleApi();
  /** Such as `GET /api/tags`. */
  const requests: string[] = [];
  /** Runs before the API's answer to such a request is sent, and may hold it up or give another. */
  const intercept = new Map<string, () => Response | Promise<Response | void>>();

  async function answer(request: Request) {
    const { pathname } = new URL(request.url);
    const line = `${request.method} ${pathname}`;
    requests.push(line);
    if (request.method === 'OPTIONS') return new Response(null, { status: 204 });
    if (pathname.startsWith('/api/')) {
      const response = await api(request);
      return (await intercept.get(line)?.()) ?? response;
    }
    const name = files.has(pathname.slice(1)) ? pathname.slice(1) : 'index.html';
    return new Response(files.get(name) as BodyInit, { headers: { 'content-type': TYPES[extname(name)] } });
  }

  const server = createServer(
    createRequestListener(async (request) => {
      const response = await answer(request);
      for (const name of ['origin', 'headers', 'methods'])
        response.headers.set(`access-control-allow-${name}`, '*');
      return response;
    }),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  async function call(method: string, path: string, body?: object, token?: string): Promise<any> {
    const headers = token ? { authorization: `Token ${token}` } : undefined;
    const response = await api(
      new Request(`${url}api${path}`, { method, headers, body: JSON.stringify(body) }),
    );
    return { status: response.status, ...(await response.json().catch(() => ({}))) };
  }
  const tokenOf = async (role: string): Promise<string> => {
    const user = { email: `sample-${role}@example.com`, password: 'sample-password' };
    return (await call('POST', '/users/login', { user })).user.token;
  };

  return {
    url,
    requests,
    intercept,
    call,
    tokenOf,
    /** Publishes as the gardener, and gives the slug. */
    async publish(fields: object): Promise<string> {
      const article = { title: 'Title', description: 'Summary', body: 'Text', ...fields };
      return (await call('POST', '/articles', { article }, await tokenOf('gardener'))).article.slug;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export type Site = Awaited<ReturnType<typeof serve>>;
