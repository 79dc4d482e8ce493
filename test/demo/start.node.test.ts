import assert from 'node:assert/strict';
import { it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { serveWithNpm } from './commands.js';
import { Shopper } from './shopper.js';

it('serves the demo with `npm start -- --port N`', async (test) => {
  // Vite searches for dependencies only when it has none cached.
  const { port, stop, output } = await serveWithNpm('start', '--force');
  test.after(stop);

  const browser = await puppeteer.launch(await launchOptions());
  test.after(() => browser.close());
  const shopper = await Shopper.arrive(browser, `http://localhost:${port}/`);
  await shopper.open('shop/books/dracula');
  await shopper.click('Add to cart');
  await shopper.sees('nav a', 'Cart 1');
  // The annotated module, whose routes the plugin serves.
  await shopper.click('Orders', 'nav a');
  await shopper.signIn('Test Reader');
  await shopper.sees('h1', 'No orders yet');
  assert.doesNotMatch(output(), /Failed|reloading/);
  assert.deepEqual(shopper.problems, []);
});

it('renders on the dev server with `npm start -- --mode server`', async (test) => {
  const { port, stop } = await serveWithNpm('start', '--mode', 'server');
  test.after(stop);
  const home = `http://localhost:${port}/`;
  assert.match(await (await fetch(`${home}shop/books/dracula`)).text(), /<title>Dracula · /);

  const browser = await puppeteer.launch(await launchOptions());
  test.after(() => browser.close());
  const shopper = await Shopper.arrive(browser, home);
  shopper.page.on(
    'console',
    (line) => line.text().includes('mismatch') && shopper.problems.push(line.text()),
  );
  await shopper.open('shop/books/dracula');
  await shopper.sees('li a > b', 'Frankenstein');
  await shopper.click('Add to cart');
  await shopper.sees('nav a', 'Cart 1');
  assert.deepEqual(shopper.problems, []);
});
