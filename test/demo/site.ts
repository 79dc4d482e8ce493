import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readFileSync, readdirSync } from 'node:fs';
import { type Rolldown, build } from 'vite';

export const BASE = '/demos/dogear/';

/** The policy that docs/deployment.md gives. */
export const POLICY = [
  "default-src 'self'",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  'trusted-types lit-html',
].join('; ');

export const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

export const inRepository = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Builds the demo for a sub-path, in memory. It rejects if the wiring check fails. */
async function buildDemo() {
  const { output } = (await build({
    configFile: inRepository('vite.config.ts'),
    base: BASE,
    logLevel: 'error',
    build: { write: false },
  })) as Rolldown.RolldownOutput;
  const files = new Map(
    output.map((file) => [file.fileName, file.type === 'chunk' ? file.code : file.source]),
  );
  for (const path of readdirSync(inRepository('public'), { recursive: true, encoding: 'utf8' })) {
    if (extname(path)) files.set(path.replaceAll('\\', '/'), readFileSync(inRepository(`public/${path}`)));
  }
  const chunkOf = (source: string) =>
    output.find((file) => file.type === 'chunk' && file.moduleIds.some((id) => id.endsWith(source)))!
      .fileName;
  return { files, chunkOf };
}

/** Serves the built demo as a static host would, with a fallback to index.html for pages and a strict policy. */
export async function serveDemo() {
  const { files, chunkOf } = await buildDemo();
  const requests: string[] = [];
  /** Files to answer with 404, and how many more times. */
  const missing = new Map<string, number>();

  const server = createServer(({ url = '', headers }, response) => {
    const path = url.startsWith(BASE) ? url.slice(BASE.length).split('?')[0]! : undefined;
    const isPage = path !== undefined && !files.has(path) && headers.accept?.includes('text/html');
    const name = isPage ? 'index.html' : (path ?? '');
    const refusals = missing.get(name) ?? 0;
    requests.push(name);
    if (refusals) missing.set(name, refusals - 1);
    if (refusals || !files.has(name)) return void response.writeHead(404).end();
    response.writeHead(200, { 'content-type': TYPES[extname(name)], 'content-security-policy': POLICY });
    response.end(files.get(name));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${BASE}`,
    requests,
    missing,
    chunkOf,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

export type Site = Awaited<ReturnType<typeof serveDemo>>;
