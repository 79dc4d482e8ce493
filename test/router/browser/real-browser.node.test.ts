// What a test inside the page cannot do: reload, leave, and use a real mouse and keyboard.
// TEST_ENGINE=firefox runs it in Firefox.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, afterEach, before, beforeEach, describe, it } from 'node:test';
import { build } from 'esbuild';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { launchOptions } from '../../support/find-browser.mjs';

describe('in a real browser', () => {
  let script: string;
  let origin: string;
  let browser: Browser;
  let tab: Page;

  const server = createServer(({ url }, response) => {
    const isScript = url === '/app.js';
    const body = url!.endsWith('.html')
      ? '<body id="manual">'
      : '<script type="module" src="/app.js"></script>';
    response.writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' });
    response.end(isScript ? script : `<!doctype html><meta charset="utf-8">${body}`);
  });

  before(async () => {
    const entryPoints = ['test/router/browser/fixtures/app.ts'];
    const bundle = await build({ entryPoints, bundle: true, format: 'esm', target: 'es2022', write: false });
    script = bundle.outputFiles[0].text;
    await once(server.listen(0, '127.0.0.1'), 'listening');
    origin = `http://127.0.0.1:${(server.address() as any).port}`;
    browser = await puppeteer.launch({
      ...((await launchOptions(process.env.TEST_ENGINE)) as any),
      // As users have it.
      ignoreDefaultArgs: ['--disable-ipc-flooding-protection'],
    });
  });
  after(async () => {
    await browser?.close();
    server.close();
  });
  beforeEach(async () => {
    tab = await browser.newPage();
    tab.setDefaultTimeout(60_000);
  });
  afterEach(() => tab.close());

  // Code for the page is given as text, since the compiler adds helpers to functions that the page does not have.
  const run = (code: string) => tab.evaluate(code);
  const until = (condition: string) => tab.waitForFunction(condition, { polling: 50 });
  const click = async (id: string) => ((await tab.evaluateHandle(`find('${id}')`)) as any).click();
  const positions = () => run(`[scrollY, find('list').scrollTop].map(Math.round)`);
  async function shows(url: string) {
    await until(`window.router?.current.url === '${url}' && !window.isOld`);
    await run('router.settled()');
  }
  async function open(address: string, url: string) {
    await tab.goto(origin + address);
    await shows(url);
  }
  async function reload(url: string) {
    await run('window.isOld = true; setTimeout(() => location.reload())');
    await shows(url);
  }

  for (const start of ['/app', '/hash']) {
    it(`keeps every entry's scroll positions and state across a reload of ${start}`, async () => {
      await open(start, '/');
      await run(`scrollTo(0, 700); find('list').scrollTop = 70; router.navigate('/other', { state: [1] })`);
      await run(`scrollTo(0, 1200); find('list').scrollTop = 120`);
      await reload('/other');
      assert.deepEqual([await positions(), await run('router.current.state')], [[1200, 120], [1]]);
      await run('history.back()');
      await shows('/');
      assert.deepEqual(await positions(), [700, 70]);
    });
  }

  it('pops a page that was pushed before a reload', async () => {
    await open('/app', '/');
    await run(`void router.push('/other')`);
    await shows('/other');
    await reload('/other');
    await run('void router.pop()');
    await shows('/');
    assert.equal(await run('location.pathname'), '/app');
  });

  it('follows a click without loading the document again', async () => {
    await open('/app', '/');
    await run('window.isSame = true');
    await tab.click('#to-other');
    await shows('/other');
    assert.deepEqual(await run('[location.pathname, document.title, isSame]'), ['/app/other', 'Other', true]);
    await click('jump');
    await shows('/other#end');
    assert.deepEqual(await run(`[Math.abs(find('end').getBoundingClientRect().top) < 1, focused()]`), [
      true,
      'end',
    ]);
  });

  for (const link of ['manual', 'deep-manual']) {
    it(`lets the browser load the ${link}, which no route matches, and is as it was on return`, async () => {
      await open('/app', '/');
      await run(`scrollTo(0, 5); find('list').scrollTop = 70`);
      await click(link);
      await until(`document.body?.id === 'manual'`);
      await run('setTimeout(() => history.back())');
      await shows('/');
      assert.deepEqual(await positions(), [5, 70]);
    });
  }

  it('has Tab go on into the new page, out of it, and into it again', async () => {
    await open('/app', '/');
    await tab.focus('#to-other');
    await tab.keyboard.press('Enter');
    await shows('/other');
    const visited: unknown[] = [];
    for (const [count, isBack] of [
      [8, false],
      [8, true],
      [1, false],
    ] as const) {
      if (isBack) await tab.keyboard.down('Shift');
      for (let step = 0; step < count; step++) {
        await tab.keyboard.press('Tab');
        visited.push(await run('focused()'));
      }
      if (isBack) await tab.keyboard.up('Shift');
    }
    const page = ['first', 'one', 'two', 'jump', 'manual', 'deep-manual', 'last'];
    assert.deepEqual(visited, [...page, 'footer', ...page.toReversed(), 'menu', 'first']);
  });

  it('preloads as the mouse and the focus move within one shadow root', async () => {
    await open('/app', '/');
    await click('first');
    await run('void preload()');
    await ((await tab.evaluateHandle(`find('two')`)) as any).hover();
    await until('fetched.length === 1');
    await tab.keyboard.press('Tab');
    await until('fetched.length === 2');
    assert.deepEqual(await run('fetched'), ['two', 'one']);
  });

  it('asks before a reload only while there is unsaved work', async () => {
    const asked: string[] = [];
    const dismissed = new Promise((resolve) =>
      tab.on('dialog', (dialog) => (asked.push(dialog.type()), resolve(dialog.dismiss()))),
    );
    await open('/app/form', '/form');
    await click('first');
    await reload('/form');
    assert.deepEqual(asked, []);
    await click('first');
    await tab.keyboard.type('draft');
    await run('setTimeout(() => location.reload())');
    await dismissed;
    assert.deepEqual([asked, await run(`find('first').value`)], [['beforeunload'], 'draft']);
  });

  it('brings the address up to date after more navigations than the browser allows', async () => {
    await open('/app', '/');
    await run(`(async () => { for (let n = 1; n <= 1100; n++) await router.navigate('?n=' + n); })()`);
    assert.equal(await run('router.current.url'), '/?n=1100');
    await until(`location.search === '?n=1100'`);
  });
});
