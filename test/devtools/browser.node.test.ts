import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, it } from 'node:test';
import { serveShop } from './serve-shop.js';

let server: Awaited<ReturnType<typeof serveShop>>;
before(async () => (server = await serveShop()));
after(() => server.close());

// Expressions are strings, and no handle is taken: a handle would itself keep its object alive.
const inPanel = (selector: string) => `[...shop.inspector.shadowRoot.querySelectorAll('${selector}')]`;
const click = (page, selector: string, start: string) =>
  until(
    page,
    `${inPanel(selector)}.find((each) => each.textContent.trim().startsWith('${start}'))?.dispatchEvent(new Event('click'))`,
  );

/** Collects garbage until an expression is true. */
async function until(page, expression: string) {
  for (let tries = 200; !(await page.evaluate(expression)); tries--) {
    assert.ok(tries, `Never true: ${expression}`);
    await page.evaluate(
      `gc({ type: 'major', execution: 'async' }).then(() => new Promise(requestAnimationFrame))`,
    );
  }
}

it('keeps no page, scope or instance alive, whichever was selected in whichever view', async () => {
  const { page } = await server.open();
  const visits = [
    ['Scopes', '.line', 'book'],
    ['Scopes', '.line', 'Ticker'],
    ['Graph', '.node', 'BookModel'],
    ['Timeline', '[role=option]', '/shop'],
  ];
  for (const [index, [tab, selector, start]] of visits.entries()) {
    await page.evaluate(`shop.router.navigate('/shop/books/${index}')`);
    await click(page, '[role=tab]', 'Scopes');
    await until(page, `shop.inspector.shadowRoot.textContent.includes('/shop/books/${index}')`);
    await click(page, '[role=tab]', tab);
    await click(page, selector, start);
    await page.evaluate(`shop.router.navigate('/')`);
    await until(page, `shop.refs.length === ${6 * (index + 1)} && shop.refs.every((ref) => !ref.deref())`);
  }
  await until(page, `!shop.inspector.snapshot().leaks.reachable.length`);
});

it('lets a disposed router go, and itself once removed', async () => {
  const { page } = await server.open();
  await page.evaluate(`shop.openAndCloseAnother()`);
  await until(page, `shop.refs.length === 3 && shop.refs.every((ref) => !ref.deref())`);
});

it('shows a leaked cubit, and only that, as surviving a collection until it is let go', async () => {
  const { page } = await server.open();
  await page.evaluate('shop.tour()');
  await click(page, '[role=tab]', 'Leaks');
  const rows = `${inPanel('.finding-group:first-child li')}.map((row) => row.innerText.replace(/\\s+/g, ' ')).join('|')`;
  await until(page, `/^Ticker instance .shop.leaky [^|]* survived a collection$/.test(${rows})`);
  await page.evaluate('shop.inspector.open = false');
  await until(page, `${inPanel('.badge')}[0]?.textContent.includes('1 leaked')`);
  await page.evaluate('shop.leaked.length = 0');
  await until(page, `!${inPanel('.badge')}[0].textContent.includes('leaked')`);
});

it('works under a strict Content-Security-Policy with Trusted Types', async () => {
  const { page, complaints } = await server.open();
  await page.evaluate('shop.tour()');
  await click(page, '.line', 'book');
  assert.equal(await page.evaluate(`${inPanel('.panel')}[0].offsetHeight`), 360);
  assert.ok(await page.evaluate(`${inPanel('.outline')}[0].offsetHeight > 20`));
  for (const tab of ['Timeline', 'Graph', 'Leaks']) await click(page, '[role=tab]', tab);
  assert.deepEqual(complaints, []);
  // The policy is in force.
  await assert.rejects(page.evaluate(`document.body.innerHTML = ''`), /TrustedHTML/);
});

it('is resized by dragging, and used with real keys', async () => {
  const { page } = await server.open();
  await page.mouse.move(600, 339);
  await page.mouse.down();
  await page.mouse.move(600, 200);
  await page.mouse.up();
  await page.mouse.move(600, 100);
  assert.equal(await page.evaluate(`${inPanel('.panel')}[0].offsetHeight`), 500);

  await page.keyboard.press('Escape');
  assert.equal(await page.evaluate('shop.inspector.open'), false);
  for (const key of ['Alt', 'Shift', 'KeyS'] as const) await page.keyboard.down(key);
  for (const key of ['Alt', 'Shift', 'KeyS'] as const) await page.keyboard.up(key);
  const stops = [];
  for (let count = 0; count < 8; count++) {
    await page.keyboard.press('Tab');
    stops.push(await page.evaluate('shop.inspector.shadowRoot.activeElement.ariaLabel'));
  }
  assert.deepEqual(stops, [
    'Filter',
    'Export as JSON',
    'Switch to the light theme',
    'Dock at the right',
    'Close the inspector',
    'Scopes and their bindings',
    'Details',
    'Resize the inspector',
  ]);
});

it("follows the system's colour scheme, and fits a phone", async () => {
  const { page } = await server.open();
  await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }]);
  assert.equal(
    await page.evaluate(`getComputedStyle(${inPanel('.panel')}[0]).backgroundColor`),
    'rgb(22, 24, 29)',
  );
  await page.evaluate(`shop.inspector.dock = 'right'`);
  await page.setViewport({ width: 320, height: 600 });
  await until(page, `${inPanel('.panel')}[0].offsetWidth === 320`);
  assert.ok(
    await page.evaluate(
      `${inPanel('.toolbar button')}.every((each) => each.getBoundingClientRect().right <= 320)`,
    ),
  );
});

it('exports every field that release 0.1.0 did, with the same meaning', async () => {
  const released = JSON.parse(readFileSync('test/devtools/fixtures/export-0.1.0.json', 'utf8'));
  const { page } = await server.open();
  await page.evaluate('shop.tour()');
  const exported: any = await page.evaluate('shop.inspector.snapshot()');
  // These differ from run to run, and what has been collected or was slow depends on the machine.
  const varies = /^(id|parent|node|time|start|end|reachable|slowDisposers)$/;
  const inShapeOf = (old, now, key = '') => {
    if (varies.test(key)) return typeof now === typeof old ? old : now;
    if (Array.isArray(now)) return now.map((each, index) => inShapeOf(old[index], each));
    if (typeof old !== 'object') return now;
    return Object.fromEntries(Object.keys(old).map((key) => [key, inShapeOf(old[key], now[key], key)]));
  };
  assert.deepEqual(inShapeOf(released, exported), released);
});
