import assert from 'node:assert/strict';
import fs, { cpSync, readFileSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { after, before, describe, it, mock } from 'node:test';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { type ViteDevServer, build, createServer, preview } from 'vite';
import { launchOptions } from '../support/find-browser.mjs';
import { type Files, IMPORTS, appWith, configFor, repository, write } from './support.js';

const LOCAL = { host: '127.0.0.1', port: 0 };

let browser: Browser;
let tab: Page;
before(async () => {
  browser = await puppeteer.launch((await launchOptions()) as any);
  tab = await browser.newPage();
  tab.setDefaultTimeout(60_000);
});
after(() => browser.close());

function shop(files: Files = {}) {
  const root = appWith(files, "Zoë's shop ");
  cpSync(join(repository, 'test/vite/fixtures/shop'), root, { recursive: true });
  return root;
}

// Code for the page is given as text, since the compiler adds helpers to functions that the page does not have.
const until = (condition: string) => tab.waitForFunction(condition, { polling: 50 });
const HEADING = `(function find(root) {
  return root.querySelector('h1') ?? [...root.querySelectorAll('*')].map((each) => each.shadowRoot && find(each.shadowRoot)).find(Boolean);
})(document)`;
const OVERLAY = "document.querySelector('vite-error-overlay')";
const shows = (text: string) =>
  until(`!${OVERLAY} && ${HEADING}?.textContent.trim() === ${JSON.stringify(text)}`);
const overlayShows = (text: string) =>
  until(`${OVERLAY}?.shadowRoot.textContent.includes(${JSON.stringify(text)})`);
const navigate = (url: string) =>
  tab.evaluate(`router.navigate('${url}').then(({ status }) => router.settled().then(() => status))`);

async function walkThroughShop(url: string) {
  await tab.goto(url);
  await shows('Home');
  assert.equal(await navigate('/shop'), 'completed');
  await tab.evaluate(`${HEADING}.click()`);
  await shows('1 of 1 at 3 EUR');
  assert.deepEqual([await navigate('/admin'), await navigate('/staff')], ['blocked', 'blocked']);
  await navigate('/?offer');
  await shows('Offer');
  assert.deepEqual(await tab.evaluate('log'), ['cart opened', 'cart closed']);
}

describe('a built app', () => {
  const projects = {
    'standard decorators and no other set-up': {},
    experimentalDecorators: { 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' },
  };
  for (const [name, files] of Object.entries(projects)) {
    it(`runs with ${name}`, async (t) => {
      const { config, log } = configFor(shop(files));
      await build(config);
      assert.ok(log.includes('scopeway: 6 pages, 5 injections proven, 0 undecided'), log.join());
      const server = await preview({ ...config, preview: LOCAL });
      t.after(() => server.close());
      await walkThroughShop(server.resolvedUrls?.local[0] ?? '');
    });
  }
});

describe('the dev server', () => {
  const root = shop();
  let server: ViteDevServer;
  let url: string;
  const about = (body: string, path = '/about') =>
    write(root, {
      'src/new/about.ts': `${IMPORTS}\n@page({ path: '${path}' }) export class About extends LitElement {\n${body} }`,
    });
  const saying = (text: string) => `render() { return html\`<h1>${text}</h1>\`; }`;

  /** Loads a page, and waits until it listens to the server. */
  async function open(path: string) {
    const connected = new Promise((resolve) =>
      server.environments.client.hot.on('vite:client:connect', resolve),
    );
    await tab.goto(url + path);
    await connected;
  }

  before(async () => {
    // The watcher drops a change that closely follows another, unless it waits for writes to finish.
    const watch = { awaitWriteFinish: { stabilityThreshold: 60, pollInterval: 20 } };
    server = await createServer({
      ...configFor(root).config,
      server: { ...LOCAL, watch, fs: { allow: [root, repository] } },
    });
    await server.listen();
    url = server.resolvedUrls?.local[0] ?? '';
  });
  after(() => server.close());

  it('runs the app', () => walkThroughShop(url));

  it('serves a page that is added, and declares its path', async () => {
    await open('about');
    about(saying('About'));
    await shows('About');
    assert.match(readFileSync(join(root, 'src/scopeway-env.d.ts'), 'utf8'), /"\/about"/);
  });

  it('reads only the file that is edited', async (t) => {
    await open('about');
    const reads = mock.method(fs, 'readFileSync');
    syncBuiltinESMExports();
    t.after(() => {
      reads.mock.restore();
      syncBuiltinESMExports();
    });
    about(saying('Edited'));
    await shows('Edited');
    const paths = reads.mock.calls.map(({ arguments: [path] }) => String(path).replaceAll('\\', '/'));
    assert.deepEqual(
      paths.flatMap((path) => /shop [^/]+\/(src\/.*(?<!\.d)\.ts)$/.exec(path)?.[1] ?? []),
      ['src/new/about.ts'],
    );
  });

  it('shows a wiring mistake in the overlay, after a reload too, until it is fixed', async () => {
    await open('');
    about('cart = inject(About);');
    await overlayShows('src/new/about.ts:3:8 [missing-binding] Nothing binds About.');
    await open('');
    await overlayShows('Nothing binds About.');
    about(saying('Fixed'));
    await shows('Home');
  });

  it('lives through a syntax error and an unreadable argument, even if it loads the page meanwhile', async () => {
    await open('about');
    about('class {');
    await overlayShows('src/new/about.ts:3:');
    about('', "' + location.hash + '");
    await overlayShows('The path of @page cannot be read');
    server.environments.client.moduleGraph.invalidateAll();
    await open('about');
    await overlayShows('The path of @page cannot be read');
    about(saying('Back'));
    await shows('Back');
  });

  it('forgets a page that is deleted', async () => {
    await open('?offer');
    await shows('Offer');
    rmSync(join(root, 'src/offer-page.ts'));
    await shows('Home');
  });
});
