import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { type Rolldown, build } from 'vite';
import { appWith, configFor, repository } from '../vite/support.js';
import { type AppOptions, openApp, openShop } from './support.js';

/** A module that `main.ts` imports, in which the first `old` is edited, and the reason for the reload. */
const UNSOUND: Record<string, [code: string, reason: RegExp]> = {
  'a statement that has used the edited code': [
    "const word = () => 'old'; document.title = word();",
    /the statement at src\/extra\.ts:1 uses word \(src\/extra\.ts:1\), and cannot be run twice/,
  ],
  'a value whose making starts a timer': [
    "const timer = setInterval(() => 'old', 9999);",
    /timer .* calls setInterval/,
  ],
  'a cubit that no scope owns': [
    "import { Cubit } from 'scopeway'; export const cubit = new Cubit('old');",
    /cubit .* something that has to be closed/,
  ],
  'an exported variable': [
    "export let word = 'old'; export const set = () => (word = '');",
    /exports word, which is assigned to/,
  ],
  'an export that moves': [
    'export { old as b }; const old = 1; const fresh = 2;',
    /export b .* another declaration/,
  ],
  'a namespace': [
    "export namespace Words { export const word = 'old'; }",
    /only be run as a whole, since it has a namespace/,
  ],
  'a customised built-in element': [
    "class Fancy extends HTMLButtonElement { word = 'old' } customElements.define('fancy-button', Fancy, { extends: 'button' });",
    /<fancy-button> extends a built-in element/,
  ],
  'a scope that no route made': [
    `import { Scope } from 'scopeway'; class Store { word = 'old' }
      class Opener extends HTMLElement { connectedCallback() { window.scope ??= new Scope({ name: 'own', bindings: [Store] }); } }
      customElements.define('scope-opener', Opener); document.head.append(document.createElement('scope-opener'));`,
    /the scope own holds Store \(src\/extra\.ts\)/,
  ],
};

describe('an edit that would leave old and new code mixed', () => {
  it('is a reload with the reason', async (t) => {
    const app = await openApp(t, {
      files: { 'src/extra.ts': '' },
      edits: [['main.ts', /^/, "import './extra.js';"]],
    });
    for (const [name, [code, reason]] of Object.entries(UNSOUND)) {
      await t.test(name, async () => {
        // With a new statement in it, the file cannot be applied in place.
        await app.reloaded(() =>
          app.write({ 'src/extra.ts': `${code}\nconsole.log(${JSON.stringify(name)});` }),
        );
        assert.match(await app.reloaded(() => app.save('extra.ts', /\bold\b/, 'fresh')), reason);
      });
    }
  });

  const cases: Record<string, [AppOptions, edit: [string, string, string], reason: RegExp]> = {
    'another option of the router': [
      {},
      ['main.ts', '{ routes,', '{ strictGuards: false, routes,'],
      /option strictGuards has changed/,
    ],
    'the page itself': [{}, ['../index.html', 'Shop', 'Store'], /index\.html has changed/],
    'code that an excluded file has imported': [
      { plugin: { exclude: 'src/routes.ts' } },
      ['book.ts', 'Likes:', 'Hearts:'],
      /book\.ts is used by src\/routes\.ts, which is left out/,
    ],
    'a classic script, which is served as one': [
      {
        files: { 'src/old.js': "var word = 'Old'; document.title = word;" },
        edits: [['../index.html', '<link', '<script src="/src/old.js"></script><link']],
      },
      ['old.js', 'Old', 'New'],
      /old\.js is left out/,
    ],
    'code that a worker runs': [
      {
        files: { 'src/job.ts': "import { formatPrice } from './format.js'; postMessage(formatPrice(100));" },
        edits: [
          [
            'main.ts',
            /^/,
            "import Job from './job.ts?worker'; await new Promise((done) => (new Job().onmessage = done));",
          ],
        ],
      },
      ['format.ts', 'EUR', 'GBP'],
      /src\/format\.ts runs in a worker/,
    ],
  };
  for (const [name, [options, edit, reason]] of Object.entries(cases)) {
    it(`is a reload for ${name}`, async (t) => {
      const app = await openApp(t, options);
      assert.deepEqual(app.errors, []);
      assert.match(await app.reloaded(() => app.save(...edit)), reason);
    });
  }

  it('is a reload as soon as an instance that was hidden away is used', async (t) => {
    const format = `class Money { spell() { return 'EUR'; } } export const titleOf = String;
      export const formatPrice = () => (((window as any).money ??= new Money()), 'ready');`;
    const app = await openApp(t, { files: { 'src/format.ts': format } });
    await app.edit('format.ts', 'EUR', 'GBP');
    const reason = await app.reloaded(() => app.read('void setTimeout(() => money.spell())'));
    assert.match(reason, /an instance of Money \(src\/format\.ts\) from before the edit is still in use/);
  });

  it('is a reload once a lazy page that threw as it loaded is mended', async (t) => {
    const app = await openApp(t, { edits: [['lazy.ts', '[Clicks]', '[nothing]']] });
    assert.equal(await app.go('/shop/lazy'), 'failed');
    assert.match(
      await app.reloaded(() => app.save('lazy.ts', '[nothing]', '[Clicks]')),
      /lazy\.ts threw as it was loaded/,
    );
    assert.equal(await app.go('/shop/lazy'), 'completed');
  });
});

describe('hot: false', () => {
  it('serves the code as it is written, and reloads at every save', async (t) => {
    const app = await openShop(t, { plugin: { hot: false } });
    assert.doesNotMatch(await (await fetch(`${app.url}src/book.ts`)).text(), /__hot|scopeway-hot/);
    await app.reloaded(() => app.save('book.ts', 'Likes:', 'Hearts:'));
    await app.shows('Hearts: 0');
  });
});

describe('a production build', () => {
  it('holds none of it, and is the same with hot updates on and off', async () => {
    const root = appWith({});
    cpSync(join(repository, 'test/hot/fixtures/shop'), root, { recursive: true });
    const built = async (hot: boolean) => {
      const { config } = configFor(root, { hot });
      const { output } = (await build({
        ...config,
        build: { write: false, minify: false },
      })) as Rolldown.RolldownOutput;
      return output.filter((each) => each.type === 'chunk');
    };
    const [on, off] = [await built(true), await built(false)];
    const ids = on.flatMap(({ moduleIds }) => moduleIds);
    assert.ok(ids.includes(`${repository.replaceAll('\\', '/')}src/router/router.ts`));
    assert.deepEqual(
      ids.filter((id) => /\/src\/hot\/|scopeway-hot/.test(id)),
      [],
    );
    assert.doesNotMatch(on.map(({ code }) => code).join(), /__hot|__part|hot-update/);
    assert.deepEqual(
      on.map(({ code }) => code),
      off.map(({ code }) => code),
    );
  });
});
