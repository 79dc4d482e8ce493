import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { IMPORTS, appWith, buildApp, check } from './support.js';

const MORE = `import { PersistedCubit, deferred } from 'scopeway';
  import { QueryClient, bindQueryClient, resolveQuery } from 'scopeway/query'; class Cart {}`;
const MISSING = /Nothing binds Cart\./;
const PROVEN = /[1-9] injections? proven, 0 undecided/;

/** The error, or else the summary. */
async function outcome(code: string, files = {}) {
  const { error, summary } = await check(MORE + code, files);
  return error || summary;
}

/** A page below a module, with Cart bound in one of the three scopes or in none. */
const withCart = (where: string, fields: string) => {
  const list = (scope: string) => `bindings: [${scope === where ? 'Cart' : ''}]`;
  return outcome(`createRouter({ bindings: [bindQueryClient(), ${where === 'root' ? 'Cart' : ''}], routes: [
    { path: '/shop', ${list('parent')}, children: [{ path: 'a', ${list('own')}, ${fields} }] }] });`);
};

describe("code that runs in the route's own scope", () => {
  for (const fields of [
    'resolve: { a: deferred(() => inject(Cart)) }',
    'resolve: { a: resolveQuery(({ scope }) => ({ queryKey: [scope.get(Cart).id] })) }',
    'props: () => ({ cart: inject(Cart) })',
    'head: () => inject(Cart).tags',
    'reloadOn: () => inject(Cart).isStale',
    'component: class { static bindings = [Saved]; saved = inject(Saved); }',
  ]) {
    it(`is followed in ${fields}`, async () => {
      const saved =
        "class Saved extends PersistedCubit { cart = inject(Cart); constructor() { super(0, { key: 'a', version: 1 }); } }";
      const code = (list: string) => `${fields.includes('Saved') ? saved : ''}
        createRouter({ bindings: [bindQueryClient()], routes: [{ path: '/a', bindings: [${list}], ${fields} }] });`;
      assert.match(await outcome(code('')), MISSING);
      assert.match(await outcome(code('Cart')), PROVEN);
    });
  }
});

describe('code that runs in whichever scope is open', () => {
  it('is proven for prefetch only by the root, and fails for what the route itself binds', async () => {
    const fields = 'prefetch: () => inject(Cart)';
    assert.match(await withCart('root', fields), PROVEN);
    assert.match(await withCart('parent', fields), /0 injections proven, 1 undecided/);
    assert.match(await withCart('own', fields), MISSING);
  });

  for (const fields of ['notFound: class { cart = inject(Cart); }', 'error: () => inject(Cart)']) {
    it(`is proven for ${fields} by the root, and fails if nothing binds it`, async () => {
      assert.match(await withCart('root', fields), PROVEN);
      assert.match(await withCart('own', fields), /0 injections proven, 1 undecided/);
      assert.match(await withCart('none', fields), MISSING);
    });
  }

  it("is followed in the router's own views", async () =>
    assert.match(await outcome('createRouter({ routes: [], notFound: () => inject(Cart) });'), MISSING));
});

describe('the query client', () => {
  for (const fields of ['resolve: { a: resolveQuery(() => ({})) }', 'onInit: () => inject(QueryClient)']) {
    it(`must be bound for ${fields}`, async () => {
      const app = (list: string) =>
        `createRouter({ bindings: [${list}], routes: [{ path: '/a', ${fields} }] });`;
      assert.match(await outcome(app('')), /Nothing binds QueryClient\.[^]*Add bindQueryClient\(\) to/);
      assert.match(await outcome(app('bindQueryClient({})')), PROVEN);
      assert.match(
        await outcome(`${app('')} locator.pushScope({ bindings: [bindQueryClient()] });`),
        /1 undecided/,
      );
    });
  }
});

describe('routes that are added later', () => {
  const router =
    "const router = createRouter({ routes: [{ path: '/shop', name: 'shop', bindings: [Cart] }] });";
  const added = "[{ path: 'more', onInit: () => inject(Cart) }]";

  it('are checked where they are added', async () => {
    assert.match(await outcome(`${router} router.addRoutes(${added}, { parent: 'shop' });`), PROVEN);
    assert.match(await outcome(`${router} router.addRoutes(${added});`), MISSING);
  });

  it('are undecided where the router or the parent cannot be told', async () => {
    for (const call of [
      `window.router.addRoutes(${added})`,
      `router.addRoutes(${added}, { parent: window.name })`,
    ])
      assert.match(await outcome(`${router} ${call};`), /0 injections proven, [12] undecided/);
  });

  it('do not clash with others, and have their links typed', async () => {
    const root = appWith({
      'src/main.ts': `${IMPORTS} class Cart {} ${router} router.addRoutes([{ path: '/shop' }, { path: '/new' }]);`,
    });
    assert.equal((await buildApp(root)).error, '');
    assert.match(readFileSync(join(root, 'src/scopeway-env.d.ts'), 'utf8'), /"\/new"/);
  });
});

describe('an annotated route', () => {
  it('has an imported prefetch, a not-found view and ssr before its code is fetched', async () => {
    const { chunks } = await buildApp(
      appWith({
        'src/main.ts': "import { routes } from 'virtual:scopeway'; window.routes = routes;",
        'src/early.ts': 'export const warm = () => {}, lost = () => 404;',
        'src/a.ts': `${IMPORTS} import { lost, warm } from './early.js';
          @page({ path: '/a', prefetch: warm, notFound: lost, scroll: false, ssr: false }) export class A {}`,
      }),
    );
    assert.match(
      chunks.find(({ isEntry }) => isEntry)?.code ?? '',
      /notFound: lost,\s*prefetch: warm,\s*ssr: false/,
    );
  });
});

describe('an app that a server renders', () => {
  const made = (maker: string, bindings: string, token: string) =>
    outcome(`import { hydrate } from 'scopeway/hydrate'; import { createHandler } from 'scopeway/server';
      const app = { bindings: [${bindings}], routes: [{ path: '/a', render: () => inject(${token}) }] };
      ${maker}({ ...app });`);

  for (const maker of ['hydrate', 'createHandler']) {
    it(`is checked from ${maker}`, async () => {
      assert.match(await made(maker, '', 'Cart'), MISSING);
      assert.match(await made(maker, 'Cart', 'Cart'), /1 page, 1 injection proven, 0 undecided/);
    });
  }

  it('is sure of a Request only on the server', async () => {
    assert.match(await made('createHandler', '', 'Request'), PROVEN);
    assert.match(await made('hydrate', '', 'Request'), /0 injections proven, 1 undecided/);
  });
});
