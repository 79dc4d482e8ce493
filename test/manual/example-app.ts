import assert from 'node:assert/strict';
import { once } from 'node:events';
import { type RequestListener, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type TestContext, after, before } from 'node:test';
import { build } from 'esbuild';
import type { Browser } from 'puppeteer-core';
import { Shopper } from '../demo/shopper.js';
import { read, root } from '../package/support.js';
import { launchChromium } from '../support/run-in-browser.mjs';

// Importing this file starts a browser for the tests of the importing file.
let browser: Browser;
before(async () => (browser = await launchChromium()));
after(() => browser?.close());

/** The TypeScript blocks between a heading of a page and the next. */
export function examplesUnder(page: string, heading: string): string[] {
  const section = read(page)
    .split(/^#+ /m)
    .find((each) => each.startsWith(`${heading}\n`));
  assert.ok(section, `${page} has no heading "${heading}".`);
  return [...section.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code!);
}

/** Bundles files, given by name and text, of which `main` is the entry. */
async function bundle(files: Record<string, string>) {
  const { outputFiles } = await build({
    entryPoints: ['example:main'],
    tsconfig: join(root, 'tsconfig.json'),
    alias: { scopeway: join(root, 'src') },
    bundle: true,
    format: 'esm',
    write: false,
    plugins: [
      {
        name: 'examples',
        setup(bundler) {
          bundler.onResolve({ filter: /^example:/ }, ({ path }) => ({ path, namespace: 'example' }));
          bundler.onLoad({ filter: /^/, namespace: 'example' }, ({ path }) => ({
            contents: files[path.slice('example:'.length)],
            loader: 'ts',
            resolveDir: root,
          }));
        },
      },
    ],
  });
  return outputFiles[0]!.text;
}

/**
 * Serves an app, with `api` answering below /api/, and gives a user who has yet to open it. One file imports another
 * as `example:name`. Whatever is left in the user's `problems` fails the test.
 */
export async function serveExample(test: TestContext, files: Record<string, string>, api?: RequestListener) {
  const script = await bundle(files);
  const server = createServer((request, response) => {
    if (api && request.url!.startsWith('/api/')) return api(request, response);
    const isScript = request.url === '/main.js';
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? script : '<!doctype html><script type="module" src="/main.js"></script><body>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const user = await Shopper.arrive(browser, `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  test.after(async () => {
    await user.leave();
    server.closeAllConnections();
    server.close();
    assert.deepEqual(user.problems, []);
  });
  return user;
}
