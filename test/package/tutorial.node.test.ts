// Follows docs/tutorial.md: writes its files, runs its commands, and does in a browser what each step says to try.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, before, it } from 'node:test';
import { stripVTControlCharacters } from 'node:util';
import { Shopper, eventually } from '../demo/shopper.js';
import { launchChromium } from '../support/run-in-browser.mjs';
import { read, root, run } from './support.js';

const page = read('docs/tutorial.md');
const steps = page.split(/^## /m).filter((section) => /^\d+\. /.test(section));
const [tarball, taughtVersion] = /scopeway-([\d.]+)\.tgz/.exec(page)!;
const { scripts: _scripts, ...manifest } = JSON.parse(read('package.json'));
const scratch = mkdtempSync(join(tmpdir(), 'scopeway-tutorial-'));
const servers: ChildProcess[] = [];
let folder = scratch;
let devServer: string;
let output = '';
let browser;

process.env.npm_config_audit = process.env.npm_config_fund = 'false';
process.env.npm_config_prefer_offline = 'true';

before(async () => {
  browser = await launchChromium();
  // From a copy without scripts, because packing builds dist/ anew and the other tests are reading it.
  const copy = join(scratch, 'package');
  for (const path of manifest.files) cpSync(join(root, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify(manifest));
  renameSync(join(copy, run(copy, 'npm', 'pack', '--silent').trim()), join(scratch, tarball));
});

after(async () => {
  await browser?.close();
  for (const server of servers.filter(({ exitCode }) => exitCode === null)) {
    server.kill();
    await once(server, 'exit');
  }
  rmSync(scratch, { recursive: true, maxRetries: 5 });
});

/** Starts the app's Vite, not through npx so that it can be stopped, and gives the address that it prints. */
async function serve(...args: string[]) {
  const server = spawn(process.execPath, ['node_modules/vite/bin/vite.js', ...args], { cwd: folder });
  servers.push(server);
  let printed = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (data) => (printed += data));
  const address = /http:\/\/localhost:\d+\//;
  await eventually(() => stripVTControlCharacters(printed), address, 'Vite');
  return address.exec(stripVTControlCharacters(printed))![0];
}

async function follow(step: string) {
  for (const [, language, code] of step.matchAll(/^```(\w+)\n(.*?)^```$/gms)) {
    if (language !== 'sh') {
      const path = join(folder, /^(?:\/\/|<!--) (\S+)/.exec(code!)![1]!);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, code!);
      continue;
    }
    for (const line of code!.trim().split('\n')) {
      const [command, ...args] = line.split(' ') as [string, ...string[]];
      if (command === 'cd') folder = join(folder, args[0]!);
      else if (line === 'npx vite') devServer = await serve();
      else output += stripVTControlCharacters(run(folder, command, ...args));
    }
  }
}

async function visit(address: string, act: (user: Shopper) => Promise<void>) {
  const user = await Shopper.arrive(browser, address);
  try {
    await user.open();
    await act(user);
    assert.deepEqual(user.problems, []);
  } finally {
    await user.leave();
  }
}

/** Vite reloads the page when it meets a package that it has not bundled yet. */
async function warmUp() {
  const user = await Shopper.arrive(browser, devServer);
  await user.open();
  await user.sees('h1', 'Welcome');
  await user.leave();
}

async function takeEmmaAsMember(user: Shopper) {
  for (const text of ['Go in', 'Get a card', 'Take Emma', 'Bag']) await user.click(text);
  await user.sees('p', 'Emma');
}

const TRY: Record<string, (user: Shopper) => Promise<void>> = {
  async '2. Show a page'(user) {
    await user.click('Go in');
    await user.sees('h1', 'Library');
    await user.back();
    await user.sees('h1', 'Welcome');
  },

  async '3. Add a module with a cubit'(user) {
    for (const text of ['Go in', 'Take Emma']) await user.click(text);
    await user.sees('button:disabled', 'Take Emma');
    await user.type('Search', 'dra');
    await user.click('Bag');
    await user.sees('p', 'Emma');
    await user.click('Books');
    await user.sees('button', 'Take Middlemarch');
    for (const text of ['Leave', 'Go in', 'Bag']) await user.click(text);
    await user.sees('p', 'Nothing yet');
  },

  async '4. Turn the pages into tabs'(user) {
    await user.click('Go in');
    await user.type('Search', 'dra');
    await user.click('Bag');
    await user.sees('a[aria-current]', 'Bag');
    await user.click('Books');
    await eventually(() => user.texts('button'), ['Take Dracula']);
  },

  async '5. Guard the module'(user) {
    await takeEmmaAsMember(user);
    await user.open('library/bag');
    await user.isAt('join');
    await user.hasScopes('/join');
  },

  async '6. Look inside'(user) {
    await takeEmmaAsMember(user);
    await user.click('', '[part~=badge]');
    for (const line of [/Card/, /Bag.*Emma/, /\/library\/books.*parked/])
      await user.sees('[role=treeitem]', line);
    await user.click('Leave');
    await eventually(async () => /library/.test((await user.texts('[role=treeitem]')).join()), false);
  },
};

it('installs no version older than this one', () => {
  assert.ok(taughtVersion!.localeCompare(manifest.version, 'en', { numeric: true }) >= 0);
});

for (const step of steps) {
  const title = step.split('\n', 1)[0]!;
  it(title, async () => {
    await follow(step);
    assert.equal(step.includes('**Try it.**'), title in TRY);
    if (!TRY[title]) return;
    // Also gives the dev server the time to notice the new files.
    run(folder, process.execPath, 'node_modules/typescript/bin/tsc');
    await warmUp();
    await visit(devServer, TRY[title]);
  });
}

it('ends with passing tests, and a build that works and has no inspector', async () => {
  assert.match(output, /Tests +2 passed \(2\)/);
  await visit(await serve('preview'), takeEmmaAsMember);
  const assets = join(folder, 'dist/assets');
  const built = readdirSync(assets).map((name) => readFileSync(join(assets, name), 'utf8'));
  assert.doesNotMatch(built.join(), /leak-delay/);
});
