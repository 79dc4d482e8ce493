import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type TestContext, after, before, describe, it } from 'node:test';
import { stripVTControlCharacters } from 'node:util';
import puppeteer, { type Browser } from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { read, root, run } from './support.js';

const VITE = 'node_modules/vite/bin/vite.js';
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'scopeway-vites-')));
let browser: Browser;

before(async () => (browser = await puppeteer.launch((await launchOptions()) as any)));
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true, force: true });
});

function write(app: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(app, path)), { recursive: true });
    writeFileSync(join(app, path), text);
  }
}

const about = (body: string) => `import { LitElement, html } from 'lit';
  import { inject } from 'scopeway'; import { page } from 'scopeway/annotations';
  @page({ path: '/about' }) export class About extends LitElement { ${body} render() { return html\`<h1>About</h1>\`; } }`;

/** The annotated shop, with a worker and a helper of its tests, and the built Scopeway beside one version of Vite. */
function shopOn(version: number) {
  const app = join(scratch, `vite-${version}`);
  cpSync(join(root, 'test/vite/fixtures/shop'), app, { recursive: true });
  const { dependencies, optionalDependencies } = JSON.parse(read('package.json'));
  const needed = {
    ...dependencies,
    ...optionalDependencies,
    lit: '3',
    '@lit-labs/ssr': '4',
    '@lit-labs/ssr-client': '1',
    vite: String(version),
  };
  write(app, {
    'package.json': JSON.stringify({ private: true, type: 'module', dependencies: needed }),
    // The watcher drops a change that closely follows another, unless it waits for writes to finish.
    'vite.config.js': `import { scopeway } from 'scopeway/vite'; export default { plugins: [scopeway()], build: { sourcemap: true },
      server: { watch: { awaitWriteFinish: { stabilityThreshold: 60, pollInterval: 20 } } } };`,
    'src/main.ts': `${read('test/vite/fixtures/shop/src/main.ts')}
      import Job from './job.ts?worker'; new Job().onmessage = ({ data }) => (window.fromWorker = data);`,
    'src/job.ts': `import { Scope } from 'scopeway/di'; import { singleton } from 'scopeway/annotations';
      @singleton() class Sum { accessor value = 5; } postMessage(new Scope({ bindings: [Sum] }).get(Sum).value);`,
    'src/test-utils.ts': `import { routes } from 'virtual:scopeway'; import { Prices } from './services.js';
      export const options = { routes, bindings: [Prices] };`,
  });
  run(app, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline');
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(app, 'node_modules/scopeway', name), { recursive: true });
  return app;
}

/** Starts one of Vite's servers, and opens a tab for it. */
async function open(t: TestContext, app: string, command: 'dev' | 'preview', ...args: string[]) {
  const child = spawn(process.execPath, [VITE, command, '--host', '127.0.0.1', ...args], { cwd: app });
  const exited = once(child, 'exit');
  const tab = await browser.newPage();
  t.after(async () => {
    await tab.close();
    child.kill();
    await exited;
  });
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => {
        output += stripVTControlCharacters(String(data));
        const [found] = /http:\/\/127\.0\.0\.1:\d+\//.exec(output) ?? [];
        if (found) resolve(found);
      });
    }
    exited.then(() => reject(new Error(output)));
  });
  const until = (condition: string) =>
    tab
      .waitForFunction(condition, { polling: 50, timeout: 60_000 })
      .catch(() => assert.fail(`${condition}\n${output}`));
  const TEXT = `(function text(root) { return root.textContent +
    [...root.querySelectorAll('*')].map((each) => (each.shadowRoot ? text(each.shadowRoot) : '')).join(''); })(document.body)`;
  const shows = (text: string) => until(`document.body && ${TEXT}.includes(${JSON.stringify(text)})`);

  await tab.goto(`${url}shop/items/7`);
  await shows('0 of 7 at 3 EUR');
  await until('window.fromWorker === 5');
  return { url, shows, until, output: () => output, go: (path: string) => tab.goto(url + path) };
}

for (const version of [5, 6, 7, 8]) {
  describe(`an annotated app on Vite ${version}`, () => {
    let app: string;
    before(() => void (app = shopOn(version)));

    it('is checked and built, and runs', async (t) => {
      assert.match(run(app, process.execPath, VITE, 'build'), /6 pages, 5 injections proven, 0 undecided/);
      const maps = readdirSync(join(app, 'dist/assets')).filter((name) => name.endsWith('.map'));
      const texts = maps.flatMap(
        (name) => JSON.parse(readFileSync(join(app, 'dist/assets', name), 'utf8')).sourcesContent,
      );
      assert.ok(texts.includes(read('test/vite/fixtures/shop/src/home-page.ts')));
      await open(t, app, 'preview');
    });

    it('fails to build with a wiring mistake', (t) => {
      write(app, { 'src/about.ts': about('self = inject(About);') });
      t.after(() => rmSync(join(app, 'src/about.ts')));
      assert.throws(
        () => run(app, process.execPath, VITE, 'build'),
        /\[missing-binding\] Nothing binds About/,
      );
    });

    it('is served, and follows files that are added, fixed and renamed', async (t) => {
      const { shows, until, go, output } = await open(t, app, 'dev');
      await go('about');
      write(app, { 'src/about.ts': about('self = inject(About);') });
      await shows('Nothing binds About.');
      write(app, { 'src/about.ts': about('') });
      await until("!document.querySelector('vite-error-overlay')");
      await shows('About');
      // The browser lists only the first 250.
      await until('(performance.clearResourceTimings(), true)');
      renameSync(join(app, 'src/about.ts'), join(app, 'src/story.ts'));
      await until("performance.getEntriesByType('resource').some(({ name }) => name.includes('story.ts'))");
      assert.doesNotMatch(output(), /duplicate-route/);
    });

    /** Edits a page and a service, and expects both in the page that is open. Gives the function that undoes it. */
    async function editInPlace({ shows, until }: Awaited<ReturnType<typeof open>>) {
      const [page, services] = ['item-page', 'services'].map((name) =>
        read(`test/vite/fixtures/shop/src/${name}.ts`),
      );
      await until(`(window.isSamePage = true) && document.querySelector('route-outlet *')`);
      write(app, { 'src/item-page.ts': page!.replace('} of $', '} out of $') });
      await shows('0 out of 7 at 3 EUR');
      write(app, { 'src/services.ts': services!.replace('EUR', 'GBP') });
      await shows('0 out of 7 at 3 GBP');
      await until('window.isSamePage');
      return () => write(app, { 'src/item-page.ts': page!, 'src/services.ts': services! });
    }

    it('is updated in place', async (t) => {
      t.after(await editInPlace(await open(t, app, 'dev')));
    });

    it('is drawn by its handler, and updated in place there too', async (t) => {
      write(app, {
        'server.config.js': readFileSync(join(app, 'vite.config.js'), 'utf8').replace(
          'scopeway()',
          "scopeway({ server: 'ssr/server.ts' })",
        ),
        'ssr/server.ts': `import { createHandler } from 'scopeway/server'; import { bindings, routes } from 'virtual:scopeway';
          export const handler = createHandler({ routes, bindings, document:
            '<!doctype html><head><!--app-head--><script type="module" src="/ssr/main.ts"></script></head><body><!--app-html-->' });`,
        'ssr/main.ts': `import { hydrate } from 'scopeway/hydrate'; import { bindings, routes } from 'virtual:scopeway';
          await hydrate({ routes, bindings }); window.fromWorker = 5;`,
      });
      const opened = await open(t, app, 'dev', '--config', 'server.config.js');
      t.after(await editInPlace(opened));
      const drawn = await (await fetch(`${opened.url}shop/items/7`)).text();
      assert.match(drawn.replace(/<!--.*?-->/g, ''), /0 out of 7 at 3 GBP/);
      assert.doesNotMatch(opened.output(), /already has|rror|dependencies changed/);
    });

    it(version < 8 ? 'names the parser that it lacks' : 'needs no parser of its own', () => {
      rmSync(join(app, 'node_modules/oxc-parser'), { recursive: true });
      const build = () => run(app, process.execPath, VITE, 'build');
      if (version < 8) assert.throws(build, /it needs oxc-parser, which did not load/);
      else assert.match(build(), /injections proven/);
    });
  });
}

it('says which Vite it needs under an older one', () => {
  const script =
    "import('scopeway/vite').then(({ scopeway }) => scopeway()).catch((e) => console.log(e.code, e.message))";
  assert.match(
    run(shopOn(4), process.execPath, '-e', script),
    /^unsupported-vite .* Vite 5 or later, and this is 4\./,
  );
});
