// Pages from a real handler, hydrated in a real browser under a strict policy. TEST_ENGINE=firefox runs it in Firefox,
// and TEST_PRODUCTION=1 runs both sides from dist/production.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createRequestListener } from '@remix-run/node-fetch-server';
import { type BuildOptions, build } from 'esbuild';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';

const BUNDLE: BuildOptions = {
  bundle: true,
  format: 'esm',
  target: 'es2022',
  // Without the paths of tsconfig.json, the package's own name leads to dist/.
  ...(process.env.TEST_PRODUCTION && { conditions: ['production'], tsconfigRaw: '{}' }),
};

/** Runs before the app does. */
const PROBE = `
  window.errors = [];
  addEventListener('error', (event) => errors.push('uncaught: ' + event.message));
  addEventListener('unhandledrejection', (event) => errors.push('unhandled: ' + event.reason));
  addEventListener('securitypolicyviolation', (event) => errors.push('policy: ' + event.violatedDirective));
  window.all = (root = document.querySelector('route-shell')) =>
    [...root.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? all(each.shadowRoot) : [])]);
  window.find = (selector) => all().find((each) => each.matches(selector));
  window.boxes = (elements) => elements.map((each) => JSON.stringify(each.getBoundingClientRect()));
  window.outline = () =>
    all().filter((each) => each.localName !== 'style').map((each) => [
      each.localName.replace(/-s?\\d+$/, ''),
      [...each.attributes].filter(({ name }) => !/^(value|tabindex)$/.test(name)).map(({ name, value }) => name + '=' + value).sort(),
      [...each.childNodes].filter((node) => node.nodeType === 3).map(({ data }) => data).join('').trim(),
    ].join(' '));
  window.headTags = () => [...document.querySelectorAll('meta[name],link[rel=canonical]')].map((each) => each.content ?? each.getAttribute('href')).sort();
  window.start = (src) => {
    window.drawn = all();
    window.drawnBoxes = boxes(drawn);
    import(src);
  };`;

describe('hydration in a real browser', () => {
  const folder = mkdtempSync(join(tmpdir(), 'scopeway-server-'));
  const scripts = new Map([['probe.js', PROBE]]);
  let app: any;
  let origin: string;
  let browser: Browser;
  let tab: Page;
  let handlerOptions: object;
  /** Stands between the handler and the browser, as a cache does. */
  let alter: (html: string) => string;

  const documentWith = (nonce: string, base: string) =>
    `<!doctype html><meta charset="utf-8"><title>Shop &amp; Co</title><link rel="icon" href="data:,">${base}<!--app-head-->` +
    `<script nonce="${nonce}" src="/assets/probe.js"></script><body><!--app-html-->`;

  const server = createServer(
    createRequestListener(async (request) => {
      const { pathname } = new URL(request.url);
      if (pathname.startsWith('/assets/'))
        return new Response(scripts.get(basename(pathname)), {
          headers: { 'content-type': 'text/javascript' },
        });
      const handler = app.createHandler({
        ...app.options,
        build: 'one',
        onError() {},
        document(_, reply) {
          const nonce = (reply.nonce = randomUUID());
          reply.headers.set(
            'content-security-policy',
            `default-src 'none'; img-src data:; script-src 'self'; style-src 'nonce-${nonce}'; require-trusted-types-for 'script'; trusted-types lit-html`,
          );
          return documentWith(nonce, pathname.startsWith('/shop/') ? '<base href="/shop/">' : '');
        },
        ...handlerOptions,
      });
      const response: Response = await handler(request);
      return new Response(alter(await response.text()), response);
    }),
  );

  before(async () => {
    const outfile = join(folder, 'server.mjs');
    await build({ ...BUNDLE, entryPoints: ['test/server/fixtures/server.ts'], platform: 'node', outfile });
    app = await import(pathToFileURL(outfile).href);
    const variants = {
      client: `import './client.js';`,
      'pages-first': `import './shop.js'; import './client.js';`,
      inspected: `import 'scopeway/hydrate'; import 'scopeway/devtools'; import './client.js';`,
      'library-first': `import 'scopeway'; import './client.js';`,
    };
    for (const [name, contents] of Object.entries(variants)) {
      const stdin = { contents, resolveDir: 'test/server/fixtures' };
      const { outputFiles } = await build({ ...BUNDLE, stdin, write: false });
      scripts.set(`${name}.js`, outputFiles[0].text);
    }
    await once(server.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${(server.address() as any).port}`;
    browser = await puppeteer.launch((await launchOptions(process.env.TEST_ENGINE)) as any);
  });
  after(async () => {
    await browser?.close();
    server.close();
    rmSync(folder, { recursive: true });
  });
  beforeEach(async () => {
    handlerOptions = {};
    alter = (html) => html;
    tab = await browser.newPage();
    tab.setDefaultTimeout(30_000);
  });
  afterEach(() => tab.close());

  // Code for the page is given as text, since the compiler adds helpers to functions that the page does not have.
  const run = (code: string): Promise<any> => tab.evaluate(code);
  const handle = async (selector: string) => (await tab.evaluateHandle(`find('${selector}')`)) as any;
  const click = async (selector: string) => (await handle(selector)).click();
  const text = (selector: string) => run(`find('${selector}')?.textContent.trim()`);
  /** Polls from here, since the driver's own way needs `eval`. */
  async function until(condition: string) {
    for (let tries = 0; !(await run(`!!(${condition})`)); tries++) {
      assert.ok(tries < 1200, `${condition} never held. Errors: ${await run('errors')}`);
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
  async function start(script = 'client') {
    await run(`start('/assets/${script}.js')`);
    await until('window.router');
  }
  async function open(path: string, script?: string) {
    await tab.goto(origin + path);
    await start(script);
  }
  /** The same app in a document that no server has drawn. */
  async function openUndrawn(path: string, script = 'client') {
    alter = (html) => documentWith(/nonce="(.*?)"/.exec(html)![1], /<base.*?>/.exec(html)?.[0] ?? '');
    await tab.goto(origin + path);
    await run(`import('/assets/${script}.js').then(() => {})`);
    await until('window.router');
  }
  async function shows(url: string) {
    await until(`router.current.url === '${url}'`);
    await run('router.settled()');
  }
  const lost = () => run(`drawn.filter((each) => !each.isConnected).map((each) => each.localName)`);
  const state = async () => {
    await until(`!find('progress')`);
    return run(
      `[outline(), document.title, headTags(), router.entered.map((each) => each.pattern + each.status)]`,
    );
  };

  const PAGES = {
    '/': 'Home',
    '/lazy': 'Lazy /lazy',
    '/tag': undefined,
    '/a/b': undefined,
    '/frame': 'Inside',
    '/about': 'About',
    '/shelf': '1 on the shelf',
    '/books/404': 'No such page',
    '/nowhere': 'No such page',
    '/shop/about': 'About',
  };
  for (const [path, heading] of Object.entries(PAGES)) {
    it(`keeps every element of ${path} where it is, repeats no request, and equals a start in the browser`, async () => {
      await tab.goto(origin + path);
      assert.equal(await text('h1'), heading);
      await start();
      assert.deepEqual(await run('errors'), []);
      assert.deepEqual(await lost(), []);
      assert.equal(await run('all().length'), await run('drawn.length'));
      assert.deepEqual(await run('boxes(drawn)'), await run('drawnBoxes'));
      assert.deepEqual(await run('log.fetched.filter((each) => each !== "reviews" && each !== "stock")'), []);
      const hydrated = await state();

      await openUndrawn(path);
      assert.deepEqual(hydrated, await state());
      assert.deepEqual(await run('errors'), []);
    });
  }

  it('hands over resolved and transferred values, and loads only the deferred one', async () => {
    await tab.goto(`${origin}/books/1`);
    assert.equal(await text('h1'), 'Book 1 by Ann, 1970 a');
    assert.equal(await text('#stock'), '7');
    assert.equal(
      await run(`find('#inner').shadowRoot.textContent + find('#outer').shadowRoot.textContent`),
      'darklight',
    );
    await start();
    await until(`find('#reviews').textContent === 'Fine'`);
    assert.deepEqual(await run('errors'), []);
    assert.deepEqual(await lost(), ['progress']);
    assert.deepEqual(await run('log.fetched'), ['reviews']);
    assert.equal(await text('h1'), 'Book 1 by Ann, 1970 a');
    assert.equal(
      await run(`find('#inner').shadowRoot.textContent + find('#outer').shadowRoot.textContent`),
      'darklight',
    );
  });

  it('gives each level of one class its own scope', async () => {
    await open('/a/b');
    assert.deepEqual(
      await run(`all().filter((each) => each.localName === 'h2').map((each) => each.textContent)`),
      ['outer', 'inner'],
    );
  });

  it('is live afterwards: events, state, links, titles, head tags, Back and rollback', async () => {
    await open('/books/1');
    const first = await state();
    await click('#to-2');
    await shows('/books/2');
    assert.deepEqual(await run('[document.title, headTags()]'), ['Book 2', ['/books/2', 'About 2', 'Us']]);
    assert.deepEqual((await run('log.fetched')).sort(), ['author', 'book 2', 'reviews', 'reviews', 'stock']);
    await click('#home');
    await shows('/');
    assert.deepEqual(await run('[document.title, headTags()]'), ['Shop & Co', ['A shop', 'Us']]);
    await run('history.go(-2)');
    await shows('/books/1');
    assert.deepEqual(await state(), first);

    await run('log.closed.length = 0');
    await click('#to-broken');
    await until(`find('#trouble')`);
    assert.deepEqual(await run('[location.pathname, log.closed]'), ['/books/1', ['stock']]);
    await click('#add');
    await until(`find('#count').textContent === '1'`);
    assert.equal(await text('#last'), 'x');
    assert.deepEqual(await run('[errors, drawn[0].isConnected]'), [['undefined: secret'], true]);
  });

  it('shows the same scopes and instances in the inspector as after a start in the browser', async () => {
    async function inspect() {
      await state();
      await run(
        `document.querySelector('route-shell').append(Object.assign(document.createElement('scope-inspector'), { open: true }))`,
      );
      await until(`find('[role=treeitem]')`);
      return run(
        `all().filter((each) => each.role === 'treeitem').map((each) => each.textContent.replace(/\\s+/g, ' '))`,
      );
    }
    await open('/books/1', 'inspected');
    const hydrated = await inspect();
    assert.match(hydrated.join(), /books\/:id.*Stock/);
    await openUndrawn('/books/1', 'inspected');
    assert.deepEqual(hydrated, await inspect());
  });

  it('starts a navigator in the page, and keeps what the server drew around it', async () => {
    await open('/split');
    await until(`find('#pane').router?.current.url === '/a/b' && find('h2')`);
    assert.deepEqual([await lost(), await run('errors'), await text('#greeting')], [[], [], 'At /split']);
  });

  it('starts nested Routes in the page, and keeps what the server drew around them', async () => {
    await open('/guide/tea');
    await until(`find('h2')?.textContent === 'On tea'`);
    const links = ['/guide/milk', '/guide/tea'];
    const drawn = await (await fetch(await run('location.href'))).text();
    assert.deepEqual(drawn.match(/(?<=id="(milk|here)" href=")[^"]*/g), links);
    assert.deepEqual(await run(`['#milk', '#here'].map((id) => find(id).getAttribute('href'))`), links);
    assert.deepEqual([await lost(), await run('errors')], [[], []]);
    await run(`router.navigate('/guide/coffee')`);
    await until(`find('h2')?.textContent === 'On coffee'`);
  });

  it('keeps a query live', async () => {
    await open('/shelf');
    await click('#more');
    await until(`find('h1').textContent === '2 on the shelf'`);
    assert.deepEqual(await run('log.fetched'), []);
    await run('router.reload()');
    assert.deepEqual(await run('log.fetched'), ['shelf']);
  });

  it('keeps what was typed, chosen and scrolled before, and tells the app', async () => {
    await tab.goto(`${origin}/books/1#add`);
    await click('#gift');
    await (await handle('#size')).select('l');
    await click('#draft');
    await tab.keyboard.type('ac');
    await tab.keyboard.press('ArrowLeft');
    await run(`scrollTo(0, 60); find('#list').scrollTop = 30`);
    await start();
    assert.deepEqual(await run(`[scrollY, find('#list').scrollTop].map(Math.round)`), [60, 30]);
    await tab.keyboard.type('b');
    await until(`find('#echo').textContent === 'abc|true|l'`);
    assert.deepEqual(await run('[errors, log.fetched]'), [[], ['reviews']]);
  });

  it('corrects text and attributes that differ in the browser, without drawing afresh', async () => {
    await open('/clock');
    assert.equal(
      await run(`find('h1').cloneNode().outerHTML.replace(/ +/g, ' ')`),
      '<h1 class="on browser" data-live=""></h1>',
    );
    assert.equal(await text('h1'), 'browser');
    assert.deepEqual([await lost(), await run('errors')], [[], []]);
  });

  it('draws afresh only the element that does not fit, lets the user type on in it, and says why', async () => {
    await tab.goto(`${origin}/moody`);
    await (await handle('#kept')).type('hello');
    await start();
    assert.equal(await text('h1'), 'browser');
    assert.deepEqual(await lost(), ['h1', 'u', 'input', 'route-outlet', 'style', 'slot']);
    await tab.keyboard.type('!');
    assert.equal(await run(`find('#kept').value`), 'hello!');
    assert.equal(await run(`all().filter((each) => each.localName === 'h1').length`), 2);
    assert.match(
      (await run('errors')).join('\n'),
      /^hydration-mismatch: .*<route-moody-s\d> renders something else[^\n]*$/,
    );
  });

  const AFRESH: [string, RegExp, () => unknown, string?][] = [
    ['another build', /from build two, and this is one/, () => (handlerOptions = { build: 'two' })],
    [
      'a later format',
      /format 2/,
      () => (alter = (html) => html.replace('data-scopeway="1"', 'data-scopeway="2"')),
    ],
    ['damaged data', /cannot be read/, () => (alter = (html) => html.replace('data-scopeway="1">', '$&{'))],
    ['no data', /data is missing/, () => (alter = (html) => html.replace('data-scopeway="1"', ''))],
    [
      'another URL',
      /drawn for \/books\/9/,
      () => (alter = (html) => html.replace('"/books/1","Shop', '"/books/9","Shop')),
    ],
    ['elements defined first', /<book-page>.* too early/, () => {}, 'pages-first'],
  ];
  for (const [name, reason, arrange, script] of AFRESH) {
    it(`draws afresh, and says why, for ${name}`, async () => {
      await open('/books/1');
      const expected = await state();
      arrange();
      await tab.goto(`${origin}/books/1`);
      await (await handle('#draft')).type('abc');
      await start(script);
      const mismatches = (await run('errors')).filter((error) => !script || !error.startsWith('uncaught'));
      assert.equal(mismatches.length, 1, mismatches.join('\n'));
      assert.match(mismatches[0], reason);
      assert.ok((await lost()).includes('book-page'));
      assert.ok((await run('log.fetched')).includes('book 1'));
      await until(`find('#echo').textContent === 'abc|false|s'`);
      assert.deepEqual(JSON.parse(JSON.stringify(await state()).replace('abc|', '|')), expected);
    });
  }

  it('adopts the page although a bundler has run the library before scopeway/hydrate', async () => {
    await open('/frame', 'library-first');
    assert.deepEqual([await lost(), await run('errors')], [[], []]);
    assert.equal(await run('all().length'), await run('drawn.length'));
    await click('#to-1');
    await shows('/books/1');
    assert.equal(await text('h1'), 'Book 1 by Ann, 1970 a');
  });

  it('follows a guard that decides otherwise in the browser, and says so', async () => {
    await open('/members');
    assert.deepEqual(
      await run(
        `[location.pathname, all().filter((each) => each.localName === 'h1').map((each) => each.textContent)]`,
      ),
      ['/about', ['About']],
    );
    assert.match((await run('errors')).join(), /drawn for \/members, and the app is at \/about/);
  });

  it('follows the guard of a route with ssr: false without a word', async () => {
    await open('/vault');
    assert.deepEqual(await run('[location.pathname, errors]'), ['/about', []]);
    assert.deepEqual([await text('h1'), await text('#pending')], ['About', undefined]);
  });

  it('puts a route with ssr: false in the place of its pending view, inside the adopted layout', async () => {
    await tab.goto(`${origin}/private`);
    assert.equal(await text('#pending'), 'Wait');
    await start();
    assert.equal(await text('h1'), 'Private');
    assert.deepEqual(
      [await lost(), await run('[errors, log.fetched]')],
      [
        ['div', 'p'],
        [[], ['who']],
      ],
    );
  });

  it("tries again in place of the server's error view", async () => {
    await tab.goto(`${origin}/flaky`);
    assert.equal(await text('#trouble'), 'Internal Server Error');
    await start();
    assert.deepEqual(
      [await text('h1'), await text('#trouble'), await run('errors')],
      ['About', undefined, []],
    );

    await open('/broken');
    assert.deepEqual(
      await run(`all().filter((each) => each.id === 'trouble').map((each) => each.textContent)`),
      ['secret'],
    );
    assert.deepEqual(await run('errors'), ['undefined: secret']);
  });

  it('keeps text as text in data, the title, head tags and the URL', async () => {
    await tab.goto(`${origin}/hostile?q=${encodeURIComponent(app.HOSTILE)}`);
    const read = `[document.querySelector('title').textContent, document.querySelector('[name=description]').content, document.images.length + all().filter((each) => each.localName === 'img').length]`;
    assert.deepEqual(await run(read), [app.HOSTILE, app.HOSTILE, 0]);
    await start();
    assert.deepEqual(await run(read), [app.HOSTILE, app.HOSTILE, 0]);
    assert.deepEqual(
      await run(`[router.current.data.text, find('h1').textContent, find('h1').title]`),
      Array(3).fill(app.HOSTILE),
    );
    assert.deepEqual([await lost(), await run('[errors, log.fetched]')], [[], [[], []]]);
  });
});
