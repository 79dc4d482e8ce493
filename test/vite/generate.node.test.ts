import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { scopeway } from 'scopeway/vite';
import ts from 'typescript';
import { type Rolldown, build } from 'vite';
import { type Files, IMPORTS, appWith, buildApp, configFor, repository, write } from './support.js';

const MAIN =
  "import { createRouter } from 'scopeway'; import { bindings, routes } from 'virtual:scopeway'; createRouter({ routes, bindings });";
const ANNOTATIONS = "import { injectable, lazySingleton, page, singleton } from 'scopeway/annotations';";

const errorIn = async (source: string | Buffer, options?) =>
  (await buildApp(appWith({ 'src/main.ts': MAIN, 'src/a.ts': source }), options)).error;

/** Builds an app with the real library, and gives what its `main.ts` exports. */
async function run(files: Files, options?, name?) {
  const root = appWith(files, name);
  const { output } = (await build({
    ...configFor(root, options).config,
    build: {
      ssr: 'src/main.ts',
      minify: true,
      rolldownOptions: { output: { entryFileNames: 'main.mjs', chunkFileNames: '[name].mjs' } },
    },
  })) as Rolldown.RolldownOutput;
  const code = output.map((each) => ('code' in each ? each.code : '')).join('');
  return { ...(await import(pathToFileURL(join(root, 'dist/main.mjs')).href)), code, root };
}

describe('the generated bindings', () => {
  const LIST = `import { Scope } from 'scopeway/di'; import { bindings } from 'virtual:scopeway';
    export const scope = new Scope({ bindings }); export { env } from 'virtual:scopeway';`;

  it("start in order, between other packages' own", async () => {
    const external = (name: string) => `import { Bind, token } from 'scopeway/di';
      export const ${name} = [Bind.singleton(token('${name}'), () => (globalThis.started ??= []).push('${name}'))];`;
    const { group } = await run(
      {
        'src/main.ts': `${LIST} export { bindings as group } from 'virtual:scopeway/session';`,
        'src/a.ts': `${ANNOTATIONS} @singleton() export class A { at = started.push('a'); }`,
        'src/b.ts': `${ANNOTATIONS} @singleton({ order: -1 }) export default class B { at = started.push('b'); }`,
        'node_modules/kit/package.json': '{ "name": "kit", "type": "module", "main": "index.js" }',
        'node_modules/kit/index.js':
          "export const bindings = [{ token: {}, kind: 'singleton', make: () => (globalThis.started = ['kit']) }];",
        'lib/more.ts': external('last'),
      },
      {
        before: ['kit'],
        after: [
          { from: '.\\lib\\more.ts', import: 'last' },
          { from: './lib/more.ts', import: 'last', scope: 'session' },
        ],
      },
    );
    assert.deepEqual((globalThis as any).started, ['kit', 'b', 'a', 'last']);
    assert.equal(group.flat()[0].token.name, 'last');
  });

  it('leave out the code of other environments, and keep class names that are asked for', async () => {
    const api = (name: string, env: string) => `${ANNOTATIONS} import { Api } from './api.js';
      @lazySingleton({ as: Api, env: ['${env}'], name: true }) export class ${name} { says = '${env} only'; }`;
    const { scope, Api, env, code } = await run(
      {
        'src/main.ts': `${LIST} export * from './api.js';`,
        'src/api.ts': 'export abstract class Api {}',
        'src/real.ts': api('RealApi', 'prod'),
        'src/fake.ts': api('FakeApi', 'dev'),
      },
      { env: 'prod' },
    );
    assert.deepEqual([scope.get(Api, { name: 'RealApi' }).says, env], ['prod only', ['prod']]);
    assert.ok(!code.includes('dev only'));
  });

  it('take in classes by class name or file name, but only when asked to', async () => {
    const files = {
      'src/main.ts': `${LIST} import * as a from './a.js'; import * as b from './user.repository.js';
        export const bound = Object.entries({ ...a, ...b }).filter(([, each]) => scope.has(each)).map(([name]) => name);`,
      'src/a.ts':
        'export class AService {} export class BService {} export abstract class BaseService {} export class Other {} class HiddenService {}',
      'src/user.repository.ts': 'export class Users {}',
    };
    const autoRegister = { className: /Service$/g, fileName: /\.repository$/ };
    assert.deepEqual((await run(files, { autoRegister })).bound, ['AService', 'BService', 'Users']);
    assert.deepEqual((await run(files)).bound, []);
  });

  it('keep a class that is listed only in a file that the app never loads', async () => {
    const { scope, Api } = await run({
      'src/main.ts': `${LIST} export * from './api.js';`,
      'src/api.ts': `${ANNOTATIONS} @lazySingleton({ order: 1 }) export class Api { static name() { return 'its own'; } }`,
      'src/test-helpers.ts': "import { Api } from './api.js'; export const options = { bindings: [Api] };",
    });
    assert.deepEqual([scope.has(Api), Api.name()], [true, 'its own']);
  });

  it('are the same with a BOM, CRLF, and spaces, quotes and accents in paths', async () => {
    const source = `${ANNOTATIONS}\n// Größe 😀\n@lazySingleton()\nexport class Café {\n  size = 3;\n}\n@page({\n  path: '/thé',\n})\nexport class Page {}\n`;
    const main = (
      path: string,
    ) => `${LIST} import { Café } from ${JSON.stringify(path)}; import { routes } from 'virtual:scopeway';
      export const result = [scope.get(Café).size, routes[0].path, (await routes[0].load()).path];`;
    const path = "l'été à (Paris)/a b.ts";
    const { result } = await run(
      {
        'src/main.ts': main(`./deep/${path}`),
        [`src/deep/${path}`]: `\uFEFF${source.replaceAll('\n', '\r\n')}`,
      },
      { include: 'src\\deep' },
      "Zoë's app [1] ",
    );
    assert.deepEqual(result, [3, '/thé', '/thé']);
  });
});

describe('the generated routes', () => {
  it('give each page a chunk, and keep what only it binds out of the first', async () => {
    const service = (name: string, options = '') =>
      `${ANNOTATIONS} @lazySingleton(${options}) export class ${name} { mark = '<${name}>'; }`;
    const { chunks, error } = await buildApp(
      appWith({
        'src/main.ts': MAIN,
        'src/api.ts': service('Api'),
        'src/draft.ts': service('Draft'),
        'src/cart.ts': service('Cart', "{ scope: 'shop' }"),
        'src/guard.ts': "export const allowed = () => '<guard>';",
        'src/edit.ts': `${ANNOTATIONS} import { Draft } from './draft.js'; import { allowed } from './guard.js';
          @page({ path: '/edit', bindings: [Draft], canActivate: [allowed] }) export class Edit { mark = '<Edit>'; }`,
        'src/shop.ts': `${ANNOTATIONS} @page({ path: '/shop', scope: 'shop' }) export class Shop { mark = '<Shop>'; }`,
      }),
    );
    assert.equal(error, '');
    const marks = (code: string) =>
      [...code.matchAll(/"<(\w+)>"/g)]
        .map(([, name]) => name)
        .sort()
        .join(' ');
    assert.deepEqual(
      chunks
        .filter(({ isEntry }) => !isEntry)
        .map(({ code }) => marks(code))
        .filter(Boolean)
        .sort(),
      ['Cart', 'Draft Edit', 'Shop'],
    );
    assert.equal(marks(chunks.find(({ isEntry }) => isEntry)?.code ?? ''), 'Api guard');
  });

  it('read paths from constants, enums and templates in other files', async () => {
    const { routes } = await run({
      'src/main.ts': "export { routes } from 'virtual:scopeway';",
      'src/paths.ts':
        "export enum Area { Shop = '/shop' } export const paths = { item: `${Area.Shop}/items/` + ':id' } as const;",
      'src/a.js':
        "import * as wiring from 'scopeway/annotations'; import { paths } from './paths.js'; const options = { path: paths.item }; export @wiring.page({ ...options }) class A {}",
    });
    assert.equal(routes[0].path, '/shop/items/:id');
    assert.equal((await routes[0].load()).component.name, 'A');
  });
});

describe('lowering', () => {
  it("adds no helpers for Scopeway's own annotations, which work all the same", async () => {
    const { result, code } = await run({
      'src/main.ts': `import { Scope, token } from 'scopeway/di';
        import { disposeMethod, factoryMethod, injectable, postConstruct, singleton } from 'scopeway/annotations';
        export const result = []
        const Field = token('Field'), Getter = token('Getter')
        @singleton({
          name: true, // after the class
        }) class Db {
          size = 1
          @postConstruct() async open() { result.push('opened') }
          @factoryMethod static create() { result.push('made'); return new Db() }
          @disposeMethod private stop() { result.push('closed') }
          @singleton({ as: Field }) static field = Math.abs
          @injectable({ as: Getter }) static get getter() { return 2 }
        }
        const scope = new Scope({ bindings: [Db] })
        await scope.allReady()
        result.push(scope.get(Db, { name: 'Db' }).size, scope.get(Field)(-3), scope.get(Getter))
        await scope.dispose()`,
    });
    assert.deepEqual(result, ['made', 'opened', 1, 3, 2, 'closed']);
    assert.ok(!code.includes('Already initialized'));
  });

  it('reaches standard decorators wherever they stand, and leaves text that looks like one alone', async () => {
    const places = [
      'export default @mark class {}',
      'export /* a */ @mark class A {}',
      'export class A { @mark m() {} }',
      'export const A = (() => @mark class {})()',
      'export const A = [@mark class {}]',
      'export class A {\n  x = 1\n  @(mark) y = 2 }',
    ];
    const { marks, text, code } = await run({
      ...Object.fromEntries(
        places.map((code, index) => [`src/m${index}.ts`, `import { mark } from './mark.js'; ${code}`]),
      ),
      'src/mark.ts': 'export const marks = []; export const mark = (_, { kind }) => void marks.push(kind);',
      'src/main.ts': `${places.map((_, index) => `import './m${index}.js';`).join('')}
        export { marks } from './mark.js'; export const text = \`\n@media (x) {}\`;`,
    });
    assert.ok(code.includes('Already initialized'), "It has esbuild's helpers.");
    assert.deepEqual(
      [marks, text],
      [['class', 'class', 'method', 'class', 'class', 'field'], '\n@media (x) {}'],
    );
  });
});

describe('the declarations', () => {
  it("type the links of an app that imports only 'scopeway', and of its navigators, under experimentalDecorators too", async () => {
    const root = appWith({
      'package.json': '{ "type": "module" }',
      'src/main.ts': `import { type Router, createRouter } from 'scopeway';
        import { bindings, env, routes } from 'virtual:scopeway';
        import { bindings as session } from 'virtual:scopeway/session';
        const router = createRouter({ routes: [...routes, { path: '/old', redirectTo: '/' }, { path: '*', redirectTo: '/old' }], bindings, env });
        router.locator.pushScope({ bindings: session });
        router.navigate('/shop/items/7');
        router.navigate('/shop/itmes/7');
        export const later = (other: Router) => [other.navigate('/old'), other.navigate('/olde')];`,
      'src/wizard.ts': `import { html } from 'lit';
        import { routeLink } from 'scopeway';
        const steps = [{ path: '/step', render: () => [routeLink('/step'), routeLink('/old'), routeLink('/stpe')] }];
        export const wizard = html\`<route-shell .routes=\${steps}></route-shell>\`;`,
      'src/shop.ts': `import { token } from 'scopeway';
        import { disposeMethod, factoryMethod, page, postConstruct, routeModule, singleton } from 'scopeway/annotations';
        const Url = token<string>('Url');
        @singleton({ scope: 'session' }) export class User {
          @singleton({ as: Url }) static url = '/';
          @factoryMethod static create() { return new User(); }
          @postConstruct({ preResolve: true }) async start() {}
          @disposeMethod stop() {}
        }
        @routeModule({ path: '/shop' }) export class Shop {}
        @page({ path: 'items/:id', parent: Shop }) export class Item {}
        @page({ path: '*', parent: Shop }) export class Lost {}`,
    });
    assert.equal((await buildApp(root)).error, '');
    const program = ts.createProgram(
      ['main.ts', 'shop.ts', 'wizard.ts', 'scopeway-env.d.ts'].map((name) => join(root, 'src', name)),
      {
        strict: true,
        experimentalDecorators: true,
        target: ts.ScriptTarget.ES2023,
        module: ts.ModuleKind.NodeNext,
        types: [],
        paths: {
          scopeway: [join(repository, 'src/index.ts')],
          'scopeway/*': [join(repository, 'src/*/index.ts')],
        },
      },
    );
    const errors = program
      .getRootFileNames()
      .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)));
    const spelt = errors.map(({ file, start = 0, length = 0 }) => file?.text.slice(start, start + length));
    assert.deepEqual(spelt, ["'/shop/itmes/7'", "'/olde'", "'/stpe'"]);
  });

  it("never replace a file of the user's", async () => {
    const root = appWith({ 'src/main.ts': MAIN, 'types.d.ts': 'declare const mine: 1;' });
    assert.match(
      (await buildApp(root, { declarations: 'types.d.ts' })).error,
      /was not generated by this plugin/,
    );
    assert.equal(readFileSync(join(root, 'types.d.ts'), 'utf8'), 'declare const mine: 1;');
  });
});

describe('bad input', () => {
  const mistakes: [string, string, RegExp][] = [
    ['a syntax error', 'class {', /syntax-error/],
    [
      'a path that is computed',
      '@page({ path: location.hash }) export class A {}',
      /The path of @page cannot be read/,
    ],
    [
      'options that are computed',
      '@singleton(JSON.parse("{}")) export class A {}',
      /The scope of @singleton cannot be read/,
    ],
    [
      'an environment that is computed',
      '@singleton({ env: location.hash }) export class A {}',
      /The env of @singleton cannot/,
    ],
    ['a page without a path', '@page({}) export class A {}', /A has no path/],
    ['missing parentheses', '@singleton export class A {}', /@singleton needs parentheses/],
    [
      'a class that is not exported',
      '@singleton() class A {}',
      /A is annotated, but its file does not export it/,
    ],
    [
      'a parent that is no module',
      "class B {} @page({ path: 'a', parent: B }) export class A {}",
      /B, is not a @routeModule/,
    ],
    [
      'a module that is its own parent',
      '@routeModule({ parent: A }) export class A {}',
      /each other's parents: A -> A/,
    ],
    [
      'a group that does not exist',
      "@page({ path: 'a', scope: 'shpo' }) export class A {}",
      /No binding is in the scope "shpo"/,
    ],
  ];
  for (const [name, source, expected] of mistakes) {
    it(`names the file and line of ${name}`, async () => {
      const error = await errorIn(`\uFEFF${IMPORTS}\r\n// é😀\r\n${source}`, { env: 'prod' });
      assert.match(error, /src\/a\.ts:3:\d+ /);
      assert.match(error, expected);
    });
  }

  it('refuses text that is not UTF-8, rather than misread it', async () => {
    const source = `${IMPORTS} @page({ path: '/café' }) export class A {}`;
    assert.match(await errorIn(Buffer.from(`\uFEFF${source}`, 'utf16le')), /a\.ts:1:1 .* UTF-16/);
    assert.match(await errorIn(Buffer.from(source, 'latin1')), /not UTF-8/);
    assert.match(await errorIn(Buffer.from('\nclass Crème {}', 'latin1')), /a\.ts:2:9 .* not UTF-8/);
  });

  it("counts the lines of a page's script, whatever ends them", async () => {
    for (const end of ['\n', '\r\n', '\r']) {
      const page = ['<!doctype html>', '<script type="module">', 'const = 1;', '</script>'].join(end);
      assert.match((await buildApp(appWith({ 'index.html': page }))).error, /index\.html:3:7 \[syntax-error/);
    }
  });

  it('lists the groups when an unknown one is imported', async () => {
    const root = appWith({ 'src/a.ts': `${IMPORTS} @singleton({ scope: 'session' }) export class A {}` });
    write(root, { 'src/main.ts': "import 'virtual:scopeway/sesion';" });
    assert.match((await buildApp(root)).error, /scope "sesion".*virtual:scopeway\/session/);
  });

  it('lets an app that lists its classes by hand keep them private', async () => {
    const main = `${IMPORTS} @page({ path: location.hash }) class A {} createRouter({ routes: routesOf([A]) });`;
    assert.equal((await buildApp(appWith({ 'src/main.ts': main }))).error, '');
  });

  it('passes over excluded files', async () => {
    assert.equal(await errorIn('class {', { exclude: 'src/a.*' }), '');
  });

  it('refuses options that are misspelt or of the wrong kind', async () => {
    assert.throws(
      () => scopeway({ includes: 'src' } as any),
      /no option includes\. The options are include,/,
    );
    assert.throws(() => scopeway({ autoRegister: { className: 'Service$' } } as any), /autoRegister must be/);
    assert.throws(() => scopeway({ before: [{ from: 'kit', scoep: 'session' }] } as any), /before must be/);
    assert.match(await errorIn('', { include: 'scr' }), /scr, which is not a folder/);
  });
});
