// The bookshop as `npm run start:server` serves it and `npm run prerender` writes it. TEST_ENGINE=firefox runs it in Firefox.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type TestContext, after, before, describe, it } from 'node:test';
import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { runWithNpm, serveWithNpm } from './commands.js';
import { type WatchedSite, hostOf, passTo, watched } from './rendered-site.js';
import { DESKTOP, Shopper, eventually } from './shopper.js';
import { BASE, POLICY } from './site.js';

const isFirefox = process.env.TEST_ENGINE === 'firefox';
const folder = mkdtempSync(join(tmpdir(), 'scopeway-shop-'));
let server: Awaited<ReturnType<typeof serveWithNpm>>;
let served: WatchedSite;
let prerendered: WatchedSite;
let browser: Browser;

const launch = async (prefs = {}) =>
  puppeteer.launch({
    ...((await launchOptions(process.env.TEST_ENGINE)) as object),
    extraPrefsFirefox: { 'ui.prefersReducedMotion': 1, ...prefs },
  });

before(async () => {
  server = await serveWithNpm('start:server', '--base', BASE, '--outDir', join(folder, 'served'));
  served = await watched(passTo(server.port));
  runWithNpm('prerender', '--base', BASE, '--outDir', folder);
  prerendered = await watched(hostOf(join(folder, 'static')));
  browser = await launch();
});

after(async () => {
  await browser?.close();
  served?.close();
  prerendered?.close();
  server?.stop();
  rmSync(folder, { recursive: true });
});

/** Every element of the page, as an expression. */
const ALL = `(function below(root) {
  return [...root.querySelectorAll('*')].flatMap((each) => [each, ...(each.shadowRoot ? below(each.shadowRoot) : [])]);
})(document.body)`;

/** Whatever the app logs counts as a problem. They are kept in the tab, where they outlast a reload in both browsers. */
const RECORDER = `{
  const note = (text) => sessionStorage.setItem('problems', (sessionStorage.getItem('problems') ?? '') + text + '\\n');
  console.warn = console.error = (error) => note('logged: ' + error?.code + ' ' + error);
  addEventListener('securitypolicyviolation', (event) => note('violation: ' + event.violatedDirective));
}`;

async function arrive(test: TestContext, site: WatchedSite) {
  const shopper = await Shopper.arrive(browser, site.url);
  test.after(() => shopper.leave());
  await shopper.page.evaluateOnNewDocument(RECORDER);
  return shopper;
}

const problemsOf = async (shopper: Shopper): Promise<string> =>
  (await shopper.read(`sessionStorage.getItem('problems') ?? ''`)) + shopper.problems.join('\n');

const isLive = (shopper: Shopper) =>
  eventually(() => shopper.read(`!!document.querySelector('scope-inspector')`), true, 'hydrated');

/** Opens a page, and runs `meanwhile` when it is on show and its script has not come. */
async function openSlowly(
  shopper: Shopper,
  site: WatchedSite,
  path: string,
  meanwhile: () => Promise<unknown>,
) {
  await shopper.page.setCacheEnabled(false);
  // The entry only: its chunks would take up all the connections that a browser allows.
  const release = site.hold(/^assets\/document-.*\.js$/);
  try {
    await shopper.read(`void location.assign(${JSON.stringify(site.url + path)})`);
    const isShown = `probe.visible('footer').length > 0 && document.styleSheets.length > 0 && !probe.router`;
    await eventually(() => shopper.read(isShown), true, 'drawn');
    assert.equal(await shopper.read(`!!customElements.get('route-shell')`), false);
    await meanwhile();
  } finally {
    release();
  }
  await isLive(shopper);
}

async function expectAdopted(test: TestContext, site: WatchedSite, path: string, heading: RegExp) {
  const shopper = await arrive(test, site);
  const boxes = `drawn.filter((each) => !each.matches('.progress')).map((each) => each.localName + JSON.stringify(each.getBoundingClientRect()))`;
  let drawnBoxes: string[] = [];
  site.requests.length = 0;
  // What is deferred takes the place of its placeholder, when it comes.
  const releaseData = site.hold(/^data\//);
  test.after(releaseData);
  await openSlowly(shopper, site, path, async () => {
    await shopper.sees('h1', heading);
    drawnBoxes = await shopper.read(`window.drawn = ${ALL}; ${boxes}`);
  });

  assert.ok(drawnBoxes.length > 50);
  assert.deepEqual(
    await shopper.read(`drawn.filter((each) => !each.isConnected).map((each) => each.localName)`),
    [],
  );
  assert.deepEqual(
    await shopper.read(`${ALL}.filter((each) => each.hasAttribute('defer-hydration')).length`),
    0,
  );
  assert.deepEqual(await shopper.read(boxes), drawnBoxes);
  releaseData();
  // Only a book's page has something deferred, which the server has not loaded.
  const isBook = path.includes('dracula');
  if (isBook) {
    await shopper.sees('li a > b', 'Frankenstein');
    const footer = (all: string[]) => all.find((each) => each.startsWith('footer'));
    assert.equal(footer(await shopper.read(boxes)), footer(drawnBoxes));
  }
  const fetched = site.requests.filter((each) => each.startsWith('data/'));
  assert.deepEqual(fetched, isBook ? ['data/catalogue.json'] : []);
  assert.equal(await problemsOf(shopper), '');
}

/** From a book's page to the order's, without loading another document. */
async function expectPurchase(shopper: Shopper, site: WatchedSite) {
  await shopper.open('shop/books/dracula');
  await isLive(shopper);
  site.requests.length = 0;
  await shopper.click('Add to cart');
  await shopper.click('1 in your cart');
  await shopper.click('Check out');
  await shopper.signIn('Test Reader');
  await shopper.fillInAddress();
  await shopper.click('Continue');
  await shopper.click('Place order');
  await shopper.sees('p', /Your order is in/);
  assert.deepEqual(
    site.requests.filter((path) => !/^(assets|data)\/|^favicon/.test(path)),
    [],
  );

  await shopper.page.reload();
  await isLive(shopper);
  await shopper.sees('h1', /^Order \w+$/);
  assert.equal(await problemsOf(shopper), '');
}

const PAGES = [
  ['', /Old books/],
  ['shop/books', /On the shelf/],
  ['shop/books/dracula', /Dracula/],
  ['shop/search', /Find a book/],
] as const;

describe('the server', () => {
  const get = (path: string) => fetch(served.url + path, { redirect: 'manual' });

  it('answers with the status of each page', async () => {
    const statuses = {
      'shop/books/dracula': 200,
      'shop/orders/1': 200,
      admin: 200,
      shop: 302,
      'shop/books/no-such-book': 404,
      'no/such/page': 404,
      'assets/gone.js': 404,
      'data/catalogue.json': 200,
    };
    for (const [path, status] of Object.entries(statuses))
      assert.equal((await get(path)).status, status, path);
    assert.equal((await get('shop')).headers.get('location'), `${BASE}shop/books`);
    assert.doesNotMatch(server.output(), /error/i);
  });

  it('sends the strict policy, with a new nonce each time', async () => {
    const policyOf = async () => (await get('')).headers.get('content-security-policy')!;
    const policy = await policyOf();
    assert.equal(policy.replace(/ style-src 'self' 'nonce-[\w-]+';/, ''), POLICY);
    assert.notEqual(await policyOf(), policy);
  });
});

describe('with script turned off', () => {
  let bare: Browser;
  let page: Page;
  before(async () => {
    bare = isFirefox ? await launch({ 'javascript.enabled': false }) : browser;
    page = await bare.newPage();
    await page.setViewport(DESKTOP);
    if (!isFirefox) await page.setJavaScriptEnabled(false);
  });
  after(() => (isFirefox ? bare : page)?.close());

  const visible = (selector: string) =>
    `${ALL}.filter((each) => each.matches('${selector}') && each.checkVisibility())`;
  const texts = (selector: string) =>
    page.evaluate(`${visible(selector)}.map((each) => each.innerText).join('|')`);
  const sees = (selector: string, text: RegExp) => eventually(() => texts(selector), text, selector);
  async function click(selector: string, text = '') {
    await eventually(() => page.evaluate('document.readyState'), 'complete');
    const [x, y] = (await page.evaluate(`{
      const element = ${visible(selector)}.find((each) => each.innerText.includes('${text}'));
      element.scrollIntoView({ block: 'center' });
      const { x, y, width, height } = element.getBoundingClientRect();
      [x + width / 2, y + height / 2];
    }`)) as [number, number];
    await page.mouse.click(x, y);
  }

  for (const [name, site] of [
    ['served', () => served],
    ['prerendered', () => prerendered],
  ] as const) {
    it(`leads by links from the home page to a book, ${name}`, async () => {
      await page.goto(site().url);
      await click('header a', 'Shop');
      await sees('h1', /^On the shelf$/);
      await click('li a', 'Dracula');
      await sees('h1', /^Dracula$/);
      await sees('a[aria-current]', /Books/);
      assert.equal(await page.title(), 'Dracula · Dogear Books');
      const descriptions = `[...document.querySelectorAll('meta[name=description]')].map((each) => each.content).join('|')`;
      assert.match((await page.evaluate(descriptions)) as string, /^Dracula by Bram Stoker[^|]*$/);
      await click('nav a', 'Cart');
      await sees('p', /they need JavaScript/);
      assert.equal(
        await page.evaluate(`document.querySelectorAll(':defined[defer-hydration], scope-inspector').length`),
        0,
      );
    });
  }

  it('filters by genre, and searches with the form', async () => {
    await page.goto(`${served.url}shop/books`);
    await click('nav a', 'Mystery');
    await sees('li a > b', /^The Hound of the Baskervilles\|The Woman in White$/);
    await click('nav a', 'Search');
    await sees('h1', /^Find a book$/);
    await click('input[name=q]');
    await page.keyboard.type('bronte');
    await page.keyboard.press('Enter');
    await sees('li a > b', /^Jane Eyre\|Wuthering Heights$/);
    assert.equal(await page.evaluate(`${visible('input[name=q]')}[0].value`), 'bronte');
  });
});

describe('a page from the server', () => {
  const withQueries = [
    ['shop/books?genre=Mystery', /Mystery/],
    ['shop/search?q=bronte', /Find a book/],
    ['no/such/page', /This page is missing/],
  ] as const;
  for (const [path, heading] of [...PAGES, ...withQueries]) {
    it(`is adopted as it is at /${path}`, (test) => expectAdopted(test, served, path, heading));
  }

  it('searches for what was typed before its script came', async (test) => {
    const shopper = await arrive(test, served);
    await openSlowly(shopper, served, 'shop/search', () => shopper.type('Title, author or genre', 'jane'));
    await shopper.sees('p', '2 books for “jane”');
    await shopper.page.keyboard.type(' austen');
    await shopper.isAt('shop/search?q=jane+austen');
    assert.equal(await problemsOf(shopper), '');
  });

  it('is under a policy that refuses a style without the nonce', async (test) => {
    const shopper = await arrive(test, served);
    await shopper.open();
    await shopper.read(
      `document.head.append(Object.assign(document.createElement('style'), { textContent: 'p {}' }))`,
    );
    await eventually(() => problemsOf(shopper), /^violation: style-src/);
  });

  it('keeps its head tags current', async (test) => {
    const shopper = await arrive(test, served);
    const tags = () =>
      shopper.read(
        `[...document.querySelectorAll('[name=description], [property="og:title"]')].map((each) => each.content).sort().join('|')`,
      );
    await shopper.open('shop/books/dracula');
    await shopper.click('Frankenstein');
    await eventually(tags, /^Frankenstein\|Frankenstein by Mary Shelley[^|]*$/);
    await shopper.click('Dogear');
    await eventually(tags, /^A small bookshop[^|]*$/);
  });

  it('sells a book', async (test) => expectPurchase(await arrive(test, served), served));

  it('sends a guest from a page that it left to the browser to the sign-in', async (test) => {
    const shopper = await arrive(test, served);
    await shopper.open('admin');
    await shopper.signIn('Test Clerk', { isStaff: true });
    await shopper.sees('h1', 'Back office');
    assert.equal(await problemsOf(shopper), '');
  });

  it("becomes a signed-in shopper's, though it was drawn for a guest", async (test) => {
    const shopper = await arrive(test, served);
    await shopper.open('shop/sign-in');
    await shopper.signIn('Test Reader');
    await shopper.addToCart('Dracula');
    await shopper.isAt('shop/books/dracula');
    await shopper.sees('li a > b', 'Frankenstein');
    served.requests.length = 0;
    await openSlowly(shopper, served, 'shop/books/dracula', async () => {
      await shopper.sees('a', 'Sign in');
      await shopper.read(`void (window.drawn = ${ALL}.filter((each) => !each.closest('.needs-script')))`);
    });
    await shopper.sees('span', 'Test Reader');
    await shopper.sees('nav a', 'Cart 1');
    await shopper.sees('a', '1 in your cart');
    assert.deepEqual(
      await shopper.read(`drawn.filter((each) => !each.isConnected).map((each) => each.localName)`),
      [],
    );
    assert.ok(!served.requests.includes('data/books/dracula.json'));
    await shopper.hasScopes('session', 'frame', '/shop', 'books tab', '/shop/books/:id');
    assert.equal(await problemsOf(shopper), '');
  });
});

describe('a prerendered page', () => {
  for (const [path, heading] of PAGES) {
    it(`is adopted as it is at /${path}`, (test) => expectAdopted(test, prerendered, path, heading));
  }

  it('sells a book', async (test) => expectPurchase(await arrive(test, prerendered), prerendered));

  it('is drawn afresh for a query, which its file knows nothing of, and says so', async (test) => {
    const shopper = await arrive(test, prerendered);
    await shopper.open('shop/search?q=dracula');
    await shopper.sees('p', '1 book for “dracula”');
    assert.match(await problemsOf(shopper), /^logged: hydration-mismatch .*\n$/);
  });
});
