import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { IMPORTS } from '../vite/support.js';
import { KEPT, openApp, openShop } from './support.js';

describe('routes that are lazy or out of sight', () => {
  it('redraws a lazy page, and keeps the cubit that its own file declares', async (t) => {
    const app = await openApp(t, { path: 'shop/lazy' });
    await app.click('#click');
    const update = await app.edit('lazy.ts', 'Lazy $', 'Idle $');
    assert.deepEqual([update.redrawn, update.entered], [['/shop/lazy'], []]);
    await app.shows('Idle 1');
    assert.deepEqual((await app.edit('lazy.ts', 'super(0)', 'super(5)')).carried, ['Clicks']);
    await app.go('/shop/about');
    await app.go('/shop/lazy');
    await app.shows('Idle 5');
  });

  it('shows the new code of a page that was not loaded, or not entered, when it was edited', async (t) => {
    const app = await openApp(t, { path: 'shop/about' });
    app.save('lazy.ts', 'Lazy $', 'Idle $');
    assert.deepEqual((await app.edit('book.ts', 'Likes:', 'Hearts:')).redrawn, []);
    await app.go('/shop/lazy');
    await app.shows('Idle 0');
    await app.go('/shop/books/2');
    await app.shows('Hearts: 0');
  });

  it('keeps a parked tab parked, through edits of its page, its cubit and the cubit above', async (t) => {
    const app = await openShop(t);
    await app.go('/shop/books/1?tab=reviews');
    await app.go('/shop/about');
    await app.edit('book.ts', 'Likes:', 'Hearts:');
    await app.edit('likes.ts', '+ 1', '+ 10');
    await app.edit('cart.ts', '#step = 1', '#step = 5');
    assert.match(await app.text(), /Cart of 2 About us$/);
    assert.deepEqual(await app.read('router.entered.map(({ status }) => status)'), [
      'active',
      'parked',
      'active',
    ]);
    await app.read(`router.navigate('/shop/books/1', { resume: true })`);
    await app.click('#like');
    await app.shows('Hearts: 11');
    assert.equal(await app.read('location.search'), '?tab=reviews');
  });

  it('keeps a stack, with a state for each page on it and the promises of its pushes', async (t) => {
    const app = await openShop(t, { edits: [['routes.ts', 'keepAlive: true,', '']] });
    await app.read(`window.result = router.push('/shop/books/2'); router.settled()`);
    for (const count of [1, 2, 3]) await app.click('#like').then(() => app.shows(`Likes: ${count}`));
    await app.edit('book.ts', 'Likes:', 'Hearts:');
    await app.edit('cart.ts', '#step = 1', '#step = 5');
    assert.match(await app.text(), /Cart of 2 Book 2.*Hearts: 3$/);
    await app.click('#add');
    assert.equal(await app.read(`router.pop('chosen'), result`), 'chosen');
    assert.match(await app.text(), /Cart of 7 Book 1.*Hearts: 1$/);
    assert.equal(await app.read('router.settled().then(() => router.entered.length)'), 2);
  });
});

describe('a route table', () => {
  it('enters afresh only the route whose resolver has changed, and redraws one whose template has', async (t) => {
    const app = await openShop(t);
    assert.deepEqual((await app.edit('routes.ts', 'params.id!', 'params.id + "a"')).entered, [
      '/shop/books/:id',
    ]);
    assert.match(await app.text(), /Book 1a.*Likes: 1/);
    await app.go('/shop/about');
    assert.deepEqual((await app.edit('routes.ts', 'About us', 'Our story')).redrawn, ['/shop/about']);
    await app.shows('Cart of 2 Our story');
  });

  it('asks a guard that is edited, and follows a resolver that has come to redirect', async (t) => {
    const app = await openShop(t);
    await app.edit('routes.ts', "log('book guard')", "log('new guard')");
    assert.deepEqual(
      (await app.lines()).filter((line) => line.includes('guard')),
      ['new guard'],
    );
    app.save('routes.ts', 'deferred, inject', 'deferred, inject, redirect');
    await app.until('updates.length === 2');
    await app.edit('routes.ts', 'inject(Api).nameOf(params.id!)', "redirect('/shop/about')");
    await app.shows('Cart of 2 About us');
  });

  it('says that a removed page is gone, and shows it again when it is back', async (t) => {
    const app = await openApp(t, { path: 'shop/about' });
    await app.updated(() => app.save('routes.ts', "'about'", "'story'"));
    await app.shows('No route matches /shop/about');
    await app.updated(() => app.save('routes.ts', "'story'", "'about'"));
    await app.shows('About us');
  });

  const COUNTER = `${IMPORTS} import { Cubit } from 'scopeway'; import { render } from 'lit';
    export class Count extends Cubit<number> { constructor() { super(0); } }
    export class Home extends WatchingElement {
      render() { return html\`<button @click=\${() => this.get(Count).emit(7)}>One \${this.watch(Count)}</button>\`; }
    }`;
  const SHELL = 'html`<route-shell .router=${router}><route-outlet></route-outlet></route-shell>`';
  const TABLE = "[{ path: '/', title: 'First', component: Home, bindings: [Count] }]";
  const starts = {
    'in the options of createRouter': `const router = createRouter({ routes: ${TABLE} }); render(${SHELL}, document.body);`,
    'beside a function that makes the router': `const routes = ${TABLE};
      async function main() { const router = createRouter({ routes: [...routes] }); render(${SHELL}, document.body); }
      await main();`,
    'in the template of a shell': `render(html\`<route-shell .routes=\${${TABLE}}><route-outlet></route-outlet></route-shell>\`, document.body);`,
    'in the template of a shell that has options': `import { withShellRouters } from 'scopeway/core';
      render(html\`<route-shell .options=\${{ features: [withShellRouters()] }} .routes=\${${TABLE}}><route-outlet></route-outlet></route-shell>\`, document.body);`,
    'in the element that holds the shell': `class App extends LitElement {
        routes = ${TABLE};
        render() { return html\`<route-shell .routes=\${this.routes}><route-outlet></route-outlet></route-shell>\`; }
      }
      customElements.define('my-app', App); document.body.append(document.createElement('my-app'));`,
  };
  for (const [name, start] of Object.entries(starts)) {
    it(`may stand ${name}, in one file with its pages`, async (t) => {
      const app = await openApp(t, { from: '', files: { 'src/main.ts': `${COUNTER}\n${start}` }, path: '' });
      await app.click('button');
      await app.edit('main.ts', 'One', 'Two');
      await app.edit('main.ts', 'First', 'Second');
      await app.edit('main.ts', 'super(0)', 'super(1)');
      await app.shows('Two 7');
      assert.equal(await app.tab.title(), 'Second');
    });
  }

  const hooks = {
    methods: `onInit() { log('init'); }, onDispose() { log('dispose'); }, canActivate() { return log('guard'); },
      resolve: { async word() { return log('resolve'); }, ['other']() { return log('other'); } }`,
    'functions that use this': `onInit: function () { log('init', this); },
      resolve: { word() { return log('resolve', () => this); } }`,
    'alternatives of || and &&': `onInit: window.onInit || (() => void log('init')),
      resolve: window && { word: () => log('resolve') }`,
  };
  for (const [name, fields] of Object.entries(hooks)) {
    it(`keeps the scopes of routes whose hooks are ${name}, until one is edited`, async (t) => {
      const main = `${COUNTER} const log = (line: string, _?: unknown) => !!(window.lines ??= []).push(line);
        const router = createRouter({ routes: [{ path: '/', ${fields}, children: ${TABLE} }] });
        render(${SHELL}, document.body);`;
      const app = await openApp(t, { from: '', files: { 'src/main.ts': main }, path: '' });
      assert.ok((await app.lines()).includes('resolve'));
      assert.deepEqual((await app.edit('main.ts', 'One', 'Two')).entered, []);
      await app.shows('Two');
      const sibling = "routes: [{ path: '/new', onInit() {} },";
      assert.deepEqual((await app.edit('main.ts', 'routes: [', sibling)).entered, []);
      assert.deepEqual(await app.lines(), []);
      await app.edit('main.ts', "'init'", "'edited'");
      assert.ok((await app.lines()).includes('edited'));
    });
  }

  it("gives a router that is made afresh its own predecessor's states, not a neighbour's", async (t) => {
    const app = (name: string) => `customElements.define('${name}-app', class extends LitElement {
      render() { return html\`${name} <route-shell initial-route="/" .routes=\${${TABLE}}><route-outlet></route-outlet></route-shell>\`; }
    });`;
    const main = `${COUNTER} ${app('left')} ${app('right')}
      document.body.innerHTML = '<left-app></left-app> <right-app></right-app>';`;
    const both = await openApp(t, { from: '', files: { 'src/main.ts': main }, path: '' });
    await both.click('button');
    await both.shows('left One 7 right One 0');
    await both.edit('main.ts', '`right ', '`east ');
    await both.shows('east One');
    assert.equal(await both.text(), 'left One 7 east One 0');
  });

  it('follows the options of a shell', async (t) => {
    const main = `${COUNTER}
      render(html\`<route-shell .routes=\${${TABLE}} .options=\${{ notFound: () => 'Nothing' }}><route-outlet></route-outlet></route-shell>\`, document.body);`;
    const app = await openApp(t, { from: '', files: { 'src/main.ts': main }, path: 'nowhere' });
    await app.edit('main.ts', 'Nothing', 'No page');
    await app.shows('No page');
    const reason = await app.reloaded(() =>
      app.save('main.ts', 'notFound:', 'strictGuards: true, notFound:'),
    );
    assert.match(reason, /option strictGuards has changed/);
  });

  it('recovers when the routes of a shell were invalid from the start', async (t) => {
    const main = `${COUNTER} const routes = [{ path: '/', titel: 'First', component: Home, bindings: [Count] }];
      render(html\`<route-shell .routes=\${routes}><route-outlet></route-outlet></route-shell>\`, document.body);`;
    const app = await openApp(t, { from: '', files: { 'src/main.ts': main }, path: '' });
    assert.match(
      await app.reloaded(() => app.save('main.ts', 'titel', 'title')),
      /could not make its router/,
    );
    await app.shows('One 0');
  });
});

describe('annotations', () => {
  const files = {
    'src/main.ts': `${IMPORTS} import { render } from 'lit'; import { bindings, routes } from 'virtual:scopeway';
      const router = createRouter({ routes, bindings }); Object.assign(window, { router });
      render(html\`<route-shell .router=\${router}><route-outlet></route-outlet></route-shell>\`, document.body);`,
    'src/count.ts': `${IMPORTS} import { Cubit } from 'scopeway';
      @lazySingleton() export class Count extends Cubit<number> {
        #step = 1;
        constructor() { super(0); }
        add() { this.emit(this.state + this.#step); }
        @disposeMethod end() { this.close(); }
      }`,
    'src/shell.ts': `${IMPORTS} import { Cubit } from 'scopeway';
      export class Local extends Cubit<string> { constructor() { super('cold'); } }
      @routeModule({ bindings: [Bind.lazySingleton(Local, () => new Local())] })
      export class Layout extends LitElement { render() { return html\`Layout <route-outlet></route-outlet>\`; } }`,
    'src/home.ts': `${IMPORTS} import { customElement, state } from 'lit/decorators.js';
      import { Count } from './count.js'; import { Layout, Local } from './shell.js';
      @customElement('home-page') @page({ path: '', parent: Layout, title: 'First', resolve: { one() { return 1; } } })
      export class Home extends WatchingElement {
        @state() accessor word = 'One';
        #count = inject(Count);
        #press() { this.#count.add(); this.get(Local).emit('warm'); }
        render() { return html\`<button @click=\${this.#press}>\${this.word} \${this.watch(Count)} \${this.watch(Local)}</button>\`; }
      }`,
  };
  const projects = {
    'standard decorators': {},
    experimentalDecorators: {
      'tsconfig.json':
        '{ "compilerOptions": { "experimentalDecorators": true, "useDefineForClassFields": false } }',
      'src/home.ts': files['src/home.ts'].replace('accessor ', ''),
    },
  };
  for (const [name, more] of Object.entries(projects)) {
    it(`follow edits of pages, modules, services and paths, with ${name}`, async (t) => {
      const app = await openApp(t, { from: '', files: { ...files, ...more }, path: '' });
      await app.click('button');
      assert.deepEqual((await app.edit('home.ts', 'One', 'Two')).entered, []);
      assert.deepEqual((await app.edit('shell.ts', 'Layout <', 'Frame <')).entered, []);
      await app.edit('home.ts', 'First', 'Second');
      assert.deepEqual((await app.edit('count.ts', '#step = 1', '#step = 5')).rebound, ['Count']);
      await app.click('button');
      await app.shows('Frame Two 6 warm');
      assert.equal(await app.tab.title(), 'Second');

      const about = `${IMPORTS} import { Layout } from './shell.js';
        @page({ path: 'about', parent: Layout }) export class About extends LitElement { render() { return 'About'; } }`;
      assert.deepEqual((await app.updated(() => app.write({ 'src/about.ts': about }))).files, [
        'virtual:scopeway',
      ]);
      await app.updated(() => app.save('about.ts', "'about'", "'story'"));
      assert.equal(await app.go('/story'), 'completed');
      await app.shows('Frame About');
      await app.go('/');
      await app.shows('Frame Two 6 warm');
    });
  }
});

describe('the state of an edited cubit', () => {
  it('gains the fields that the edit adds, and starts afresh once it is of another type', async (t) => {
    const app = await openShop(t);
    await app.edit('cart.ts', '{ count: 0 }', "{ count: 0, note: 'new' }");
    assert.deepEqual(
      await app.read(
        'router.entered[0].element.constructor.bindings.map(({ token }) => router.entered[0].scope.get(token).state)',
      ),
      [{ count: 2, note: 'new' }],
    );
    const update = await app.edit('likes.ts', 'super(0)', "super('none')");
    assert.deepEqual(update.dropped, ['Likes: it is now of another type']);
    await app.shows('Likes: none');
  });

  it('comes from the storage if it is persisted, so that a new version migrates and a new key starts empty', async (t) => {
    const likes = `import { PersistedCubit } from 'scopeway';
      export class Likes extends PersistedCubit<string[]> {
        constructor() { super([], { key: 'likes', version: 1 }); }
        like() { this.emit([...this.state, 'a']); }
      }`;
    const app = await openApp(t, { files: { 'src/likes.ts': likes } });
    const stored = () =>
      app.read('Object.entries(localStorage).map(([key, text]) => [key, JSON.parse(text)])');
    await app.click('#like');
    await app.shows('Likes: a');
    await app.edit('likes.ts', "'a'", "'b'");
    await app.shows('Likes: a');

    await app.edit('likes.ts', 'version: 1', 'version: 2, migrate: (old) => old.map((each) => each + 2)');
    await app.shows('Likes: a2');
    await app.click('#like');
    const migrated = [['likes', { scopewayState: 1, version: 2, state: ['a2', 'b'] }]];
    assert.deepEqual(await stored(), migrated);

    await app.edit('likes.ts', "'likes'", "'others'");
    assert.match(await app.text(), /Likes:$/);
    assert.deepEqual([await stored(), app.errors], [migrated, []]);
  });

  it('is not carried while it holds an instance of an edited class', async (t) => {
    const likes = `import { Cubit } from 'scopeway';
      class Tally { constructor(readonly count: number) {} toString() { return 'x' + this.count; } }
      export class Likes extends Cubit<unknown[]> { constructor() { super([]); } like() { this.emit([new Tally(1)]); } }`;
    const app = await openApp(t, { files: { 'src/likes.ts': likes } });
    await app.click('#like');
    await app.shows('Likes: x1');
    const update = await app.edit('likes.ts', "'x'", "'y'");
    assert.deepEqual(update.dropped, ['Likes: it holds Tally (src/likes.ts) from before the edit']);
    assert.match(await app.text(), /Likes:$/);
  });
});

describe('other kinds of module', () => {
  it('follows inline styles, JSON, a barrel and a file that is new', async (t) => {
    const app = await openShop(t, {
      files: {
        'src/book.css': 'h1 { color: rgb(3, 3, 3) }',
        'src/words.json': '{ "price": "Price" }',
        'src/all.ts': "export * from './format.js';",
        'src/styles.ts':
          "import { unsafeCSS } from 'lit'; import text from './book.css?inline'; export const styles = unsafeCSS(text);",
      },
      edits: [
        ['price.ts', "'./format.js';", "'./all.js'; import words from './words.json';"],
        ['price.ts', "'Price'", 'words.price'],
      ],
    });
    await app.edit('book.css', '3, 3, 3', '4, 4, 4');
    assert.equal(await app.read(`getComputedStyle(find('h1')).color`), 'rgb(4, 4, 4)');
    await app.edit('words.json', '"Price"', '"Cost"');
    await app.edit('format.ts', 'EUR', 'GBP');
    await app.shows('Cost 2.5 GBP');

    app.write({ 'src/extra.ts': "export const extra = nothing('!');" });
    const failed = await app.updated(() =>
      app.save(
        'format.ts',
        /export function formatPrice[^]*GBP`/,
        "import { extra } from './extra.js'; export function formatPrice() { return extra",
      ),
    );
    assert.match(failed.error ?? '', /nothing is not defined/);
    await app.updated(() => app.save('extra.ts', "nothing('!')", "'on request'"));
    await app.shows('Cost on request');
    assert.match(await app.text(), KEPT);
  });

  it('keeps a counter, and what else an edited file declares unchanged', async (t) => {
    const format = `let calls = 0; const seen = new Set<number>(); export const titleOf = String;
      export function formatPrice() { seen.add(++calls); return 'call ' + calls + ' of ' + seen.size; }`;
    const app = await openApp(t, { files: { 'src/format.ts': format } });
    await app.shows('call 1 of 1');
    await app.edit('format.ts', "'call '", "'use '");
    await app.shows('use 2 of 2');
  });
});

describe('what else a page can hold', () => {
  it('carries the state in a provider, a bloc and a binding that a page registers, and redraws a named outlet', async (t) => {
    const main = `${IMPORTS} import { Bloc, Cubit } from 'scopeway'; import { render } from 'lit';
      class Provided extends Cubit<number> { constructor() { super(0); } }
      class Registered extends Cubit<number> { constructor() { super(0); } }
      class Press {}
      class Events extends Bloc<Press, number> { constructor() { super(0); this.on(Press, (_, emit) => emit(this.state + 1)); } }
      class Inner extends WatchingElement {
        press() { this.get(Provided).emit(1); this.get(Registered).emit(2); this.get(Events).add(new Press()); }
        render() { return html\`<button @click=\${this.press}>One \${[Provided, Registered, Events].map((each) => this.watch(each))}</button>\`; }
      }
      customElements.define('inner-part', Inner);
      class Home extends LitElement {
        onInit(scope: Scope) { scope.register(Registered); }
        render() { return html\`<scope-provider .bindings=\${[Provided]}><inner-part></inner-part></scope-provider>\`; }
      }
      const router = createRouter({ routes: [{ path: '/', component: Home, bindings: [Events], outlets: { side: () => ' Left' } }] });
      render(html\`<route-shell .router=\${router}><route-outlet></route-outlet><route-outlet name="side"></route-outlet></route-shell>\`, document.body);`;
    const app = await openApp(t, { from: '', files: { 'src/main.ts': main }, path: '' });
    await app.click('button');
    await app.shows('One 121');
    await app.edit('main.ts', 'One', 'Two');
    await app.edit('main.ts', 'Left', 'Right');
    await app.edit('main.ts', 'state + 1', 'state + 5');
    await app.shows('Two 121 Right');
    await app.click('button');
    await app.shows('Two 126 Right');
  });

  it('follows a navigator, a parser, a not-found view, and an element that Lit has cached', async (t) => {
    const main = `${IMPORTS} import { render } from 'lit'; import { cache } from 'lit/directives/cache.js';
      class Cached extends LitElement { render() { return 'Stored'; } }
      customElements.define('cached-part', Cached);
      class Frame extends LitElement {
        static properties = { isOff: {} };
        render() { return html\`\${cache(this.isOff ? '' : html\`<cached-part></cached-part>\`)} <route-outlet></route-outlet>
          <route-outlet initial-route="/side"></route-outlet>\`; }
      }
      customElements.define('app-frame', Frame);
      class Side extends LitElement { render() { return 'Aside'; } }
      class Missing extends LitElement { render() { return 'Nothing here'; } }
      const parse = ({ id }: any) => Number(id) * 2;
      class Item extends LitElement { #route = inject(ActivatedRoute); render() { return 'Item ' + this.#route.parsed(parse); } }
      const routes = [{ path: '/side', component: Side }, { path: '/:id(\\\\d)', parseParams: parse, component: Item }];
      const router = createRouter({ routes, notFound: Missing }); Object.assign(window, { router });
      render(html\`<route-shell .router=\${router}><app-frame></app-frame></route-shell>\`, document.body);`;
    const app = await openApp(t, {
      from: '',
      files: { 'src/main.ts': main },
      path: '4',
      libraries: ['lit/directives/cache.js'],
    });
    await app.edit('main.ts', 'Aside', 'Beside');
    await app.edit('main.ts', '* 2', '* 3');
    await app.shows('Stored Item 12 Beside');
    await app.go('/no/such/page');
    await app.edit('main.ts', 'Nothing here', 'Gone');
    await app.read(`find('app-frame').isOff = true`);
    await app.edit('main.ts', "'Stored'", "'Fresh'");
    await app.updated(() => app.read(`find('app-frame').isOff = false`));
    await app.shows('Fresh Gone Beside');
  });

  it('follows a file that is renamed', async (t) => {
    const app = await openShop(t);
    app.write({
      'src/looks.ts': "import { css } from 'lit'; export const styles = css`h1 { color: rgb(5, 5, 5) }`;",
    });
    await app.updated(() => rmSync(join(app.root, 'src/styles.ts')));
    app.save('book.ts', './styles.js', './looks.js');
    await app.until(`!overlay() && getComputedStyle(find('h1')).color === 'rgb(5, 5, 5)'`);
    assert.match(await app.text(), KEPT);
  });
});

describe('many edits', () => {
  it('leave the scopes, instances and subscriptions of a fresh load', async (t) => {
    const census = `import { Cubit, inspect } from 'scopeway';
      const [scopes, instances, subscriptions] = [new Set<any>(), new Map(), new Set()];
      inspect((event: any) => {
        if (event.type === 'opened') scopes.add(event.scope);
        if (event.type === 'closed') scopes.delete(event.scope);
        if (event.type === 'made') instances.set(event.subject.id, event.subject);
        if (event.type === 'disposed') instances.delete(event.subject.id);
      });
      const { subscribe } = Cubit.prototype;
      Cubit.prototype.subscribe = function (listener) {
        const record = { of: this, listener: new WeakRef(listener) };
        const stop = subscribe.call(this, listener);
        subscriptions.add(record);
        return () => (subscriptions.delete(record), stop());
      };
      Object.assign(window, { census: () => ({
        scopes: [...scopes].map((scope) => [scope.name, scope.cleanups.length, scope.hooks?.length ?? 0, scope.listeners?.size]),
        instances: [...instances.values()].filter(({ scope, instance }) => !scope.closed && (instance.close ?? instance.dispose)).map(({ label }) => label).sort(),
        subscriptions: (gc(), [...subscriptions].filter(({ of, listener }: any) => !of.isClosed && listener.deref()).length),
        heard: (lines.length = 0, dispatchEvent(new Event('ping')), lines.length),
        observers: router.core.observers.length,
        outlets: router.core.tree.outlets.size,
        elements: deep().length,
      }) });`;
    const app = await openApp(t, {
      files: { 'src/census.ts': census },
      edits: [
        ['main.ts', /^/, "import './census.js';"],
        ['routes.ts', 'keepAlive: true,', 'keepAlive: true, props: true,'],
        ['book.ts', 'ActivatedRoute,', 'ActivatedRoute, Bind,'],
        ['book.ts', '@customElement', 'class Tool { dispose() {} }\n@customElement'],
        ['book.ts', '[Likes];', '[Likes, Bind.factory(Tool)]; tool = inject(Tool);'],
        [
          'book.ts',
          'onInit() {',
          `onInit(scope: any) { this.#likes.subscribe(() => {}); scope.own(() => {});
          addEventListener('ping', () => log('pong'), { signal: scope.signal });`,
        ],
      ],
    });
    const visit = async () => {
      await app.go('/shop/lazy');
      await app.go('/shop/books/1');
    };
    const count = async () => (await app.read('router.settled()'), app.read('census()'));
    await visit();
    await app.click('#like');
    const files = [
      'book.ts',
      'likes.ts',
      'price.ts',
      'cart.ts',
      'routes.ts',
      'frame.ts',
      'services.ts',
      'shop.ts',
      'base.ts',
      'book.ts',
    ];
    const tally = { redrawn: 0, entered: 0, rebound: 0 };
    for (let edit = 0; edit < 200; edit++) {
      const file = files[edit % files.length] as string;
      const [old, next] =
        file === 'routes.ts'
          ? [/'A book\d*'/, `'A book${edit}'`]
          : [/(?<=class (?!Tool)\w+[^\n]* \{\n)(edit = \d+;)?/, `edit = ${edit};`];
      const update = await app.edit(file, old, next);
      for (const key of ['redrawn', 'entered', 'rebound'] as const) tally[key] += update[key].length;
    }
    assert.deepEqual(tally, { redrawn: 120, entered: 100, rebound: 20 });
    await app.shows('Likes: 1');
    const edited = await count();
    await app.open('shop/books/1');
    await visit();
    assert.deepEqual(edited, await count());
    assert.deepEqual(
      [edited.heard, edited.instances],
      [1, ['Api', 'Cart', 'Likes', 'Router', 'Session', 'Tool']],
    );
  });
});
