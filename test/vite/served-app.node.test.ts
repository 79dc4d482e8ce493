import assert from 'node:assert/strict';
import { mkdirSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type TestContext, describe, it } from 'node:test';
import { type InlineConfig, createServer, mergeConfig } from 'vite';
import { IMPORTS, PAGE, appWith, configFor, repository, write } from './support.js';

const MAIN = `import { createRouter } from 'scopeway'; import { bindings, routes } from 'virtual:scopeway';
  createRouter({ routes, bindings });`;
const API = `${IMPORTS} @lazySingleton() export class Api {}`;
const HOME = `${IMPORTS} import { Api } from './api.js'; @page({ path: '/' }) export class Home { api = inject(Api); }`;
const APP = { 'src/main.ts': MAIN, 'src/api.ts': API, 'src/home.ts': HOME };
const BROKEN = `${IMPORTS} class Cart {} createRouter({ routes: [{ path: '/x', onInit: () => inject(Cart) }] });`;
const ADMIN = '<!doctype html><script type="module" src="./main.ts"></script>';

/** A dev server whose watcher's events the test sends, so that their order is certain. */
async function serve(t: TestContext, root: string, more: InlineConfig = {}, options = {}) {
  const { config, log } = configFor(root, options);
  let onUpdated = () => {};
  const own: InlineConfig = {
    server: { host: '127.0.0.1', port: 0, watch: null, fs: { allow: [join(root, '..'), repository] } },
    optimizeDeps: { noDiscovery: true },
    plugins: [{ name: 'updated', enforce: 'post', hotUpdate: () => onUpdated() }],
  };
  const server = await (
    await createServer(mergeConfig({ ...own, ...config, plugins: [config.plugins, own.plugins] }, more))
  ).listen();
  t.after(() => server.close());
  const get = async (path: string) => (await fetch(new URL(path, server.resolvedUrls?.local[0]))).text();
  return {
    log,
    get,
    config: server.config,
    /** The generated module that a script is given. */
    generatedFor: async (script: string) =>
      get(/"(\/@id\/[^"]*scopeway(?!-hot)[^"]*)"/.exec(await get(script))?.[1] ?? ''),
    report: (event: 'add' | 'unlink' | 'change', path: string) =>
      new Promise<void>((resolve) => {
        onUpdated = resolve;
        server.watcher.emit(event, join(root, path));
      }),
  };
}

describe('a rename under the dev server', () => {
  it('logs no duplicate of a page, though the new name is reported first', async (t) => {
    const root = appWith(APP);
    const { log, report, generatedFor } = await serve(t, root);
    await generatedFor('/src/main.ts');
    renameSync(join(root, 'src/home.ts'), join(root, 'src/start.ts'));
    await report('add', 'src/start.ts');
    assert.match(await generatedFor('/src/main.ts'), /src\/start\.ts/);
    assert.doesNotMatch(log.join(), /duplicate-route/);
  });

  it('logs no missing binding, though the old name is reported first', async (t) => {
    const root = appWith({
      ...APP,
      'src/api.ts': 'export abstract class Api {}',
      'src/http.ts': `${IMPORTS} import { Api } from './api.js'; @singleton({ as: Api }) export class Http {}`,
    });
    const { log, report } = await serve(t, root);
    renameSync(join(root, 'src/http.ts'), join(root, 'src/rest.ts'));
    await report('unlink', 'src/http.ts');
    assert.doesNotMatch(log.join(), /missing-binding/);
  });
});

describe('the dev server', () => {
  it('gives each entry its own root, and follows a change of their lists', async (t) => {
    const admin = (
      list: string,
    ) => `${IMPORTS} import { Api } from '../src/api.js'; import { bindings } from 'virtual:scopeway';
      createRouter({ bindings, routes: [{ path: '/admin', bindings: [${list}] }] });`;
    const root = appWith({ ...APP, 'admin/index.html': ADMIN, 'admin/main.ts': admin('') });
    const input = ['index.html', 'admin/index.html'];
    const { report, generatedFor } = await serve(t, root, { build: { rolldownOptions: { input } } });
    const haveApi = async () =>
      [await generatedFor('/src/main.ts'), await generatedFor('/admin/main.ts')].map((code) =>
        code.includes('src/api.ts'),
      );
    assert.deepEqual(await haveApi(), [true, true]);
    write(root, { 'admin/main.ts': admin('Api') });
    await report('change', 'admin/main.ts');
    assert.deepEqual(await haveApi(), [true, false]);
  });

  it('checks a page in a folder once it is asked for, and no file that nothing loads', async (t) => {
    const files = { ...APP, 'admin/index.html': ADMIN, 'admin/main.ts': BROKEN, 'src/helper.ts': BROKEN };
    const { log, get } = await serve(t, appWith(files));
    assert.doesNotMatch(log.join(), /missing-binding/);
    await get('/admin/');
    assert.match(log.join(), /admin\/main\.ts:1:\d+ \[missing-binding\]/);
  });

  it("serves a source map that holds the user's text", async (t) => {
    const { get } = await serve(t, appWith(APP));
    const encoded = /base64,(.*)/.exec(await get('/src/api.ts'))?.[1] ?? '';
    assert.deepEqual(JSON.parse(Buffer.from(encoded, 'base64').toString()).sourcesContent, [API]);
  });

  it('serves a linked sibling as one lowered module under preserveSymlinks', async (t) => {
    const workspace = appWith({
      'app/index.html': PAGE,
      'app/src/main.ts': MAIN,
      'app/src/home.ts': HOME.replace('./api.js', '@acme/shared'),
      'shared/package.json': '{ "name": "@acme/shared", "type": "module", "main": "src/api.ts" }',
      'shared/src/api.ts': API,
    });
    mkdirSync(join(workspace, 'app/node_modules/@acme'), { recursive: true });
    symlinkSync(join(workspace, 'shared'), join(workspace, 'app/node_modules/@acme/shared'), 'junction');
    const more = { resolve: { preserveSymlinks: true } };
    const options = { include: ['src', '../shared/src'] };
    const { get, generatedFor, config } = await serve(t, join(workspace, 'app'), more, options);
    const urlIn = (code: string) =>
      /from "([^"]*shared\/src\/api\.ts[^"]*)"/.exec(code)?.[1] ?? assert.fail(code);
    const url = urlIn(await get('/src/home.ts'));
    assert.equal(urlIn(await generatedFor('/src/main.ts')), url);
    assert.match(await get(url), /__annotation\d+\(Api\)/);
    assert.deepEqual(config.optimizeDeps.exclude, ['@acme/shared']);
  });
});
