import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { ActivatedRoute, Bind, Router, Scope, inject, token } from 'scopeway';
import { logged, page, scopeTree, startApp } from '../support/app.js';
import { deferred, flush } from '../support/async.js';
import { itInDevelopment } from '../support/build.js';

const entering = (name: string) =>
  ['canActivate', 'service made', 'onInit', 'element made', 'element onInit'].map(
    (step) => `${name} ${step}`,
  );
const leaving = (name: string) =>
  ['element onDispose', 'onDispose', 'service closed'].map((step) => `${name} ${step}`);

/** An app at /home, with a shop module whose item route takes `item` as further fields. */
async function shopApp(item = {}, options = {}) {
  const log: string[] = [];
  const app = await startApp(
    [
      logged(log, '/home', 'home'),
      logged(log, '/other', 'other'),
      logged(log, '/shop', 'shop', {
        children: [logged(log, '', 'list'), logged(log, 'items/:id', 'item', item)],
      }),
    ],
    { at: '/home', ...options },
  );
  log.length = 0;
  return { ...app, log, take: () => log.splice(0) };
}

describe('a navigation', () => {
  it('enters nested routes outermost first, and then closes the old page', async () => {
    const { router, take, text } = await shopApp();
    expect(await router.navigate('/shop/items/1')).to.eql({ status: 'completed' });
    expect(text()).to.equal('shop item');
    expect(take()).to.eql([
      'home canDeactivate',
      ...entering('shop'),
      ...entering('item'),
      ...leaving('home'),
    ]);
    expect(scopeTree(router.scope)).to.eql(['shop', '  item']);
  });

  it('keeps the module while moving between its pages', async () => {
    const { router, take } = await shopApp();
    await router.navigate('/shop/items/1');
    take();
    await router.navigate('/shop/items/2');
    expect(take()).to.eql(['item canDeactivate', ...entering('item'), ...leaving('item')]);
    await router.navigate('/shop');
    expect(take()).to.eql(['item canDeactivate', ...entering('list'), ...leaving('item')]);
  });

  it('leaves nested routes innermost first', async () => {
    const { router, take } = await shopApp();
    await router.navigate('/shop/items/1');
    take();
    await router.navigate('/other');
    await router.settled();
    expect(take()).to.eql([
      'item canDeactivate',
      'shop canDeactivate',
      ...entering('other'),
      ...leaving('item'),
      ...leaving('shop'),
    ]);
    expect(scopeTree(router.scope)).to.eql(['other']);
  });

  it('closes a module only after its slowly closing page, but aborts both at once', async () => {
    const gate = deferred();
    const { router, take } = await shopApp({ onDispose: () => gate.promise });
    await router.navigate('/shop/items/1');
    const signals = router.entered.map(({ scope }) => scope.signal);
    await router.navigate('/other');
    expect(signals.map(({ aborted }) => aborted)).to.eql([true, true]);
    expect(take().at(-1)).to.equal('item element onDispose');
    gate.resolve();
    await router.settled();
    expect(take()).to.eql(['item service closed', ...leaving('shop')]);
  });

  it('gives fresh instances to a route that is entered while its last scope is closing', async () => {
    const gate = deferred();
    class Cart {
      close = () => gate.promise;
    }
    const carts: Cart[] = [];
    const { router } = await startApp([
      page('/', 'shop', { bindings: [Cart], onInit: () => carts.push(inject(Cart)) }),
      page('/x', 'x'),
    ]);
    await router.navigate('/x');
    await router.navigate('/');
    expect(carts[1]).to.be.instanceOf(Cart).and.not.equal(carts[0]);
    gate.resolve();
  });

  it('enters nothing again for a new query or hash, and reports them through ActivatedRoute', async () => {
    const { router, take } = await shopApp();
    await router.navigate('/shop/items/1');
    const seen: string[] = [];
    router.entered[1].scope.get(ActivatedRoute).subscribe(({ url }) => seen.push(url));
    take();
    await router.navigate('?tab=2');
    await router.navigate('?tab=2');
    await router.navigate('#top');
    expect(take()).to.eql([]);
    expect(seen).to.eql(['/shop/items/1?tab=2', '/shop/items/1?tab=2#top']);
  });

  it('rolls back what it opened when a guard blocks', async () => {
    const { router, take, text, history, errors } = await shopApp({ canActivate: () => false });
    expect(await router.navigate('/shop/items/1')).to.eql({ status: 'blocked' });
    expect(take()).to.eql(['home canDeactivate', ...entering('shop'), ...leaving('shop')]);
    expect([text(), router.current.path, history.entries, errors]).to.eql(['home', '/home', ['/home'], []]);
    expect(scopeTree(router.scope)).to.eql(['home']);
  });

  const boom = new Error('boom');
  const fail = () => {
    throw boom;
  };
  const made = ['item canActivate', 'item service made'];
  const failures = {
    'a guard': [{ canActivate: fail }, []],
    'an async singleton': [
      { bindings: [Bind.singletonAsync(token('Db'), async () => fail())] },
      ['item canActivate'],
    ],
    onInit: [{ onInit: fail }, [...made, 'item onDispose', 'item service closed']],
    'a resolver': [
      { resolve: { book: async () => fail() } },
      [...made, 'item onInit', ...leaving('item').slice(1)],
    ],
    'a constructor': [
      {
        component: class extends LitElement {
          field = fail();
          onDispose = fail;
        },
      },
      [...made, 'item onInit', ...leaving('item').slice(1)],
    ],
    'a title': [{ title: fail }, [...entering('item'), ...leaving('item')]],
  } as const;
  for (const [what, [fields, itemLog]] of Object.entries(failures)) {
    it(`fails, and leaves the old page whole, when ${what} throws`, async () => {
      const { router, take, text, history, errors, container } = await shopApp(fields);
      const oldPage = container.querySelector('route-outlet')!.firstElementChild;
      expect(await router.navigate('/shop/items/1')).to.eql({ status: 'failed', error: boom });
      await router.settled();
      expect(take()).to.eql(['home canDeactivate', ...entering('shop'), ...itemLog, ...leaving('shop')]);
      expect([text(), history.entries, errors]).to.eql(['home', ['/home'], [boom]]);
      expect([...container.querySelector('route-outlet')!.children]).to.eql([oldPage]);
      expect(scopeTree(router.scope)).to.eql(['home']);
    });
  }

  itInDevelopment('names the chain, the scopes and the fix when a binding is missing', async () => {
    class CartCubit {}
    class ItemCubit {
      cart = inject(CartCubit);
    }
    class ItemPage extends LitElement {
      static bindings = [ItemCubit];
      item = inject(ItemCubit);
    }
    const { router } = await startApp([
      page('/', 'home'),
      { path: '/shop', children: [{ path: 'items/:id', component: ItemPage }] },
    ]);
    expect(String((await router.navigate('/shop/items/1')).error)).to.equal(
      [
        'ScopewayError [missing-binding]: Nothing binds CartCubit.',
        'needed by: ItemPage -> ItemCubit -> CartCubit',
        'searched:  /shop/items/:id -> /shop -> root',
        'Add CartCubit to the bindings of one of these.',
      ].join('\n  '),
    );
  });

  it('is overtaken at once, however long its hook takes, and does nothing afterwards', async () => {
    const gate = deferred();
    const { router, take, text, history, errors } = await shopApp({ onInit: () => gate.promise });
    const slow = router.navigate('/shop/items/1');
    await flush();
    take();
    const fast = router.navigate('/other');
    expect([await slow, await fast]).to.eql([{ status: 'superseded' }, { status: 'completed' }]);
    expect(take()).to.eql([
      ...leaving('item').slice(1),
      ...leaving('shop'),
      'home canDeactivate',
      ...entering('other'),
      ...leaving('home'),
    ]);
    gate.reject(boom);
    await flush();
    expect([take(), text(), history.entries, errors]).to.eql([[], 'other', ['/home', '/other'], []]);
  });

  it('closes an async singleton that arrives after its navigation was overtaken', async () => {
    const gate = deferred<object>();
    const { router, take, log } = await shopApp({
      bindings: [Bind.singletonAsync(token('Db'), () => gate.promise)],
    });
    router.navigate('/shop/items/1');
    await flush();
    await router.navigate('/other');
    expect(take()).to.not.include('item onDispose');
    gate.resolve({ close: () => log.push('db closed') });
    await flush();
    expect(take()).to.eql(['db closed']);
  });

  it('can be overtaken from any piece of its own code', async () => {
    const leave = () => void inject(Router).navigate('/other');
    const ways = [
      { canActivate: leave },
      { onInit: leave },
      { resolve: { leave } },
      { bindings: [Bind.singleton(token('Eager'), leave)] },
      {
        component: class extends LitElement {
          field = leave();
        },
      },
      {
        component: class extends LitElement {
          onInit = leave;
        },
      },
    ];
    for (const fields of ways) {
      const { router, text, errors } = await shopApp(fields);
      expect(await router.navigate('/shop/items/1')).to.eql({ status: 'superseded' });
      await router.settled();
      expect([text(), scopeTree(router.scope), errors]).to.eql(['other', ['other'], []]);
    }
  });

  it('completes although a disposer throws, and runs the other disposers', async () => {
    const component = class extends LitElement {
      onDispose = fail;
    };
    const { router, take, errors } = await shopApp({ component });
    await router.navigate('/shop/items/1');
    expect(await router.navigate('/other')).to.eql({ status: 'completed' });
    await router.settled();
    expect(take().slice(-5)).to.eql([...leaving('item').slice(1), ...leaving('shop')]);
    expect(errors.map((error) => error.errors)).to.eql([[boom]]);
  });

  it("keeps an instance that the element's onDispose made open for the route's onDispose", async () => {
    const log: string[] = [];
    class Drafts {
      close = () => log.push('closed');
    }
    const component = class extends LitElement {
      onDispose = () => void inject(Drafts);
    };
    const { router } = await startApp([
      { path: '/', component, bindings: [Drafts], onDispose: () => log.push('route') },
      page('/x', 'x'),
    ]);
    await router.navigate('/x');
    await router.settled();
    expect(log).to.eql(['route', 'closed']);
  });

  it("runs canActivate in the parent's scope, and everything after it in the route's own", async () => {
    const seen: string[] = [];
    const note = (what: string) => () => void seen.push(`${what} in ${inject(Scope).name}`);
    const hooks = Object.fromEntries(
      ['canActivate', 'canDeactivate', 'onInit', 'onDispose'].map((name) => [name, note(name)]),
    );
    const { router } = await shopApp({ ...hooks, resolve: { value: note('resolve') } });
    await router.navigate('/shop/items/1');
    await router.navigate('/home');
    expect(seen).to.eql([
      'canActivate in shop',
      'onInit in item',
      'resolve in item',
      'canDeactivate in item',
      'onDispose in item',
    ]);
  });

  it("gives no route's scope the name of its parent's", async () => {
    const { router } = await startApp([
      page('', 'home'),
      { path: 'a', children: [page('', 'index')] },
      { path: 'b', children: [{ children: [page('', 'index'), page('c', 'c')] }] },
      { path: 'd', name: 'named', children: [page('', 'index')] },
    ]);
    const names = [];
    for (const url of ['/', '/a', '/b', '/b/c', '/d']) {
      await router.navigate(url);
      names.push(router.entered.map(({ scope }) => scope.name));
    }
    expect(names).to.eql([
      ['/'],
      ['/a', '/a (index)'],
      ['/b', '/b (pathless)', '/b (pathless) (index)'],
      ['/b', '/b (pathless)', '/b/c'],
      ['named', '/d'],
    ]);
  });

  it('tells observers, after the scope has opened and once it is closing', async () => {
    const seen: string[] = [];
    const { router } = await shopApp();
    const stop = router.observe({
      onStart: ({ from, to }) => seen.push(`start ${from.url} ${to.url}`),
      didPush: ({ scope, status }) => seen.push(`push ${scope.name} ${status}`),
      didPop: ({ scope }) => seen.push(`pop ${scope.name} ${scope.disposed}`),
      onEnd: (_, { status }) => seen.push(status),
    });
    await router.navigate('/shop');
    stop();
    await router.navigate('/home');
    expect(seen).to.eql([
      'start /home /shop',
      'push shop entering',
      'push list entering',
      'pop home true',
      'completed',
    ]);
  });

  it('goes on when an observer throws', async () => {
    const { router, errors, text } = await shopApp();
    router.observe({ onStart: fail, didPush: fail, didPop: fail, onEnd: fail });
    expect(await router.navigate('/other')).to.eql({ status: 'completed' });
    expect([text(), errors.length]).to.eql(['other', 4]);
  });

  it('says in the outlet why the first page could not be opened, as text, and can try again', async () => {
    let isBroken = true;
    const canActivate = () => (isBroken ? Promise.reject(new Error('<b>down</b>')) : true);
    const { container, started, text, router } = await startApp([page('/', 'home', { canActivate })]);
    expect(started.status).to.equal('failed');
    expect(container.querySelector('[role=alert]')!.textContent).to.contain(
      'could not be opened. <b>down</b>',
    );
    isBroken = false;
    container.querySelector('button')!.click();
    await router.settled();
    expect(text()).to.equal('home');
  });

  it("reports a module's failed update once, not at each navigation within it", async () => {
    const component = class extends LitElement {
      render = () => html`<route-outlet></route-outlet>`;
      firstUpdated = fail;
    };
    const { router, errors } = await startApp([{ path: '/', component, children: [page('*', 'any')] }]);
    await router.navigate('/a');
    expect(errors).to.eql([boom]);
  });

  it('resolves once the elements of a template have rendered', async () => {
    customElements.define(
      'slow-label',
      class extends LitElement {
        async scheduleUpdate() {
          await flush();
          super.scheduleUpdate();
        }
        render = () => 'label';
      },
    );
    const { text } = await startApp([{ path: '/', render: () => html`<p><slow-label></slow-label></p>` }]);
    expect(text()).to.equal('label');
  });

  it("starts a relative URL from the history's while the first page is still being entered", async () => {
    const onInit = () =>
      inject(ActivatedRoute).query.has('page') || void inject(Router).navigate('?page=1', { replace: true });
    const { router, history } = await startApp([page('/list', 'list', { onInit })], { at: '/list' });
    await router.settled();
    expect(history.entries).to.eql(['/list?page=1']);
  });

  it('resolves once a page in a deeply placed outlet has rendered', async () => {
    customElements.define(
      'inner-frame',
      class extends LitElement {
        render = () => html`<route-outlet></route-outlet>`;
      },
    );
    customElements.define(
      'outer-frame',
      class extends LitElement {
        render = () => html`<inner-frame></inner-frame>`;
      },
    );
    const component = class extends LitElement {
      render = () => html`<outer-frame></outer-frame>`;
    };
    const { text } = await startApp([{ path: '/', component, children: [logged([], '', 'deep')] }]);
    expect(text()).to.equal('deep');
  });
});

describe('disposing a router', () => {
  it('ends the navigation under way, closes every route and then the root', async () => {
    const gate = deferred();
    const { router, take, text, log } = await shopApp({ canActivate: () => gate.promise });
    router.scope.own(() => log.push('root'));
    const slow = router.navigate('/shop/items/1');
    await flush();
    take();
    await router.dispose();
    expect(await slow).to.eql({ status: 'superseded' });
    expect([take(), text()]).to.eql([[...leaving('shop'), ...leaving('home'), 'root'], '']);
    expect((await router.navigate('/home')).error.code).to.equal('scope-disposed');
  });
});
