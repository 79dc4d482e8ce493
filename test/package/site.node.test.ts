// Builds the manual's site with `npm run docs`, for a sub-path, and reads it in a browser.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { after, before, it } from 'node:test';
import ts from 'typescript';
import { type PreviewServer, preview } from 'vite';
import { DESKTOP, PHONE, Shopper, eventually } from '../demo/shopper.js';
import { launchChromium } from '../support/run-in-browser.mjs';
import { manualPages, read, root, run } from './support.js';

const BASE = '/manual/';
const built = join(root, 'site/dist');
const pages = new Map<string, string>();
let server: PreviewServer;
let browser;

before(async () => {
  run(root, 'npm', 'run', 'docs', '--', '--base', BASE);
  for (const path of readdirSync(built, { recursive: true, encoding: 'utf8' })) {
    if (path.endsWith('.html'))
      pages.set(path.replaceAll('\\', '/'), readFileSync(join(built, path), 'utf8'));
  }
  server = await preview({
    configFile: false,
    appType: 'mpa',
    base: BASE,
    root: join(root, 'site'),
    preview: { host: '127.0.0.1', port: 0 },
  });
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

/** A request to any other site, for a font say, is among the reader's `problems`. */
function visit(title: string, viewport: typeof DESKTOP, act: (reader: Shopper) => Promise<void>) {
  it(title, async (test) => {
    const origin = `http://127.0.0.1:${(server.httpServer.address() as AddressInfo).port}`;
    const reader = await Shopper.arrive(browser, origin + BASE, viewport);
    test.after(() => reader.leave());
    await act(reader);
    assert.deepEqual(
      reader.problems.filter((problem) => !problem.startsWith('request: data:')),
      [],
    );
  });
}

async function open(reader: Shopper, path: string) {
  await reader.open(path);
  await eventually(() => reader.read(`!!document.querySelector('#app').__vue_app__`), true, 'started');
}

it('has no link to a page or heading that is not there', () => {
  const dead = new Set<string>();
  let count = 0;
  for (const [path, html] of pages) {
    for (const [, href] of html.matchAll(/ (?:href|src)="(?!https?:|data:)([^"]*)"/g)) {
      const { pathname, hash } = new URL(href!, `http://localhost${BASE}${path}`);
      const file = decodeURI(pathname.replace(/\/$/, '/index.html')).slice(BASE.length);
      const isThere = hash
        ? pages.get(file)?.includes(` id="${decodeURIComponent(hash.slice(1))}"`)
        : existsSync(join(built, file));
      if (!isThere || !pathname.startsWith(BASE)) dead.add(`${path}: ${href}`);
      count++;
    }
  }
  assert.ok(count > 1000);
  assert.deepEqual([...dead], []);
});

it('has every page of the manual in its sidebar', () => {
  const [sidebar] = /<aside class="VPSidebar".*?<\/aside>/s.exec(pages.get('docs/routes.html')!)!;
  const isListed = (page: string) => sidebar.includes(`"${BASE}${page.replace(/md$/, 'html')}"`);
  assert.deepEqual(
    manualPages().filter((page) => !isListed(page)),
    ['README.md'],
  );
});

it("has the entry points, and only the open one's names, in the reference's sidebar", () => {
  const [sidebar] = /<aside class="VPSidebar".*?<\/aside>/s.exec(pages.get('api/scopeway/di/index.html')!)!;
  const isListed = (text: string) => sidebar.includes(`>${text}<`);
  assert.deepEqual(['scopeway', 'scopeway/state', 'Scope', 'Cubit'].filter(isListed), [
    'scopeway',
    'scopeway/state',
    'Scope',
  ]);
});

it('lists every name that an entry point exports, and nothing internal', () => {
  const entries = Object.entries<any>(JSON.parse(read('package.json')).exports).filter(
    ([, { types }]) => types,
  );
  const program = ts.createProgram(
    entries.map(([, { types }]) => join(root, types)),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const missing = entries.flatMap(([path, { types }]) => {
    const names = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(join(root, types))!)!,
    );
    const [main] = /<main.*<\/main>/s.exec(pages.get(`api/scopeway${path.slice(1)}/index.html`)!)!;
    return names
      .filter(({ name }) => !new RegExp(`>${name}[ <]`).test(main))
      .map(({ name }) => `${path}: ${name}`);
  });
  assert.deepEqual(missing, []);
  const router = pages.get('api/scopeway/router/classes/Router.html')!;
  assert.match(router, / id="navigate"/);
  assert.doesNotMatch(router, / id="core"/);
});

for (const [name, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE })) {
  visit(`finds a recipe and a function by search, on a ${name}`, viewport, async (reader) => {
    for (const [words, result, path] of [
      ['modal route', 'Recipes', 'docs/recipes.html#a-modal-route'],
      ['memoryHistory', 'memoryHistory', 'api/scopeway/router/functions/memoryHistory.html#memoryhistory'],
    ] as const) {
      await open(reader, '');
      await reader.click('Search', 'button');
      await reader.click('', 'input[type=search]');
      await reader.page.keyboard.sendCharacter(words);
      await reader.click(result, `[role=option] a[href$="${path}"]`);
      await eventually(() => reader.read('location.href'), reader.home + path);
      await reader.sees('h1', new RegExp(result));
      assert.ok((await reader.read('document.documentElement.scrollWidth')) <= viewport.width);
      await reader.read('sessionStorage.clear()');
    }
  });
}

visit('draws a diagram', DESKTOP, async (reader) => {
  const page = manualPages().find((each) => read(each).includes('```mermaid'))!;
  await open(reader, page.replace(/md$/, 'html'));
  await reader.find('.diagram svg .node');
});
