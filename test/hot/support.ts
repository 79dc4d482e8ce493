import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, after, before } from 'node:test';
import puppeteer, { type Browser } from 'puppeteer-core';
import type { ScopewayOptions } from 'scopeway/vite';
import { createServer } from 'vite';
import type { HotUpdate } from '../../src/hot/report.js';
import { launchOptions } from '../support/find-browser.mjs';
import { type Files, appWith, configFor, repository, write } from '../vite/support.js';

let browser: Browser;
before(async () => (browser = await puppeteer.launch((await launchOptions(process.env.TEST_ENGINE)) as any)));
after(() => browser.close());

// Code for the page is given as text, since the compiler adds helpers to functions that the page does not have.
const PROBES = `
  window.updates = [];
  addEventListener('scopeway:hot-update', ({ detail }) => updates.push(detail));
  window.deep = (root = document) =>
    [...root.querySelectorAll('*')].flatMap((each) => (each.shadowRoot ? [each, ...deep(each.shadowRoot)] : each));
  window.find = (selector) => deep().find((each) => each.matches(selector) && each.checkVisibility());
  window.textOf = (node) =>
    node.nodeType === 3 ? node.data
    : node.hidden || node.ariaLive || /^(style|script|vite-error-overlay|scope-inspector)$/.test(node.localName) ? ''
    : [...(node.assignedNodes?.() ?? (node.shadowRoot ?? node).childNodes)].map(textOf).join('');
  window.shown = () => textOf(document.body).replace(/\\s+/g, ' ').trim();
  window.overlay = () => document.querySelector('vite-error-overlay')?.shadowRoot.querySelector('.message').textContent;
`;

export interface AppOptions {
  /** A folder to start from, below the repository. Defaults to the small shop. */
  from?: string;
  files?: Files;
  /** Made before the server starts. */
  edits?: Edit[];
  path?: string;
  plugin?: ScopewayOptions;
  /** More of what to pre-bundle. */
  libraries?: string[];
  base?: string;
}

type Edit = [file: string, old: string | RegExp, next: string];

/** Serves a copy of an app, with Scopeway pre-bundled as it is once installed, and opens it in a new tab. */
export async function openApp(t: TestContext, options: AppOptions = {}) {
  const {
    from = 'test/hot/fixtures/shop',
    files = {},
    edits = [],
    path = 'shop/books/1',
    libraries = [],
  } = options;
  const root = appWith({}, "Zoë's shop ");
  if (from) cpSync(join(repository, from), root, { recursive: true });
  write(root, files);

  function save(...[file, old, next]: Edit) {
    const text = readFileSync(join(root, 'src', file), 'utf8');
    assert.notEqual(text.replace(old, next), text, `${file} has no ${String(old)}`);
    write(root, { [`src/${file}`]: text.replace(old, () => next) });
  }
  for (const each of edits) save(...each);

  const { config, log } = configFor(root, options.plugin);
  const ours = ['', '/annotations', '/hot'].map((entry) => `scopeway${entry}`);
  const server = await createServer({
    ...config,
    base: options.base ?? '/',
    publicDir: join(repository, 'public'),
    optimizeDeps: { include: [...ours, 'lit', 'lit/decorators.js', ...libraries] },
    server: {
      host: '127.0.0.1',
      port: 0,
      fs: { allow: [root, repository] },
      // The watcher drops a change that closely follows another, unless it waits for writes to finish.
      watch: { awaitWriteFinish: { stabilityThreshold: 20, pollInterval: 10 } },
    },
  });
  await server.listen();
  const context = await browser.createBrowserContext();
  t.after(() => context.close().then(() => server.close()));
  const tab = await context.newPage();
  const messages: string[] = [];
  const errors: string[] = [];
  tab.on('console', (message) => messages.push(message.text()));
  tab.on('pageerror', (error) => errors.push(String(error)));
  await tab.evaluateOnNewDocument(PROBES);

  const read = <T = any>(code: string) => tab.evaluate(code) as Promise<T>;
  const until = (condition: string) =>
    tab.waitForFunction(condition, { polling: 10, timeout: 60_000 }).catch(async (error: Error) => {
      const seen = await read('JSON.stringify([shown(), overlay(), updates.at(-1)])').catch(() => '');
      assert.fail(
        [
          `Not true: ${condition}`,
          error.message,
          seen,
          ...errors,
          ...messages.slice(-8),
          ...log.slice(-4),
        ].join('\n'),
      );
    });
  const shows = (text: string) => until(`document.body && shown().includes(${JSON.stringify(text)})`);
  const connected = () =>
    new Promise((resolve) => server.environments.client.hot.on('vite:client:connect', resolve));
  const url = server.resolvedUrls?.local[0] ?? '';

  /** Loads a page, waits until it listens to the server, and marks it so that a reload will show. */
  async function open(to: string) {
    await Promise.all([connected(), tab.goto(url + to)]);
    await until('document.body && (shown() || overlay())');
    if (options.plugin?.server) await until('overlay() || window.router');
    await read('window.isSamePage = true; window.router?.settled()');
  }
  await open(path);

  /** Waits for the update that `change` leads to, which must not be a reload. */
  async function updated(change: () => unknown): Promise<HotUpdate> {
    const count = await read<number>('updates.length');
    await change();
    await until(`updates.length > ${count} || !window.isSamePage`);
    assert.ok(await read('window.isSamePage'), messages.filter((line) => line.includes('Reload')).join('\n'));
    return read(`updates[${count}]`);
  }

  return {
    root,
    url,
    tab,
    log,
    messages,
    errors,
    read,
    until,
    shows,
    open,
    save,
    updated,
    text: () => read<string>('shown()'),
    write: (more: Files) => write(root, more),
    /** What the app has logged since the last call. */
    lines: () => read<string[]>('(window.lines ??= []).splice(0)'),
    click: async (selector: string) => {
      await until(`find(${JSON.stringify(selector)})`);
      await ((await tab.evaluateHandle(`find(${JSON.stringify(selector)})`)) as any).click();
    },
    go: (to: string) =>
      read(`router.navigate('${to}').then(({ status }) => router.settled().then(() => status))`),

    /** Saves an edit that has to be applied in place, with no error. */
    async edit(...edit: Edit): Promise<HotUpdate> {
      const update = await updated(() => save(...edit));
      assert.equal(update.error, undefined);
      assert.deepEqual(errors, []);
      return update;
    },

    /** Waits for the reload that `change` leads to. Gives the reason that the new page has in its console. */
    async reloaded(change: () => unknown): Promise<string> {
      messages.length = 0;
      const listening = connected();
      await change();
      await until('!window.isSamePage && document.body && shown()');
      await listening;
      if (options.plugin?.server) await until('window.router');
      await read('window.isSamePage = true');
      return messages.find((line) => line.startsWith('[scopeway] Reloaded the page')) ?? '';
    },
  };
}

export type App = Awaited<ReturnType<typeof openApp>>;

/** Opens the small shop, and gives each of its cubits a state of its own. */
export async function openShop(t: TestContext, options?: AppOptions): Promise<App> {
  const app = await openApp(t, options);
  for (const button of ['#sign-in', '#add', '#add', '#like']) await app.click(button);
  await app.shows('Likes: 1');
  await app.lines();
  return app;
}

/** What the shop shows of those states, if it has lost none. */
export const KEPT = /Ada.*Cart of 2.*Likes: 1/;
