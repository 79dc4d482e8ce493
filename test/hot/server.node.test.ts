import assert from 'node:assert/strict';
import { type TestContext, describe, it } from 'node:test';
import { createServer } from 'vite';
import { appWith, configFor } from '../vite/support.js';
import { type AppOptions, openApp } from './support.js';

const files = {
  'index.html': `<!doctype html><html><head><title>%MODE%</title><link rel="icon" href="data:," /><!--app-head-->
    <script type="module" src="./src/main.ts"></script></head><body><!--app-html--></body></html>`,
  'src/app.ts': `import { routes } from './routes.js'; import { Api, Session } from './services.js';
    export const app = { routes, bindings: [Api, Session], base: import.meta.env.BASE_URL };`,
  'src/main.ts': `import { hydrate } from 'scopeway/hydrate'; import { app } from './app.js';
    const router = await hydrate(app); Object.assign(window, { router });`,
  'src/log.ts': 'export const log = (line: string) => void ((globalThis as any).lines ??= []).push(line);',
  'src/server.ts': `import { createHandler } from 'scopeway/server'; import document from '../index.html?raw';
    import { app } from './app.js';
    const draw = createHandler({ ...app, document, onError() {} });
    export const handler = async (request: Request) =>
      request.method === 'POST' ? Response.json({ got: await request.text() }) : draw(request);`,
};

const openDrawn = (t: TestContext, more: AppOptions = {}) =>
  openApp(t, { files, plugin: { server: './src/server.ts' }, libraries: ['scopeway/hydrate'], ...more });

/** The text that the server draws for a URL. */
async function drawnAt(url: string) {
  const html = await (await fetch(url)).text();
  return html.replace(/<(script|style)[^]*?<\/\1>|<[^>]*>/g, '').replace(/\s+/g, ' ');
}

describe('the server option', () => {
  it("answers with the module's handler, below base, in a document that Vite has transformed", async (t) => {
    const app = await openDrawn(t, { base: '/store/', path: 'shop/books/%25MODE%25' });
    assert.match(await (await fetch(app.url)).text(), /src="\/store\/@vite\/client"[^]*<title>development</);
    assert.match(await drawnAt(`${app.url}shop/books/%25MODE%25`), /Book %MODE% Page, signed Price 2.5 EUR/);
    assert.equal((await fetch(`${app.url}nowhere`)).status, 404);
    assert.deepEqual(await (await fetch(`${app.url}api`, { method: 'POST', body: 'Zoë' })).json(), {
      got: 'Zoë',
    });
    await app.click('#like');
    await app.shows('Likes: 1');
    assert.deepEqual([app.errors, await app.read('overlay()')], [[], undefined]);
  });

  it('updates a hydrated page in place, and draws the new code for the next request', async (t) => {
    const warn = t.mock.method(console, 'warn');
    const app = await openDrawn(t);
    for (const button of ['#add', '#like']) await app.click(button);
    await app.edit('price.ts', "'Price'", "'Cost'");
    await app.edit('book.ts', 'Likes:', 'Hearts:');
    await app.edit('shop.ts', '<route-outlet>', 'Open <route-outlet>');
    await app.edit('likes.ts', '+ 1', '+ 10');
    await app.edit('services.ts', '`Book $', '`Volume $');
    await app.edit('routes.ts', "'A book'", "'The book'");
    await app.click('#like');
    await app.shows('Cart of 1 Open Volume 1 Page, signed Cost 2.5 EUR Hearts: 11');

    assert.match(
      await drawnAt(`${app.url}shop/books/1`),
      /The book.*Open Volume 1 Page, signed Cost 2.5 EUR Hearts: 0/,
    );
    await app.open('shop/books/1');
    await app.edit('shop.ts', 'Open', 'Closed');
    await app.shows('Closed Volume 1');
    assert.deepEqual(
      warn.mock.calls.filter(({ arguments: [text] }) => /already/.test(text)),
      [],
    );
    assert.match(
      await app.reloaded(() => app.save('server.ts', 'got:', 'had:')),
      /server\.ts runs on the server/,
    );
  });

  it('shows in the overlay what failed a request, or the loading of the module, until it is mended', async (t) => {
    const app = await openDrawn(t, {
      edits: [['services.ts', 'return `Book', 'if (import.meta.env.SSR) nothing(); return `Book']],
    });
    await app.until('/nothing is not defined/.test(overlay())');
    await app.reloaded(() => app.save('services.ts', 'nothing()', 'void 0'));
    await app.until(`!overlay() && window.router && shown().includes('Book 1')`);

    app.save('server.ts', 'const handler', 'const other');
    await app.until('/src.server.ts exports no handler/.test(overlay())');
    assert.equal((await fetch(app.url)).status, 500);
    app.save('server.ts', 'const other', 'const handler');
    await app.shows('Book 1');
  });

  it('refuses a module that does not exist', async () => {
    const { config } = configFor(appWith({ 'src/main.ts': '' }), { server: 'src/sever.ts' });
    await assert.rejects(createServer({ ...config, server: { watch: null, ws: false } }), {
      code: 'invalid-argument',
      message: /server names .*src\/sever\.ts, which does not exist/,
    });
  });
});
