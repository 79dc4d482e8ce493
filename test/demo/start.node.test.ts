import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { it } from 'node:test';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { Shopper, eventually } from './shopper.js';
import { inRepository } from './site.js';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, 'localhost'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

it('serves the demo with `npm start -- --port N`', async (test) => {
  const port = await freePort();
  const isWindows = process.platform === 'win32';
  // In a process group of its own, so that Vite ends with npm.
  const npm = spawn('npm', ['start', '--', '--port', String(port)], {
    cwd: inRepository(''),
    env: { ...process.env, NO_COLOR: '1' },
    detached: !isWindows,
    shell: isWindows,
  });
  test.after(() => {
    if (npm.exitCode !== null) return;
    if (isWindows) execFileSync('taskkill', ['/pid', String(npm.pid), '/t', '/f']);
    else process.kill(-npm.pid!);
  });
  let output = '';
  for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (text) => (output += text));
  await eventually(() => output, new RegExp(`http://localhost:${port}/`), 'output');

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
  assert.deepEqual(shopper.problems, []);
});
