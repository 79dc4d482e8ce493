import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type TestContext, after, before, it } from 'node:test';
import puppeteer, { type Browser } from 'puppeteer-core';
import { Shopper as Visitor, eventually } from '../demo/shopper.js';
import { inRepository } from '../demo/site.js';
import { launchOptions } from '../support/find-browser.mjs';
import { serve } from './site.js';

const ADDRESS = /http:\/\/127\.0\.0\.1:\d+\//;
let browser: Browser;

before(async () => void (browser = await puppeteer.launch(await launchOptions())));
after(() => browser?.close());

/** Runs `npm run conduit` on the first free port, and opens the address that it prints. */
async function start(test: TestContext, backend: string) {
  const isWindows = process.platform === 'win32';
  // In a process group of its own, so that Vite ends with npm.
  const npm = spawn('npm', ['run', 'conduit', '--', '--host', '127.0.0.1', '--port', '24173'], {
    cwd: inRepository(''),
    env: { ...process.env, NO_COLOR: '1', CONDUIT_API: backend },
    detached: !isWindows,
    shell: isWindows,
  });
  test.after(async () => {
    if (npm.exitCode !== null) return;
    const exit = once(npm, 'exit');
    if (isWindows) execFileSync('taskkill', ['/pid', String(npm.pid), '/t', '/f']);
    else process.kill(-npm.pid!);
    await exit;
  });
  let output = '';
  for (const stream of [npm.stdout, npm.stderr]) stream.on('data', (text) => (output += text));
  await eventually(() => output, ADDRESS, 'output');
  const visitor = await Visitor.arrive(browser, ADDRESS.exec(output)![0]);
  test.after(() => visitor.leave());
  await visitor.open();
  return { visitor, output };
}

it('starts on the sample API, and says how to sign in', async (test) => {
  const { visitor, output } = await start(test, '');
  await visitor.click('How this app is put together', 'a');
  await visitor.sees('.article-content h2', 'What lives where');
  assert.match(output, /sample-baker@example\.com/);
});

it('uses the backend in CONDUIT_API instead', async (test) => {
  const backend = await serve();
  test.after(() => backend.close());
  await backend.publish({ title: 'Only on that backend' });
  const { visitor, output } = await start(test, `${backend.url}api/`);
  await visitor.sees('h1', 'Only on that backend');
  assert.doesNotMatch(output, /Sample API/);
});
