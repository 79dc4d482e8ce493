import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { launchOptions } from './find-browser.mjs';

const root = join(import.meta.dirname, '../..');

/** Bundles a file, given by its path in the repository, as an app would ship it. */
async function bundle(file, plugins) {
  const { outputFiles } = await build({
    entryPoints: [join(root, file)],
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    target: 'es2022',
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
    plugins,
    write: false,
  });
  return outputFiles[0].text;
}

/** Serves one module and, at every other path, an empty page. Isolation gives the page a finer clock. */
async function serve(code) {
  const server = createServer((request, response) => {
    const isModule = request.url === '/module.js';
    response.writeHead(200, {
      'content-type': isModule ? 'text/javascript' : 'text/html',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end(isModule ? code : '<!doctype html><html lang="en"><title>Test</title><body>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export const launchChromium = async () =>
  puppeteer.launch({ ...(await launchOptions()), protocolTimeout: 3_600_000 });

/**
 * Loads a file into a new page. `use` gets `call(name, ...args)`, which calls one of the file's exports, and
 * the page. An error that the page leaves uncaught fails it.
 */
export async function withModule(browser, file, use, plugins = []) {
  const server = await serve(await bundle(file, plugins));
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const call = (name, ...args) =>
    page.evaluate(`import('/module.js').then((module) => module.${name}(...${JSON.stringify(args)}))`);
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const result = await use(call, page);
    if (errors.length) throw errors[0];
    return result;
  } finally {
    await page.close();
    server.closeAllConnections();
    server.close();
  }
}
