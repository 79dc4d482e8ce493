import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { type RequestListener, createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { BASE, POLICY, TYPES } from './site.js';

/** Stands before a site, notes what the browser asks for, and can keep it waiting. */
export async function watched(answer: RequestListener) {
  const requests: string[] = [];
  const holds = new Map<RegExp, Promise<void>>();
  const server = createServer((request, response) => {
    const path = request.url!.slice(BASE.length);
    requests.push(path);
    const waits = [...holds].flatMap(([pattern, released]) => (pattern.test(path) ? [released] : []));
    void Promise.all(waits).then(() => answer(request, response));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    requests,
    /** Returns the function that lets these requests through. */
    hold(pattern: RegExp) {
      let release!: () => void;
      holds.set(pattern, new Promise((resolve) => (release = resolve)));
      return release;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export type WatchedSite = Awaited<ReturnType<typeof watched>>;

export const passTo =
  (port: number): RequestListener =>
  ({ url: path, headers }, response) =>
    forward({ host: 'localhost', port, path, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    )
      .on('error', () => response.destroy())
      .end();

/** A static host, which sends a folder's URL on to the one with a slash, and allows a page's styles by their hashes. */
export const hostOf =
  (folder: string): RequestListener =>
  (request, response) => {
    const { pathname, search } = new URL(request.url!, 'http://localhost');
    const wanted = join(folder, pathname.slice(BASE.length), extname(pathname) ? '' : 'index.html');
    const isFound = pathname.startsWith(BASE) && existsSync(wanted);
    if (isFound && !extname(pathname) && !pathname.endsWith('/'))
      return void response.writeHead(301, { location: `${pathname}/${search}` }).end();
    const file = isFound ? wanted : join(folder, '404.html');
    const text = readFileSync(file, 'utf8');
    const hashes = [...text.matchAll(/<style>(.*?)<\/style>/gs)].map(
      ([, css]) => `'sha256-${createHash('sha256').update(css!).digest('base64')}'`,
    );
    const policy = `${POLICY}; style-src 'self' ${[...new Set(hashes)].join(' ')}`;
    response.writeHead(isFound ? 200 : 404, {
      'content-type': TYPES[extname(file)],
      'content-security-policy': policy,
    });
    response.end(text);
  };
