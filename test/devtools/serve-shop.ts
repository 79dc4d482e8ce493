import { once } from 'node:events';
import { createServer } from 'node:http';
import { build } from 'esbuild';
import puppeteer, { type BrowserContext } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';

const POLICY = `default-src 'self'; style-src 'self'; require-trusted-types-for 'script'; trusted-types lit-html`;
const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
  <title>Shop</title><main></main><script type="module" src="/shop.js"></script>`;

/** Serves the fixture shop on loopback under a strict Content-Security-Policy, and starts Chromium. */
export async function serveShop() {
  const { outputFiles } = await build({
    entryPoints: ['test/devtools/fixtures/shop.ts'],
    bundle: true,
    format: 'esm',
    target: 'es2022',
    keepNames: true,
    write: false,
  });
  const server = createServer(({ url }, response) => {
    const [type, body] = url === '/shop.js' ? ['text/javascript', outputFiles[0].text] : ['text/html', PAGE];
    response.writeHead(200, { 'content-type': type, 'content-security-policy': POLICY }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await puppeteer.launch(await launchOptions());

  let context: BrowserContext | undefined;

  /** A fresh page with empty storage, in place of the last one. */
  async function open() {
    await context?.close();
    context = await browser.createBrowserContext();
    const page = await context.newPage();
    const complaints: string[] = [];
    page.on('pageerror', (error) => complaints.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.setViewport({ width: 1200, height: 700 });
    await page.goto(`http://127.0.0.1:${(server.address() as any).port}/`);
    await page.evaluate('shop.router.settled()');
    return { page, complaints };
  }
  return { open, close: () => browser.close().finally(() => server.close()) };
}
