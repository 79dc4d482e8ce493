import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { type Files, IMPORTS, check } from './support.js';

async function fails(main: string, expected: RegExp, files?: Files, options?) {
  assert.match((await check(main, files, options)).error, expected);
}

async function passes(
  main: string,
  expected = / [1-9]\d* injections? proven, 0 undecided/,
  files?: Files,
  options?,
) {
  const { error, summary } = await check(main, files, options);
  assert.equal(error, '');
  assert.match(summary, expected);
}

const MISSING = /\[missing-binding\] Nothing binds Cart\./;
const CART = 'class Cart {} class Page extends WatchingElement { cart = inject(Cart); }';
const router = (route = '', options = '') =>
  `const router = createRouter({ routes: [{ path: '/a', component: Page, ${route} }], ${options} });`;

describe('a token that no scope on the path binds', () => {
  const shop = (where: string) => `
    class Cart {}
    class ItemCubit { cart = inject(Cart); }
    class ItemPage extends LitElement { static bindings = [ItemCubit]; item = inject(ItemCubit); }
    createRouter({ routes: [
      { path: '/shop', bindings: [${where === 'shop' ? 'Cart' : ''}], children: [{ path: 'items/:id', component: ItemPage }] },
      { path: '/admin', bindings: [Cart] },
    ] });`;

  it('is found beside a context whose key is a symbol, which itself raises no alarm', async () => {
    const theme = `import { createContext } from '@lit/context'; const theme = createContext(Symbol('theme')); ${CART}`;
    const root = "bindings: [Bind.value(theme, 'dark')]";
    await fails(`${theme} ${router('', root)}`, MISSING);
    await passes(`${theme} ${router('bindings: [Cart], onInit: () => inject(theme)', root)}`, /proven/);
  });

  it('fails the build with file, line, chain and fix', async () => {
    const expected = [
      'src/main.ts:3:30 [missing-binding] Nothing binds Cart.',
      '  needed by: ItemPage -> ItemCubit -> Cart',
      '  searched:  /shop/items/:id -> /shop -> root',
      '  bound in:  /admin',
      '  Add Cart to the bindings of one of the searched scopes.',
    ];
    const { error } = await check(shop('admin'));
    assert.ok(error.includes(expected.join('\n')), error);
  });

  it('passes once the parent binds it', () =>
    passes(shop('shop'), /2 pages, 2 injections proven, 0 undecided/));

  it('is let through when the check is off', () => passes(shop('admin'), /^$/, {}, { check: false }));

  // Each is the body of a page that asks for Cart. It must fail without a binding, and be proven with one.
  const askers = {
    'this.watch': 'render() { return this.watch(Cart, (cart) => cart.size); }',
    'this.listen': 'render() { this.listen(Cart, () => {}); }',
    'this.get in a handler': 'render() { return html`<a @click=${() => this.get(Cart)}></a>`; }',
    'a private method': 'constructor() { super(); this.#start(); } #start() { inject(Cart); }',
    'a default parameter': 'constructor(private cart = inject(Cart)) { super(); }',
    'a hook': 'onInit(scope) { return scope.getAsync(Cart); }',
    'the injected scope': 'cart = inject(Scope).get(Cart);',
    'a helper that is given the token': 'cart = use(Cart);',
    'an object that it constructs': 'helper = new Helper();',
    'an element in its template': 'render() { return html`<cart-badge></cart-badge>`; }',
  };
  for (const [name, body] of Object.entries(askers)) {
    it(`is followed through ${name}`, async () => {
      const app = `class Cart {} class Page extends Watching(LitElement) { ${body} }
        ${body.includes('use(') ? 'const use = (what) => inject(what);' : ''}
        ${body.includes('Helper') ? 'class Helper { cart = inject(Cart); }' : ''}
        ${body.includes('badge') ? "class Badge extends WatchingElement { render() { return this.watch(Cart); } } customElements.define('cart-badge', Badge);" : ''}`;
      await fails(app + router(), MISSING);
      await passes(app + router('bindings: [Cart]'));
    });
  }

  it('is followed through base classes and mixins, but not into a method that is overridden', async () => {
    const app = (body: string) => `class Cart {}
      const Shopping = (Base) => class extends Base { onInit() { inject(Cart); } };
      class Page extends Shopping(LitElement) { onInit() { ${body} } } ${router()}`;
    await fails(app('super.onInit();'), MISSING);
    await passes(app(''), /0 injections proven/);
  });

  it('is followed through renamed imports, namespaces, re-exports and path aliases', async () => {
    const files = {
      'tsconfig.json': '{}',
      'shared/cart.ts': 'export default class Cart {}',
      'src/a/index.ts': "export { default as Basket } from '../../shared/cart.js';",
      'src/barrel.ts':
        "export * from './a'; export * as all from '/src/a/index.ts'; export { inject as need } from 'scopeway';",
      'src/page.ts':
        "import * as app from './barrel.js'; const Same = app.all.Basket; export default class Page { cart = app.need(Same); }",
    };
    const app = (bindings: string) => `import { Basket as Trolley } from './barrel';
      createRouter({ bindings: [${bindings}], routes: [{ path: '/a', load: () => import('./page.js') }] });`;
    await fails(app(''), /src\/page\.ts:1:\d+ \[missing-binding\] Nothing binds Cart/, files);
    await passes(app('Trolley'), undefined, files);
  });

  it('is not confused with another token of the same name', async () => {
    const files = { 'src/other.ts': "import { token } from 'scopeway'; export const Url = token('Url');" };
    const app = (bound: string) => `import { Url as Other } from './other.js'; const Url = token('Url');
      class Page { url = inject(Url); } ${router(`bindings: [Bind.value(${bound}, '/')]`)}`;
    await fails(app('Other'), /Nothing binds Url/, files);
    await passes(app('Url'), undefined, files);
  });

  it('tells names apart', async () => {
    const app = (name: string) => `class Cart {} class Page { cart = inject(Cart, { name: 'wishes' }); }
      ${router(`bindings: [Bind.lazySingleton(Cart, undefined, { name: '${name}' })]`)}`;
    await fails(app('saved'), /Nothing binds Cart "wishes"/);
    await passes(app('wishes'));
  });

  it('looks in the parent for canActivate, and in the route for resolve', async () => {
    const app = (field: string) => `class Cart {} class Page {} ${router(`bindings: [Cart], ${field}`)}`;
    await fails(
      app('canActivate: [() => inject(Cart).isFull]'),
      /canActivate of \/a -> Cart\n {2}searched: {2}root\n/,
    );
    await passes(app('resolve: { cart: ({ scope }) => scope.get(Cart) }, canDeactivate: () => inject(Cart)'));
  });

  it('is followed through every function of a route', async () => {
    for (const field of ['onInit', 'onDispose', 'hasUnsavedWork', 'title', 'enter', 'canMatch']) {
      const app = `class Cart {} class Page {} ${router(`${field}: () => inject(Cart)`)}`;
      await fails(app, new RegExp(`needed by: ${field} of /a -> Cart`));
    }
  });

  it('follows factories, aliases and dependsOn', async () => {
    for (const binding of [
      'Bind.singletonAsync(Shop, async (scope) => new Shop(await scope.getAsync(Cart)))',
      'Bind.alias(Shop, Cart)',
      'Bind.singleton(Shop, undefined, { dependsOn: [Cart] })',
    ]) {
      const app = (more: string) =>
        `class Cart {} class Shop {} createRouter({ routes: [], bindings: [${binding}, ${more}] });`;
      await fails(app(''), MISSING);
      await passes(app('Cart'));
    }
  });

  it('reads routes from lazy tables, static routes, helpers and a shell', async () => {
    const files = {
      'src/page.ts': `${IMPORTS} export class Cart {} export class Page { cart = inject(Cart); }`,
      'src/table.ts': "import { Page } from './page.js'; export default [{ path: 'x', component: Page }];",
    };
    const tables = [
      "createRouter({ bindings, routes: [{ path: '/a', load: () => import('./table.js') }] })",
      "createRouter({ bindings, routes: [{ path: '/a', load: () => import('./page.js').then((m) => ({ default: m.Page })) }] })",
      "class Shop { static routes = [{ path: 'x', component: Page }]; } createRouter({ bindings, routes: [{ component: Shop }] })",
      "const to = (path, component) => ({ path, component }); createRouter({ bindings, routes: [to('/a', Page)] })",
      "html`<route-shell .routes=${[{ path: '/a', component: Page }]} .bindings=${bindings}></route-shell>`",
    ];
    for (const table of tables) {
      const app = (list: string) =>
        `import { Cart, Page } from './page.js'; const bindings = [${list}]; ${table};`;
      await fails(app(''), MISSING, files);
      await passes(app('Cart'), undefined, files);
    }
  });

  it('knows which environment the router is in', async () => {
    const app = (env: string) =>
      CART + router('', `env: '${env}', bindings: [Bind.singleton(Cart, undefined, { env: 'dev' })]`);
    await fails(app('prod'), /bound only for another environment/);
    await passes(app('dev'));
  });

  it('checks annotated routes, generated or listed by hand', async () => {
    const shop = (options: string) => `${IMPORTS}
      @lazySingleton({ scope: 'shop' }) export class Cart {}
      @routeModule({ path: '/shop', ${options} }) export class Shop {}
      @page({ path: 'cart', parent: Shop }) export class Page { cart = inject(Cart); }`;
    for (const main of [
      "import { routes, bindings } from 'virtual:scopeway'; createRouter({ routes, bindings });",
      "import { Cart, Page } from './shop.js'; createRouter({ routes: routesOf([Page, Cart]) });",
    ]) {
      await fails(main, /src\/shop\.ts:4:\d+ .*\n.*\n {2}searched: {2}\/shop\/cart -> \/shop -> root/, {
        'src/shop.ts': shop(''),
      });
      await passes(main, undefined, { 'src/shop.ts': shop("scope: 'shop'") });
    }
  });
});

describe('no false alarms', () => {
  const elsewhere = {
    pushScope: 'locator.pushScope({ bindings: [Cart] });',
    register: 'router.scope.register(Bind.value(Cart, new Cart()));',
    "a package's locator": "import * as kit from 'rxjs'; kit.config.register([Cart]);",
    'a child scope': 'const list = [Cart]; router.scope.child({ bindings: list });',
    'a provider': 'html`<scope-provider .bindings=${[Cart]}></scope-provider>`;',
    'a declarative route': 'html`<route-page path="/b" .bindings="${[Cart]}"></route-page>`;',
    'a property': "document.querySelector('route-shell').bindings = [Cart];",
    keepAlive:
      "createRouter({ routes: [{ path: '/b', bindings: [Bind.singleton(Cart, undefined, { keepAlive: true })] }] });",
  };
  for (const [name, code] of Object.entries(elsewhere)) {
    it(`for a token bound through ${name}`, () =>
      passes(
        CART + router() + code,
        /1 undecided\n {2}src\/main\.ts:1:\d+ Cart: It is bound outside the route table/,
      ));
  }

  it('for a token bound by a script in the page', () =>
    passes(`${CART} ${router()} export { Cart, router };`, /1 undecided/, {
      'index.html':
        '<script type="module">import { Cart, router } from "/src/main.ts"; router.scope.register(Cart)</script>',
    }));

  const unreadable = {
    'is computed': ['', 'bindings: Object.values({ Cart })'],
    'is added to': ['const list = []; list.push(Cart);', 'bindings: list'],
    'is reassigned': ['let list = []; list = [Cart];', 'bindings: list'],
    'is under a condition': ['', 'bindings: [...(location.hash ? [Cart] : [])]'],
    'may be in a spread': ['', '...(location.hash ? { bindings: [Cart] } : {})'],
    'a package makes from the token': ["import { of } from 'rxjs';", 'bindings: [of({ provide: Cart })]'],
  };
  for (const [name, [before, route]] of Object.entries(unreadable)) {
    it(`for a list that ${name}`, () =>
      passes(CART + before + router(route), /0 injections proven, \d undecided\n[^]*Cart: /));
  }

  it('but a package that was never given the token cannot bind it', () =>
    fails(`import { of } from 'rxjs'; ${CART} ${router("bindings: [of({ url: '/api' })]")}`, MISSING));

  it('and registering a service worker hides nothing', () =>
    fails(`${CART} ${router()} navigator.serviceWorker.register(location.hash.slice(1));`, MISSING));

  const prepared = {
    'an optional injection': 'cart = inject(Cart, { optional: true });',
    'a caught one': 'constructor() { super(); try { inject(Cart); } catch {} }',
    'one that asks first': 'onInit(scope) { if (!scope.has(Cart)) return; scope.get(Cart); }',
    'a method of its own named get': 'get(what) {} render() { this.get(Cart); }',
    'a local function named inject':
      'constructor() { super(); const inject = (what) => what; inject(Cart); }',
    'a parameter that hides the token': 'onInit(Cart) { [1].forEach((Cart) => inject(Cart)); }',
    'a callback for another scope': 'onInit() { window.other.run(() => inject(Cart)); }',
    "the router's own tokens": 'all = [inject(Router), inject(ActivatedRoute), inject(Scope)];',
  };
  for (const [name, body] of Object.entries(prepared)) {
    it(`for ${name}`, () =>
      passes(`class Cart {} class Page extends WatchingElement { ${body} } ${router()}`, /1 page/));
  }

  it('for a page that asks only on the route that binds it', () =>
    passes(
      `class Cart {} class Page extends WatchingElement { render() { return this.isShop ? this.watch(Cart) : ''; } }
      createRouter({ routes: [{ path: '/a', component: Page }, { path: '/b', component: Page, bindings: [Cart] }] });`,
      /Cart: It is not bound for \/a, but may never be asked for there/,
    ));

  it('for a factory behind an alias, which resolves from whoever asks', async () => {
    const app = (
      bindings: string,
    ) => `class Cart {} class Sum { cart = inject(Cart); } class Total {} class Page { total = inject(Total); }
      ${router(`bindings: [${bindings}]`, 'bindings: [Bind.factory(Sum), Bind.alias(Total, Sum)]')}`;
    await passes(app('Cart'));
    await fails(app(''), /Page -> Total -> Sum -> Cart\n {2}searched: {2}\/a -> root/);
  });

  it('nor false proof for canMatch, whose parent may not be open yet', () =>
    passes(
      "class Cart {} createRouter({ routes: [{ path: '/a', bindings: [Cart], children: [{ path: 'b', canMatch: () => inject(Cart) }] }] });",
      /0 injections proven, 1 undecided/,
    ));

  it('for a default parameter that is given a value', () =>
    passes(
      `class Cart {} class Shop { constructor(cart = inject(Cart)) {} }
      class Page { a = inject(Shop, { args: [1] }); b = new Shop(2); } ${router('bindings: [Bind.factory(Shop)]')}`,
      /1 undecided/,
    ));

  it("for a router that hangs from another's route", () =>
    passes(
      `${CART} ${router('', 'parent: window.outer')} createRouter({ routes: [{ path: '/', bindings: [Cart] }] });`,
      /bound for another router/,
    ));

  it('for an environment that is chosen at run time', () =>
    passes(
      CART + router('', "env: location.hash, bindings: [Bind.singleton(Cart, undefined, { env: 'dev' })]"),
      /bound only under a condition/,
    ));

  it('for what tests bind or leave out', () =>
    passes(CART + router('bindings: [Cart]'), undefined, { 'src/a.test.ts': IMPORTS + CART + router() }));

  it('for code and tables that contain themselves', () =>
    passes(
      `import { loop } from './a.js'; const again = (n) => [again(n), again(n)]; const list = [() => list, ...again(1), loop];
      const routes = [{ path: 'x', bindings: list, load: async () => ({ default: routes }) }]; createRouter({ routes });`,
      /These routes cannot be read/,
      {
        'src/a.ts': "export * from './b.js'; export const loop = [loop];",
        'src/b.ts': "export * from './a.js';",
      },
    ));

  it('and what is undecided is only counted unless it is asked for', () =>
    passes(
      `${CART} ${router('bindings: window.list')}`,
      /1 undecided \(set listUndecided to see them\)$/,
      {},
      { listUndecided: false },
    ));
});

describe('a cycle', () => {
  const app = (last: string) => `
    class A { b = inject(B); }
    class B { c = inject(C); }
    class C { ${last} }
    createRouter({ routes: [], bindings: [A, Bind.factory(B), C] });`;

  it('fails the build with its chain', () =>
    fails(
      app('a = inject(A);'),
      /src\/main\.ts:\d:\d+ \[circular-dependency\] These need each other: A -> B -> C -> A\.\n {2}Move/,
    ));

  it('is none when one gets the other later, or only sometimes', async () => {
    await passes(app('scope = inject(Scope); get a() { return this.scope.get(A); }'));
    await passes(app('onInit() { inject(A); }'));
    await passes(app('constructor() { if (location.hash) inject(A); }'));
  });

  it('is none when the token leads to another binding', () =>
    passes(`class Api {} class Log { api = inject(Api); } class Page { api = inject(Api); }
      ${router('bindings: [Bind.lazySingleton(Api, () => inject(Log))]', 'bindings: [Api, Log]')}`));

  it('is found between annotated classes', () =>
    fails(
      "import { bindings } from 'virtual:scopeway'; createRouter({ routes: [], bindings });",
      /A -> B -> A/,
      {
        'src/a.ts': `${IMPORTS} @singleton() export class A { @postConstruct start() { inject(B); } }
        @injectable() export class B { @factoryMethod static create() { return new B(inject(A)); } }`,
      },
    ));
});

describe('a singleton that needs something shorter-lived', () => {
  const app = (inRoot: string, inRoute = '') => `
    class Cart {} class Totals { cart = inject(Cart); }
    class Page { totals = inject(Totals); } ${router(`bindings: [Cart, ${inRoute}]`, `bindings: [${inRoot}]`)}`;

  it('fails the build, naming both lifetimes', () =>
    fails(
      app('Totals'),
      /main\.ts:2:\d+ \[captive-dependency\] Totals lives in root, but needs Cart, which lives only as long as \/a\.\n {2}needed by: Page -> Totals -> Cart\n {2}Bind Totals in \/a/,
    ));

  it('fails for a shared one, which is made in the root', () =>
    fails(app('', 'Bind.shared(Totals)'), /captive-dependency/));

  it('passes as a factory, or beside what it needs', async () => {
    await passes(app('Bind.factory(Totals)'));
    await passes(app('', 'Totals'));
  });
});

describe('two pages on one path', () => {
  const app = (first: string, second: string) => `
    createRouter({ routes: [{ path: '/shop', children: [{ ${first} }] },
      { ${second} }] });`;

  it('fail the build, naming both, whatever their parameters are called', () =>
    fails(
      app("path: ':id'", "path: '/shop/:name/'"),
      /main\.ts:3:7 \[duplicate-route\] Two pages are on the path \/shop\/:name\.\n {2}first: {2}a route at src\/main\.ts:2:/,
    ));

  it('pass when canMatch, a pattern or a condition tells them apart', async () => {
    await passes(app("path: ':id', canMatch: () => true", "path: '/shop/:id'"), /2 pages/);
    await passes(app("path: ':id([0-9]+)'", "path: '/shop/:id'"), /2 pages/);
    await passes("createRouter({ routes: [location.hash ? { path: '/a' } : { path: '/a' }] });", /2 pages/);
  });

  it('are one page when two routers share its table, as a server and its browser do', () =>
    passes(
      "const routes = [{ path: '/a' }]; createRouter({ routes }); createRouter({ routes });",
      /: 1 page,/,
    ));

  it('fail when only the second could decline', () =>
    fails(app("path: ':id'", "path: '/shop/:id', canMatch: () => true"), /duplicate-route/));

  it('fail when annotated, but not as a module and its index', async () => {
    const main = "import { routes } from 'virtual:scopeway'; createRouter({ routes });";
    const shop = `${IMPORTS} @routeModule({ path: '/shop' }) export class Shop {} @page({ path: '', parent: Shop }) export class List {}`;
    await passes(main, /1 page,/, { 'src/shop.ts': shop });
    await fails(main, /first: {2}List at[^]*second: Other/, {
      'src/shop.ts': `${shop} @page({ path: '/shop' }) export class Other {}`,
    });
  });
});
