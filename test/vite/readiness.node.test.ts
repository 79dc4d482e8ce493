import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { check } from './support.js';

async function fails(main: string, expected: RegExp) {
  assert.match((await check(main)).error, expected);
}

async function passes(main: string) {
  const { error, summary } = await check(main);
  assert.equal(error, '');
  assert.match(summary, / [1-9]\d* injections? proven| [1-9]\d* undecided/);
}

describe('an async factory that is asked for without waiting', () => {
  const FACTORY = 'Bind.factoryAsync(Upload, async () => new Upload())';
  const NEVER = /\[not-ready\] \w+ is made by an async factory/;
  const app = (body: string, bindings = FACTORY, more = '', route = '') => `
    class Upload {} class Other {} ${more}
    class Page extends WatchingElement { ${body} }
    createRouter({ bindings: [${bindings}], routes: [{ path: '/a', component: Page }, ${route}] });`;
  const INJECT = 'upload = inject(Upload);';

  it('fails the build with file, line, chain and fix', () =>
    fails(
      app(INJECT),
      /main\.ts:3:51 \[not-ready\] Upload is made by an async factory, so it is never ready at once\.\n {2}needed by: Page -> Upload\n {2}Await scope\.getAsync\(Upload\)/,
    ));

  it('fails in a handler, after an await, as optional and through an alias', async () => {
    await fails(app('send() { this.get(Upload); }'), NEVER);
    await fails(app('async onInit(scope) { await scope.getAsync(Upload); scope.get(Upload); }'), NEVER);
    await fails(app('upload = inject(Upload, { optional: true });'), NEVER);
    await fails(app('other = inject(Other);', `${FACTORY}, Bind.alias(Other, Upload)`), NEVER);
  });

  it('fails when annotated, unless it is pre-resolved or its async step is replaced', async () => {
    const annotated = (code: string) => app('job = inject(Job);', 'Job', code);
    const base = 'class Base { @postConstruct async start() {} }';
    await fails(annotated(`${base} @injectable() class Job extends Base {}`), NEVER);
    await fails(
      annotated('@injectable() class Job { @factoryMethod({ async: true }) static make() {} }'),
      NEVER,
    );
    await passes(annotated(`${base} @injectable({ preResolve: true }) class Job extends Base {}`));
    await passes(annotated(`${base} @injectable({ preResolve: window.early }) class Job extends Base {}`));
    await passes(annotated(`${base} @injectable() class Job extends Base { @postConstruct start() {} }`));
  });

  const nearMisses = {
    'it is awaited': app('onInit(scope) { return scope.getAsync(Upload); }'),
    'a tag may find an earlier product': app('upload = inject(Upload, { tag: 0 });'),
    'it is cached': app(INJECT, FACTORY.replace('factory', 'cachedFactory')),
    'it is a lazy singleton': app(INJECT, FACTORY.replace('factory', 'lazySingleton')),
    'the error is caught': app('constructor() { super(); try { inject(Upload); } catch {} }'),
    'a nearer scope binds it': app(`static bindings = [Upload]; ${INJECT}`),
    'a pushed scope may bind it': app(INJECT, FACTORY, 'locator.pushScope({ bindings: [Upload] });'),
    'a list that cannot be read may replace it': app(INJECT, `${FACTORY}, window.fakes`),
    'a condition chooses the binding': app(INJECT, `location.hash ? ${FACTORY} : Upload`),
    'another name is asked for': app(
      "upload = inject(Upload, { name: 'b' });",
      `${FACTORY}, Bind.factory(Upload, undefined, { name: 'b' })`,
    ),
    'the call may be meant for another route': app(
      'send() { this.get(Upload); }',
      FACTORY,
      '',
      "{ path: '/b', component: Page, bindings: [Upload] }",
    ),
  };
  for (const [name, main] of Object.entries(nearMisses)) it(`passes when ${name}`, () => passes(main));
});

describe('an async binding that a singleton asks for as their scope opens', () => {
  const DB = 'Bind.singletonAsync(Db, async () => new Db())';
  const EARLY = /\[not-ready\] Db is async/;
  const app = (bindings: string, more = '', outer = '') => `
    class Db {} class Orders { db = inject(Db); } class Shop { orders = inject(Orders); } ${more}
    createRouter({ bindings: [${outer}], routes: [{ path: '/a', bindings: [${bindings}] }] });`;
  const made = (make: string) => app(`${DB}, Bind.singletonAsync(Orders, ${make})`);

  it('fails the build with file, line, chain and fix', () =>
    fails(
      app(`${DB}, Orders, Bind.singleton(Shop)`),
      /main\.ts:2:37 \[not-ready\] Db is async, and cannot be ready when \/a opens and makes Shop\.\n {2}needed by: Shop -> Orders -> Db\n {2}Add Db to the dependsOn of Shop\./,
    ));

  it("fails for a lazy one, through an outer scope's factory, and before an await", async () => {
    await fails(app(`${DB.replace('singleton', 'lazySingleton')}, Bind.singleton(Orders)`), EARLY);
    await fails(app(`${DB}, Bind.singleton(Shop)`, '', 'Bind.factory(Orders)'), EARLY);
    await fails(made('async (scope) => { const db = scope.get(Db); await db.open(); }'), EARLY);
  });

  it('fails when annotated, unless it has dependsOn or asks in an async step', async () => {
    const annotated = (code: string) =>
      `@singleton() class Db { @postConstruct async open() {} } ${code}
      createRouter({ routes: [], bindings: [Db, Orders] });`;
    await fails(annotated('@singleton() class Orders { db = inject(Db); }'), EARLY);
    await fails(annotated('@singleton() class Orders { @postConstruct start() { inject(Db); } }'), EARLY);
    await passes(annotated('@singleton({ dependsOn: [Db] }) class Orders { db = inject(Db); }'));
    await passes(annotated('@singleton() class Orders { @postConstruct async start() { inject(Db); } }'));
  });

  const nearMisses = {
    'it depends on it': app(`${DB}, Bind.singleton(Orders, undefined, { dependsOn: [Db] })`),
    'it depends on something that does': app(
      `${DB}, Bind.singleton(Orders, undefined, { dependsOn: [Warm] }), Bind.singleton(Warm, undefined, { dependsOn: [Db] })`,
      'class Warm {}',
    ),
    'it is lazy': app(`${DB}, Orders`),
    'it is replaced': app(`${DB}, Bind.singleton(Orders), Bind.value(Orders, {}, { ifPresent: 'replace' })`),
    'an outer scope binds the async one': app('Bind.singleton(Orders)', '', DB),
    'the async one is kept alive': app(
      'Bind.singletonAsync(Db, async () => new Db(), { keepAlive: true }), Bind.singleton(Orders)',
    ),
    'it awaits first': made('async (scope) => { await scope.getAsync(Db); return scope.get(Db); }'),
    'its helper runs after a loop that awaits': made(
      'async (scope) => { const use = () => scope.get(Db); for await (const each of window.steps); return use(); }',
    ),
    'it asks whether it is ready': made('async (scope) => scope.isReadySync(Db) && scope.get(Db)'),
    'it only sets up a generator': made('async () => (function* () { inject(Db); })()'),
  };
  for (const [name, main] of Object.entries(nearMisses)) it(`passes when ${name}`, () => passes(main));
});
