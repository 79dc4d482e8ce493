// Built handlers on workerd, which listens on loopback and can reach no network.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { buildShop } from '../../demo/server/build.mjs';
import { eventually } from '../demo/shopper.js';
import { root, run } from './support.js';

const WORKERS = ['app', 'shop'];

const serviceOf = (name: string) => `(name = "${name}", worker = (
  modules = [(name = "worker", esModule = embed "${name}.mjs")],
  compatibilityDate = "2025-05-05", compatibilityFlags = ["nodejs_compat"]))`;

const CONFIG = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [${WORKERS.map(serviceOf).join()}, (name = "internet", network = (allow = []))],
  sockets = [${WORKERS.map((name) => `(name = "${name}", address = "127.0.0.1:0", http = (), service = "${name}")`).join()}]);`;

describe('on workerd', () => {
  const folder = mkdtempSync(join(tmpdir(), 'scopeway-workerd-'));
  const ports = new Map<string, number>();
  let workerd: ChildProcess | undefined;
  let log = '';

  before(async () => {
    writeFileSync(join(folder, 'package.json'), '{}');
    run(folder, 'npm', 'install', 'workerd', '--ignore-scripts', '--no-audit', '--no-fund');
    // As docs/deployment.md says. Without the paths of tsconfig.json, the package's own name leads to dist/.
    const bundle = (name: string, entry: string) =>
      build({
        entryPoints: [entry],
        outfile: join(folder, `${name}.mjs`),
        bundle: true,
        format: 'esm',
        platform: 'node',
        conditions: ['production'],
        tsconfigRaw: '{}',
      });
    await bundle('app', join(root, 'test/package/fixtures/worker.js'));
    const { file } = await buildShop(folder);
    const entry = join(folder, 'entry.mjs');
    writeFileSync(
      entry,
      `import { handler } from ${JSON.stringify(file)}; export default { fetch: handler };`,
    );
    await bundle('shop', entry);

    writeFileSync(join(folder, 'config.capnp'), CONFIG);
    const binary = createRequire(entry)('workerd').default;
    workerd = spawn(binary, ['serve', 'config.capnp', '--control-fd=3'], {
      cwd: folder,
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    for (const stream of [workerd.stdout!, workerd.stderr!]) stream.on('data', (text) => (log += text));
    for await (const line of createInterface(workerd.stdio[3] as Readable)) {
      const { event, socket, port } = JSON.parse(line);
      if (event === 'listen' && ports.set(socket, port).size === WORKERS.length) return;
    }
    assert.fail(`workerd did not start:\n${log}`);
  });

  after(async () => {
    if (workerd?.kill('SIGKILL')) await once(workerd, 'exit');
    rmSync(folder, { recursive: true });
  });

  async function get(worker: string, path: string, init?: RequestInit) {
    const response = await fetch(`http://127.0.0.1:${ports.get(worker)}${path}`, {
      redirect: 'manual',
      ...init,
    });
    const body = await response.text();
    const heading = /<h1>(.*?)<\/h1>/s.exec(body.replace(/<!--.*?-->/gs, ''))?.[1];
    return { status: response.status, headers: response.headers, body, heading };
  }

  it('draws a page, with its title and data', async () => {
    const { status, heading, body } = await get('app', '/books/1');
    assert.deepEqual([status, heading], [200, 'Book 1']);
    assert.match(body, /<title>A book<\/title>.*1970-01-01/s);
  });

  it('redirects, and answers 404 and 405', async () => {
    const moved = await get('app', '/old');
    assert.deepEqual([moved.status, moved.headers.get('location')], [302, '/books/1']);
    const missing = await get('app', '/books/2');
    assert.deepEqual([missing.status, missing.heading], [404, 'No such book']);
    assert.equal((await get('app', '/nowhere')).status, 404);
    assert.equal((await get('app', '/books/1', { method: 'POST' })).status, 405);
  });

  it('keeps 100 requests apart that are open at once, and closes the scope of each', async () => {
    const users = Array.from({ length: 100 }, (_, index) => `user-${index}`);
    const pages = await Promise.all(
      users.map((user) => get('app', '/account?size=100', { headers: { 'x-user': user } })),
    );
    for (const [index, { status, headers, body, heading }] of pages.entries()) {
      assert.deepEqual(
        [status, heading, headers.get('cache-control')],
        [200, users[index], 'private, no-store'],
        log,
      );
      assert.deepEqual(body.match(/user-\d+/g), [users[index], users[index]]);
      assert.match(body, /href="\/books\/1"/);
    }
    const counts = async () => (await get('app', '/counts')).body;
    await eventually(counts, JSON.stringify({ opened: 100, closed: 100, mostAtOnce: 100 }));
  });

  it('serves the bookshop', async () => {
    const paths = [
      '/shop/books',
      '/shop/books/dracula',
      '/shop/books/moby-dick',
      '/shop',
      '/shop/books/none',
    ];
    const pages = await Promise.all(paths.map((path) => get('shop', path)));
    assert.deepEqual(
      pages.map(({ status, heading, headers }) => [status, heading ?? headers.get('location')]),
      [
        [200, 'On the shelf'],
        [200, 'Dracula'],
        [200, 'Moby-Dick'],
        [302, '/shop/books'],
        [404, 'This page is missing'],
      ],
    );
    assert.match((await get('shop', '/shop/search?q=bronte')).body, /2\u00a0books for “bronte”/);
  });

  it('has logged nothing', () => assert.equal(log, ''));
});
