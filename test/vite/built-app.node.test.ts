import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { type InlineConfig, type Rolldown, build, mergeConfig } from 'vite';
import { type Files, IMPORTS, PAGE, appWith, configFor, repository, write } from './support.js';

const MAIN = `import { createRouter } from 'scopeway'; import { bindings, routes } from 'virtual:scopeway';
  createRouter({ routes, bindings });`;
const API = `${IMPORTS} @lazySingleton() export class Api {}`;
const HOME = `${IMPORTS} import { Api } from './api.js'; @page({ path: '/' }) export class Home { api = inject(Api); }`;
const APP = { 'src/main.ts': MAIN, 'src/api.ts': API, 'src/home.ts': HOME };
const LISTING = "import { Api } from './api.js'; export const options = { bindings: [Api] };";
const BROKEN = `${IMPORTS} class Cart {} createRouter({ routes: [{ path: '/x', onInit: () => inject(Cart) }] });`;
const MISSING = /\[missing-binding\] Nothing binds Cart/;
const pageFor = (script: string) => `<!doctype html><script type="module" src="${script}"></script>`;

/** Builds an app without its libraries. `roots` are the classes of each generated root. */
async function built(files: Files | string, more: InlineConfig = {}, options = {}) {
  const root = typeof files === 'string' ? files : appWith(files);
  const { config, log } = configFor(root, { listUndecided: true, ...options });
  const external = /^(scopeway|lit$|rxjs)/;
  const defaults = {
    build: { write: false, minify: false, modulePreload: false, rolldownOptions: { external } },
  };
  const result = await build(mergeConfig({ ...config, ...defaults }, more)).catch((error: Error) => error);
  const output = result instanceof Error ? [] : (result as Rolldown.RolldownOutput).output;
  const code = output.map((each) => ('code' in each ? each.code : '')).join('\n');
  const roots = [...code.matchAll(/bindingsOf\(\[([^\]]*)\]/g)].map(([, names]) => names);
  return {
    root,
    output,
    code,
    roots,
    log: log.filter((line) => /^(scopeway:|\[)/.test(line)).join('\n'),
    error: result instanceof Error ? result.message : '',
  };
}

describe('a file that the app never loads', () => {
  it('takes no class out of the root, though it imports the virtual module', async () => {
    const { roots, log } = await built({
      ...APP,
      'src/test-utils.ts': `import { mountRoutes } from 'scopeway/testing'; import { routes } from 'virtual:scopeway';
        import { Api } from './api.js'; export const mount = () => mountRoutes({ routes, bindings: [Api] });`,
    });
    assert.deepEqual(roots, ['Api']);
    assert.match(log, /1 page, 1 injection proven, 0 undecided/);
  });

  const others = {
    'has a decorated class': { 'src/harness.ts': `${LISTING} const mark = () => {}; @mark class Harness {}` },
    'lists its own annotated fake': {
      'src/fakes.ts': `${IMPORTS} import { Api } from './api.js';
        @lazySingleton() export class Fake {} export const options = { bindings: [Fake, Api] };`,
    },
    'is imported only for a type': {
      'src/main.ts': `import { Options } from './helper.js'; export let options: Options; ${MAIN}`,
      'src/helper.ts': `${LISTING} export interface Options {}`,
    },
    'is imported as text': {
      'src/main.ts': `import text from './helper.ts?raw'; document.title = text; ${MAIN}`,
      'src/helper.ts': LISTING,
    },
    'belongs to a page that is not built': {
      'sandbox.html': pageFor('/src/sandbox.ts'),
      'src/sandbox.ts': `import './main.js'; ${LISTING}`,
    },
  };
  for (const [name, files] of Object.entries(others)) {
    it(`takes none if it ${name}`, async () =>
      assert.deepEqual((await built({ ...APP, ...files })).roots, ['Api']));
  }

  it('neither fails the check nor excuses a mistake, but has its links typed', async () => {
    const { root, error } = await built({ ...APP, 'src/helper.ts': BROKEN });
    assert.equal(error, '');
    assert.match(readFileSync(join(root, 'src/scopeway-env.d.ts'), 'utf8'), /"\/x"/);
    const unbound = await built({ ...APP, 'src/api.ts': 'export class Api {}', 'src/helper.ts': LISTING });
    assert.match(unbound.error, /Nothing binds Api/);
  });

  it('is named when only a development build would load its list', async () => {
    const main = `if (import.meta.env.DEV) import('./mocks.js'); ${MAIN}`;
    const { error } = await built({ ...APP, 'src/main.ts': main, 'src/mocks.ts': LISTING });
    assert.match(error, /Api is left out of the root because src\/mocks\.ts lists it/);
  });

  it('fails the build if it adds a second binding of a token to the root', async () => {
    const fake = `${IMPORTS} import { Api } from './api.js'; @lazySingleton({ as: Api }) export class Fake {}`;
    const { error } = await built({ ...APP, 'src/fake.ts': fake });
    assert.match(error, /\[duplicate-binding\] The root binds Api twice: Api is generated, and Fake is too/);
    const lenient = MAIN.replace('bindings });', "bindings, ifPresent: 'replace' });");
    assert.equal((await built({ ...APP, 'src/fake.ts': fake, 'src/main.ts': lenient })).error, '');
  });
});

describe('an entry', () => {
  const twoPages = { build: { rolldownOptions: { input: ['index.html', 'admin/index.html'] } } };
  const admin = (code: string) => ({ 'admin/index.html': pageFor('./main.ts'), 'admin/main.ts': code });
  const rootOf = (output: Rolldown.RolldownOutput['output'][number][], page: RegExp) =>
    output.flatMap((each) =>
      'code' in each && each.isEntry && page.test(each.facadeModuleId ?? '')
        ? (/bindingsOf\(\[([^\]]*)\]/.exec(each.code)?.[1] ?? [])
        : [],
    );

  it("gets a root of its own, which another's lists leave alone", async () => {
    const main = `${IMPORTS} import { Api } from '../src/api.js'; import { bindings } from 'virtual:scopeway';
      createRouter({ bindings, routes: [{ path: '/admin', bindings: [Api] }] });`;
    const { output, log } = await built({ ...APP, ...admin(main) }, twoPages);
    assert.deepEqual([rootOf(output, /app-\w+\/index/), rootOf(output, /admin\/index/)], [['Api'], ['']]);
    assert.match(log, /2 pages, 1 injection proven, 0 undecided/);
  });

  it('keeps a class in a root that it shares with one that lists it', async () => {
    const main = `import '../src/main.js'; import { Api } from '../src/api.js'; window.more = { bindings: [Api] };`;
    assert.deepEqual((await built({ ...APP, ...admin(main) }, twoPages)).roots, ['Api']);
  });

  const entries: Record<string, InlineConfig> = {
    'a page in a folder': twoPages,
    'a script': { build: { rolldownOptions: { input: { admin: 'admin/main.ts' } } } },
    'a library': { build: { lib: { entry: 'admin/main.ts', formats: ['es'] } } },
    'a server': { build: { ssr: 'admin/main.ts' } },
    'a chunk that a plugin emits': {
      plugins: [
        {
          name: 'emit',
          buildStart() {
            this.emitFile({ type: 'chunk', id: '/admin/main.ts' });
          },
        },
      ],
    },
  };
  for (const [name, config] of Object.entries(entries)) {
    it(`is checked if it is ${name}`, async () =>
      assert.match((await built({ ...APP, ...admin(BROKEN) }, config)).error, MISSING));
  }

  it('leaves the last build in place when its check fails', async () => {
    const { root, error } = await built(
      { 'src/main.ts': BROKEN, 'dist/old.js': '' },
      { build: { write: true } },
    );
    assert.match(error, MISSING);
    assert.deepEqual(readdirSync(join(root, 'dist')), ['old.js']);
  });
});

describe('a file that is loaded in another way than by a plain import', () => {
  const ways = {
    'a glob': "window.all = import.meta.glob(['./parts/*.ts', '!**/left-out.ts']);",
    'a glob from the root': "window.all = import.meta.glob('/src/**/part.ts', { eager: true });",
    'a path with a variable': 'import(`./parts/p${location.hash}.ts`);',
  };
  for (const [name, code] of Object.entries(ways)) {
    it(`has its lists and routers read through ${name}`, async () => {
      const listing = (name: string) =>
        `import { ${name} } from '../services.js'; export const options = { bindings: [${name}] };`;
      const files = {
        'src/main.ts': code + MAIN,
        'src/services.ts': `${IMPORTS} @singleton() export class A {} @singleton() export class B {}`,
        'src/parts/part.ts': listing('A'),
        'src/parts/left-out.ts': listing('B'),
      };
      assert.deepEqual((await built(files)).roots, ['B']);
      assert.match((await built({ ...files, 'src/parts/part.ts': BROKEN })).error, MISSING);
    });
  }

  it("is checked behind another plugin's module, which is counted as undecided", async () => {
    const plugins = [
      { name: 'view', load: (id: string) => (id.endsWith('.view') ? "import './hidden.ts';" : null) },
    ];
    const files = { 'src/main.ts': "import '../lib/a.view';", 'lib/a.view': '' };
    assert.match((await built({ ...files, 'lib/hidden.ts': BROKEN }, { plugins })).error, MISSING);
    const { log } = await built({ ...files, 'lib/hidden.ts': '' }, { plugins });
    assert.match(log, /1 undecided\n {2}src\/main\.ts:1:1 What this imports cannot be read/);
  });

  const swaps: Record<string, InlineConfig> = {
    'an alias': { resolve: { alias: [{ find: './list', replacement: '/src/list.prod.ts' }] } },
    'an extension': { resolve: { extensions: ['.prod.ts', '.ts'] } },
    'a plugin': {
      plugins: [
        {
          name: 'swap',
          enforce: 'pre',
          resolveId: (id, importer) => (id === './list' ? importer?.replace('main', 'list.prod') : null),
        },
      ],
    },
  };
  for (const [name, config] of Object.entries(swaps)) {
    it(`is the one that ${name} puts in another's place`, async () => {
      const files = {
        'src/main.ts': `${IMPORTS} import { Cart } from './cart.js'; import { list } from './list';
          createRouter({ bindings: list, routes: [{ path: '/', onInit: () => inject(Cart) }] });`,
        'src/cart.ts': 'export class Cart {}',
        'src/list.ts': "import { Cart } from './cart.js'; export const list = [Cart];",
        'src/list.prod.ts': 'export const list = [];',
      };
      assert.match((await built(files, config)).error, MISSING);
    });
  }
});

describe('an annotation', () => {
  const about = (from: string) => `import { inject, page } from '${from}'; class Cart {}
    @page({ path: '/about' }) export class About { cart = inject(Cart); }`;
  const all = (...sources: string[]) => sources.map((source) => `export * from '${source}';`).join('');

  const barrels = {
    "two of Scopeway's entries": { 'src/kit.ts': all('scopeway', 'scopeway/annotations') },
    'the core and other packages': {
      'src/kit.ts': all('lit', 'scopeway/core', 'rxjs', 'scopeway/annotations'),
    },
    'other barrels': {
      'src/kit.ts': all('./ui.js', './wiring.js', 'virtual:scopeway'),
      'src/ui.ts': all('lit'),
      'src/wiring.ts': all('scopeway/di', 'scopeway/annotations'),
    },
  };
  for (const [name, files] of Object.entries(barrels)) {
    it(`is read through a barrel of ${name}`, async () => {
      const { error } = await built({ 'src/main.ts': MAIN, 'src/about.ts': about('./kit.js'), ...files });
      assert.match(error, /needed by: About -> Cart/);
    });
  }

  it('is read through an alias of its entry point', async () => {
    const root = appWith({
      'src/main.ts': MAIN,
      'src/about.ts': about('./kit.js'),
      'src/kit.ts': all('scopeway', '@wiring'),
    });
    const alias = [{ find: '@wiring', replacement: join(repository, 'src/annotations/index.ts') }];
    await assert.rejects(build(mergeConfig(configFor(root).config, { resolve: { alias } })), /About -> Cart/);
  });

  const ignored: Record<string, [Files, RegExp]> = {
    'outside the included folders': [
      { 'src/more.ts': "import '../lib/about.js';", 'lib/about.ts': about('../src/kit.js') },
      /lib\/about\.ts:2:\d+ About is annotated, but its file is not included/,
    ],
    'that a package passes on': [
      {
        'src/more.ts': about('kit'),
        'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
        'node_modules/kit/index.js': all('scopeway', 'scopeway/annotations'),
      },
      /src\/more\.ts:2:\d+ This @page comes from a package/,
    ],
    'inside a function': [
      { 'src/more.ts': `${IMPORTS} export function make() { @page({ path: '/a' }) class A {} }` },
      /src\/more\.ts:1:\d+ This @page is not seen to stand on a top-level class/,
    ],
    'that is called by hand': [
      { 'src/more.ts': `${IMPORTS} export class A {} page({ path: '/a' })(A);` },
      /This @page is not seen to stand/,
    ],
  };
  for (const [name, [files, expected]] of Object.entries(ignored)) {
    it(`${name} is warned of, even with the check off`, async () => {
      const app = {
        'src/main.ts': `import './more.js'; ${MAIN}`,
        'src/kit.ts': all('scopeway', 'scopeway/annotations'),
      };
      const { log, error } = await built({ ...app, ...files }, {}, { check: false });
      assert.equal(error, '');
      assert.match(log, /^\[ignored-annotation\] /);
      assert.match(log, expected);
    });
  }

  it('outside the included folders is named in the error that it causes, and is no matter if it is listed', async () => {
    const files = { ...APP, 'src/api.ts': "export * from '../lib/api.js';", 'lib/api.ts': API };
    assert.match((await built(files)).error, /Api is annotated, but its file is not included/);
    const listed = { ...files, 'src/home.ts': HOME.replace("'/'", "'/', bindings: [Api]") };
    assert.equal((await built(listed)).log, 'scopeway: 1 page, 1 injection proven, 0 undecided');
  });
});

describe('a worker', () => {
  const starts = {
    '?worker': "import Job from './job.ts?worker'; new Job();",
    '?sharedworker': "import Job from './job.ts?sharedworker'; new Job();",
    'new Worker': "new Worker(new URL('./job.ts', import.meta.url), { type: 'module' });",
  };
  for (const [name, start] of Object.entries(starts)) {
    it(`from ${name} has its decorators lowered, and a root of its own`, async () => {
      const job = `import { Scope } from 'scopeway/di'; import { bindings } from 'virtual:scopeway';
        import { Api } from './api.js'; const mark = () => {}; @mark class Job { accessor size = 1; }
        self.result = [new Job().size, new Scope({ bindings: [bindings, Api] }).get(Api).constructor === Api];`;
      const api =
        "import { lazySingleton } from 'scopeway/annotations'; @lazySingleton() export class Api {}";
      const { output, roots, error } = await built({
        'src/main.ts': start + MAIN,
        'src/api.ts': api,
        'src/job.ts': job,
      });
      assert.deepEqual([error, roots], ['', ['Api']]);
      const { source } = output.find(({ fileName }) => fileName.includes('job')) as Rolldown.OutputAsset;
      const self = { result: undefined };
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      new Function('self', String(source))(self);
      assert.deepEqual(self.result, [1, true]);
    });
  }
});

describe('a linked sibling package', () => {
  for (const include of ['../shared/src', 'node_modules/shared/src']) {
    for (const preserveSymlinks of [true, false]) {
      it(`is one copy, included as ${include}, with preserveSymlinks ${preserveSymlinks}`, async () => {
        const workspace = appWith({
          'app/index.html': PAGE,
          'app/src/main.ts': MAIN,
          'app/src/home.ts': HOME.replace('./api.js', 'shared'),
          'shared/package.json': '{ "name": "shared", "type": "module", "main": "src/api.ts" }',
          'shared/src/api.ts': `${IMPORTS} const mark = () => {}; @mark @lazySingleton() export class Api { id = '<Api>'; }`,
          'shared/src/about.ts': HOME.replace("'/'", "'/about'"),
        });
        mkdirSync(join(workspace, 'app/node_modules'));
        symlinkSync(join(workspace, 'shared'), join(workspace, 'app/node_modules/shared'), 'junction');
        const config = { resolve: { preserveSymlinks } };
        const { code, log } = await built(join(workspace, 'app'), config, { include: ['src', include] });
        assert.equal(log, 'scopeway: 2 pages, 2 injections proven, 0 undecided');
        assert.equal(code.split('<Api>').length, 2);
        assert.doesNotMatch(code, /@mark/);
      });
    }
  }
});

describe('a source map', () => {
  const sources = {
    inlined: `${IMPORTS}\r\n@singleton({\r\n  order: 1 }) export class Api { @disposeMethod stop() { console.log('here'); } }`,
    lowered: `${IMPORTS}\nconst mark = () => {}; @singleton() export class A {} @mark class B {} console.log('here', B);`,
  };
  for (const [name, source] of Object.entries(sources)) {
    it(`holds the user's text and leads back into it, where annotations are ${name}`, async () => {
      const { output } = await built(
        { 'src/main.ts': MAIN, 'src/api.ts': source },
        { build: { sourcemap: true } },
      );
      const { code, map } = output.find((each) => 'code' in each && each.isEntry) as Rolldown.OutputChunk;
      assert.ok(map?.sourcesContent.includes(source));
      const placeIn = (text: string) => {
        const lines = text.slice(0, text.search(/["']here/)).split('\n');
        return [lines.length - 1, lines.at(-1)!.length] as const;
      };
      const entry: any = new SourceMap(map as any).findEntry(...placeIn(code));
      assert.deepEqual([entry.originalLine, entry.originalColumn], placeIn(source));
    });
  }
});

describe('the first build', () => {
  it('writes the declarations before any source is compiled', async () => {
    const root = appWith(APP);
    const seen = new Set<boolean>();
    const transform = () => void seen.add(readdirSync(join(root, 'src')).includes('scopeway-env.d.ts'));
    await built(root, { plugins: [{ name: 'types', transform }] });
    assert.deepEqual([...seen], [true]);
  });
});

describe('an app that uses only the core', () => {
  it("is checked, and gets no import of 'scopeway'", async () => {
    const main = `import { createRouter, withScroll } from 'scopeway/core'; import { bindings, routes } from 'virtual:scopeway';
      createRouter({ routes, bindings, features: [withScroll()] });`;
    const home = (
      options: string,
    ) => `import { WatchingElement } from 'scopeway/core'; import { page } from 'scopeway/annotations';
      class Cart {} @page({ path: '/', ${options} }) export class Home extends WatchingElement { render() { this.watch(Cart); } }`;
    const { root, code, log } = await built({ 'src/main.ts': main, 'src/home.ts': home('bindings: [Cart]') });
    assert.match(log, /1 injection proven, 0 undecided/);
    assert.deepEqual(
      new Set(code.match(/(?<=from ")scopeway[^"]*/g)),
      new Set(['scopeway/core', 'scopeway/annotations']),
    );
    write(root, { 'src/home.ts': home('') });
    assert.match((await built(root)).error, MISSING);
  });
});
