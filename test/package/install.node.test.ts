import assert from 'node:assert/strict';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { launchChromium } from '../support/run-in-browser.mjs';
import { STRICT_APP, examplesIn, read, root, run } from './support.js';

const scratch = mkdtempSync(join(tmpdir(), 'scopeway-package-'));
const exampleTs = examplesIn('README.md')[0]!;
const exampleJs = transformSync(exampleTs, { loader: 'ts' }).code;
const entryPoints = Object.keys(JSON.parse(read('package.json')).exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `scopeway${path.slice(1)}`);
const pageWith = (scripts: string) =>
  `<!doctype html><html lang="en"><title>App</title>${scripts}<body></body></html>`;
const OLDEST_TYPESCRIPT = /TypeScript +\| (\d\.\d) or later/.exec(read('docs/deployment.md'))![1];
let browser;
let tarball: string;

function write(folder: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

function emptyApp(name: string) {
  const app = join(scratch, name);
  write(app, { 'package.json': JSON.stringify({ name, private: true, type: 'module' }) });
  return app;
}

function appWith(name: string, ...packages: string[]) {
  const app = emptyApp(name);
  run(app, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
  return app;
}

const newApp = (name: string, ...packages: string[]) => appWith(name, 'lit', 'vite@8', ...packages);

/** Serves a folder, and clicks through the README's example in it. */
async function expectExampleRuns(folder: string, prepare = async (_page) => {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url!, 'http://localhost').pathname;
    const isScript = path.endsWith('.js') && existsSync(join(folder, path));
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html');
    response.end(readFileSync(join(folder, isScript ? path : 'index.html')));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  const errors: unknown[] = [];
  page.on('pageerror', (error) => errors.push(error));
  async function find(name: string) {
    for (let tries = 0; tries < 600; tries++) {
      // The innermost: a focused page is named after its text too.
      const element = (await page.$$(`aria/${name}`)).at(-1);
      if (element) return element;
      await sleep(50);
    }
    assert.fail(`Nothing on the page is named ${name}.`);
  }
  const click = async (name: string) => (await find(name)).click();
  try {
    await page.goto(`http://127.0.0.1:${(server.address() as any).port}/`);
    await prepare(page);
    for (const text of [
      'Shop',
      'Add item 1 (0)',
      'Add item 1 (1)',
      'Next item',
      'Add item 2 (2)',
      'Leave',
      'Shop',
    ])
      await click(text);
    await find('Add item 1 (0)');
    assert.equal(new URL(page.url()).pathname, '/shop/1');
  } finally {
    await page.close();
    server.closeAllConnections();
    server.close();
    assert.deepEqual(errors, []);
  }
}

async function expectViteBuildRuns(app: string, main: 'main.js' | 'main.ts') {
  write(app, {
    'index.html': pageWith(`<script type="module" src="/src/${main}"></script>`),
    [`src/${main}`]: main === 'main.ts' ? exampleTs : exampleJs,
  });
  run(app, 'npx', 'vite', 'build');
  await expectExampleRuns(join(app, 'dist'));
  rmSync(join(app, 'src'), { recursive: true });
}

function expectTypesHold(app: string, compiler: string, options = {}) {
  const imports = entryPoints
    .filter((name) => !/vite|signals|query/.test(name))
    .map((name, index) => `export * as entry${index} from '${name}';`);
  write(app, {
    'types/example.ts': exampleTs,
    'types/entries.ts': imports.join('\n'),
    'types/wrong.ts': `import { Scope, token } from 'scopeway';\n// @ts-expect-error\nnew Scope().get(token<number>('n')).length;`,
    'types/tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICT_APP, ...options } }),
  });
  run(app, process.execPath, `node_modules/${compiler}/bin/tsc`, '-p', 'types');
}

before(async () => {
  browser = await launchChromium();
  // From a copy, because packing builds dist/ anew and the other tests are reading it.
  const copy = join(scratch, 'repository');
  for (const path of run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
    '\0',
  )) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(copy, path));
  }
  run(copy, 'git', 'init', '--quiet');
  run(copy, 'git', 'add', '.');
  run(
    copy,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '--no-gpg-sign',
    '-m',
    'Copy',
  );
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
  run(copy, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz'))!,
  );
});

after(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

describe('installed from the tarball', () => {
  let app: string;
  before(
    () =>
      (app = newApp(
        'from-tarball',
        tarball,
        'ts6@npm:typescript@6',
        'ts7@npm:typescript@7',
        `oldest@npm:typescript@${OLDEST_TYPESCRIPT}`,
        'vitest@4',
        'jsdom@26',
      )),
  );

  it('passes publint and attw', () => {
    run(root, 'npx', 'publint', 'run', '--strict', tarball);
    run(root, 'npx', 'attw', tarball, '--profile', 'esm-only');
  });

  it("runs the README's example in a Vite app, in JavaScript", () => expectViteBuildRuns(app, 'main.js'));

  it("runs the README's example in a Vite app, in TypeScript", () => expectViteBuildRuns(app, 'main.ts'));

  for (const compiler of ['ts6', 'ts7']) {
    it(`has types that TypeScript ${compiler.at(-1)} accepts`, () => expectTypesHold(app, compiler));
  }

  for (const moduleResolution of ['bundler', 'node']) {
    it(`has types that TypeScript ${OLDEST_TYPESCRIPT} accepts, with moduleResolution ${moduleResolution}`, () =>
      expectTypesHold(app, 'oldest', { module: 'esnext', moduleResolution }));
  }

  it('mounts routes under Vitest with jsdom', () => {
    write(app, { 'routes.test.js': read('test/package/fixtures/jsdom.js') });
    assert.match(run(app, 'npx', 'vitest', 'run', '--environment=jsdom', '--no-color'), /Tests +3 passed/);
  });

  for (const conditions of ['default', 'production']) {
    it(`has one Router and one Scope for all entries under the ${conditions} condition`, () => {
      const script = `
        const entries = await Promise.all(['', '/core', '/router', '/di'].map((path) => import('scopeway' + path)));
        const count = (name) => new Set(entries.map((entry) => entry[name]).filter(Boolean)).size;
        console.log(['Router', 'Scope', 'RouteOutlet'].map(count).join(), entries[0].Router.name);
        console.log(import.meta.resolve('scopeway/core').includes('/production/'));`;
      const output = run(app, process.execPath, '-C', conditions, '--input-type=module', '-e', script);
      assert.equal(output, `1,1,1 Router\n${conditions === 'production'}\n`);
    });
  }

  it('builds an annotated app with nothing but the plugin', async () => {
    write(app, {
      'plugin.config.js': `import { scopeway } from 'scopeway/vite';\nexport default { plugins: [scopeway()] };`,
      'index.html': pageWith('<script type="module" src="/src/main.ts"></script>'),
      'src/main.ts': `import { createRouter } from 'scopeway';\nimport { routes } from 'virtual:scopeway';\ncreateRouter({ routes });`,
      'src/home.ts': `import { customElement } from 'lit/decorators.js';
        import { inject, token } from 'scopeway';
        import { page } from 'scopeway/annotations';
        const Name = token('Name');
        @page({ path: '/' }) @customElement('home-page') export class Home extends HTMLElement { name = inject(Name); }`,
    });
    const build = () => run(app, 'npx', 'vite', 'build', '--config', 'plugin.config.js');
    assert.throws(build, /src\/home\.ts:5:\d+ \[missing-binding\]/);
    write(app, {
      'src/home.ts': readFileSync(join(app, 'src/home.ts'), 'utf8').replace('name = inject(Name);', ''),
    });
    build();
    rmSync(join(app, 'src'), { recursive: true });
  });

  it("runs from the manual's import map with no bundler, and can be loaded twice", async () => {
    const [importMap] = /<script type="importmap">.*?<\/script>/s.exec(read('docs/deployment.md'))!;
    write(app, {
      'index.html': pageWith(`${importMap}<script type="module" src="/example.js"></script>`),
      'example.js': exampleJs,
    });
    cpSync(join(app, 'node_modules/scopeway/dist'), join(app, 'second-copy'), { recursive: true });
    const loadAgain = ['scopeway/devtools', '/second-copy/index.js', '/second-copy/devtools/index.js'].map(
      (path) => `await import('${path}');`,
    );
    await expectExampleRuns(app, (page) => page.evaluate(`(async () => { ${loadAgain.join(' ')} })()`));
  });

  it('runs its DOM-free entries in Node', () => {
    const script = `
      import { inject } from 'scopeway/di';
      import { Cubit } from 'scopeway/state';
      import { Command } from 'scopeway/commands';
      import { createRouter, memoryHistory } from 'scopeway/router';
      class Counter extends Cubit { double = Command.createAsync(async (n) => n * 2, { initialValue: 0 }); }
      let counter;
      const routes = [{ path: '/', bindings: [Counter], onInit: () => (counter = inject(Counter)).double.runAsync(21) }];
      const router = createRouter({ routes, history: memoryHistory() });
      await router.start();
      await router.dispose();
      console.log(counter.double.value, counter.isClosed, typeof HTMLElement);`;
    assert.equal(run(app, process.execPath, '--input-type=module', '-e', script).trim(), '42 true undefined');
  });
});

describe('installed from a git URL', () => {
  it("is built, has types, and runs the README's example", async () => {
    const app = newApp('from-git', `git+${pathToFileURL(join(scratch, 'repository'))}`, 'typescript@6');
    expectTypesHold(app, 'typescript');
    await expectViteBuildRuns(app, 'main.ts');
  });
});

describe('installed beside other tools', () => {
  for (const version of [5, 6, 7]) {
    it(`runs the README's example with Vite ${version}`, () =>
      expectViteBuildRuns(appWith(`vite-${version}`, 'lit', `vite@${version}`, tarball), 'main.ts'));
  }

  it("runs the README's example with webpack, on the oldest Lit and signals", async () => {
    const app = appWith(
      'with-webpack',
      'lit@3.0.0',
      '@lit-labs/signals@0.1.0',
      'webpack@5',
      'webpack-cli@6',
      tarball,
    );
    write(app, {
      'dist/index.html': pageWith('<script defer src="/main.js"></script>'),
      'src/index.js': `import { ValueNotifier } from 'scopeway/state';
        import { toSignal } from 'scopeway/signals';
        if (toSignal(new ValueNotifier(7)).get() !== 7) throw new Error('The signal has the wrong value.');
        ${exampleJs}`,
    });
    assert.match(
      run(app, 'npx', 'webpack', '--mode=production', '--stats-orphan-modules', '--stats-modules-space=999'),
      /scopeway\/dist\/production/,
    );
    await expectExampleRuns(join(app, 'dist'));
  });

  it("runs the README's example when pnpm installs it", async () => {
    const pnpm = join(appWith('tools', 'pnpm@10'), 'node_modules/pnpm/bin/pnpm.cjs');
    const app = emptyApp('with-pnpm');
    const strictly = [
      '--strict-peer-dependencies',
      '--config.hoist=false',
      `--store-dir=${join(scratch, 'store')}`,
    ];
    run(app, process.execPath, pnpm, 'add', ...strictly, 'lit', 'vite@8', tarball);
    await expectViteBuildRuns(app, 'main.ts');
  });
});
