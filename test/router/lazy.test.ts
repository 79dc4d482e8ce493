import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { Bind, inject, token } from 'scopeway';
import { page, scopeTree, startApp } from '../support/app.js';
import { deferred, flush } from '../support/async.js';

const home = page('/', 'home');
const lazy = (path: string, loaded: unknown, rest = {}) => ({
  path,
  load: async () => ({ default: loaded }),
  ...rest,
});

describe('a lazy route', () => {
  it('keeps its place in the table, however late it is loaded', async () => {
    const { router, text } = await startApp([
      home,
      lazy('m', [page('x', 'loaded first', { canMatch: ({ hash }) => !hash }), page('y', 'y')]),
      page('m/x', 'declared second'),
    ]);
    await router.navigate('/m/y');
    await router.navigate('/m/x');
    expect(text()).to.equal('loaded first');
    await router.navigate('/m/x#declines');
    expect(text()).to.equal('declared second');
  });

  it('leaves none of its routes behind when one of them is invalid', async () => {
    let children = [page('stale', 'stale'), page('twice', 'a'), page('twice', 'b')];
    const { router, text } = await startApp([home, { path: 'm', load: async () => children }]);
    expect((await router.navigate('/m/stale')).error.code).to.equal('invalid-route');
    children = [page('twice', 'a')];
    expect((await router.navigate('/m/stale')).error.code).to.equal('route-not-found');
    await router.navigate('/m/twice');
    expect(text()).to.equal('a');
  });

  it('loads a component class, a route array or the rest of the route', async () => {
    const [Outer, Inner] = [token('Outer'), token('Inner')];
    class Module extends LitElement {
      static routes = [page('x', 'x')];
      render = () => html`class <route-outlet></route-outlet>`;
    }
    const rest = {
      bindings: [Bind.value(Inner, 'inner')],
      data: { b: 2 },
      render: () => `${inject(Outer)} ${inject(Inner)}`,
    };
    const { router, text } = await startApp([
      home,
      lazy('/class', Module),
      lazy('/array', [lazy('deep/:id(\\d+)', [page('', 'deep')])]),
      lazy('/rest', rest, { bindings: [Bind.value(Outer, 'outer')], data: { a: 1 } }),
    ]);
    const texts: string[] = [];
    for (const url of ['/class/x', '/array/deep/1', '/rest'])
      texts.push((await router.navigate(url)).error ?? text());
    expect(texts).to.eql(['class x', 'deep', 'outer inner']);
    expect(router.current.data).to.eql({ a: 1, b: 2 });
  });

  it('may define the tag that it names, in a real module', async () => {
    const { text } = await startApp([
      { path: '/', component: 'lazy-fixture', load: () => import('./fixtures/lazy-page.js') },
    ]);
    expect(text()).to.equal('lazy page');
  });

  it('is fetched only after its guards and those in front of it have allowed, each asked once', async () => {
    const log: string[] = [];
    const Auth = token<{ isAdmin: boolean }>('Auth');
    const auth = { isAdmin: false };
    const note = (what: string) => () => void log.push(what);
    const admin = {
      path: 'admin',
      canMatch: note('canMatch'),
      canActivate: [note('canActivate'), () => inject(Auth).isAdmin],
      load: async () => (
        log.push('load'),
        page(undefined, 'admin', { canActivate: note('loaded canActivate') })
      ),
    };
    const module = {
      path: '/m',
      bindings: [Bind.value(Auth, auth)],
      canActivate: note('module'),
      children: [admin],
    };
    const { router, text } = await startApp([home, module], { canActivate: note('app') });
    log.length = 0;
    expect(await router.navigate('/m/admin')).to.eql({ status: 'blocked' });
    expect([log.splice(0), scopeTree(router.scope)]).to.eql([
      ['canMatch', 'app', 'module', 'canActivate'],
      ['/'],
    ]);
    auth.isAdmin = true;
    await router.navigate('/m/admin');
    expect([log, text()]).to.eql([
      ['canMatch', 'app', 'module', 'canActivate', 'load', 'loaded canActivate'],
      'admin',
    ]);
  });

  it('is not fetched before a reused parent has allowed its new parameters', async () => {
    let loads = 0;
    const children = [page('', 'index'), { path: 'admin', load: async () => loads++ }];
    const { router } = await startApp(
      [{ path: '/:org', reuse: true, canActivate: ({ params }) => params.org === '1', children }],
      { at: '/1' },
    );
    expect([await router.navigate('/2/admin'), loads]).to.eql([{ status: 'blocked' }, 0]);
  });

  it('is not fetched when canMatch declines, and is asked ahead of a known rival', async () => {
    let loads = 0;
    let isAdmin = false;
    const load = async () => (loads++, [page('users', 'admin users')]);
    const { router, text } = await startApp(
      [{ path: '/a', canMatch: () => isAdmin, load }, page('/a/users', 'guest users')],
      { at: '/a/users' },
    );
    expect([text(), loads]).to.eql(['guest users', 0]);
    isAdmin = true;
    await router.navigate('/a/users');
    expect([text(), loads]).to.eql(['admin users', 1]);
  });

  it('is not fetched for a URL that a known page takes', async () => {
    let loads = 0;
    const { text } = await startApp(
      [{ path: '/items', load: async () => loads++ }, page('/items/:id', 'item')],
      { at: '/items/1' },
    );
    expect([text(), loads]).to.eql(['item', 0]);
  });

  it('gives way to the fallback when it has no such child, and closes what was entered for it', async () => {
    const module = { path: '/m', children: [lazy('a', [page('x', 'x')], { canActivate: () => true })] };
    const { router, text } = await startApp([module, page('*', 'lost')], { at: '/m/a/y' });
    expect([text(), scopeTree(router.scope)]).to.eql(['lost', ['/*']]);
  });

  it('keeps the old page when its chunk fails, and fetches again next time, but not after that', async () => {
    let loads = 0;
    const offline = new Error('offline');
    const load = () => (loads++ ? Promise.resolve([page('', 'lazy')]) : Promise.reject(offline));
    const { router, text } = await startApp([home, { path: '/a', load }]);
    expect([await router.navigate('/a'), text()]).to.eql([{ status: 'failed', error: offline }, 'home']);
    for (const url of ['/a', '/', '/a']) await router.navigate(url);
    expect([text(), loads]).to.eql(['lazy', 2]);
  });

  it('does not make a newer navigation wait for a fetch that hangs', async () => {
    const fetches = [deferred<any>(), deferred<any>()];
    let loads = 0;
    const { router, text, errors } = await startApp([
      home,
      { path: '/a', load: () => fetches[loads++]!.promise },
    ]);
    router.navigate('/a');
    await flush();
    fetches[1]!.resolve([page('', 'second')]);
    await router.navigate('/a');
    fetches[0]!.resolve([page('', 'first')]);
    await flush();
    await router.navigate('/a?again');
    expect([text(), errors]).to.eql(['second', []]);
  });

  it('is matched again when an overtaken fetch arrives in the middle of a newer navigation', async () => {
    const [fetch, gate] = [deferred<any>(), deferred<boolean>()];
    let asked = 0;
    const canMatch = () => !asked++ || gate.promise;
    const { router, text } = await startApp([home, { path: '/m', canMatch, load: () => fetch.promise }]);
    router.navigate('/m/x');
    await flush();
    const newer = router.navigate('/m/x');
    await flush();
    fetch.resolve([page('x', 'x')]);
    await flush();
    gate.resolve(true);
    expect([await newer, text()]).to.eql([{ status: 'completed' }, 'x']);
  });

  const invalid = {
    nothing: [undefined, {}],
    'two pages on one path': [[page('x', '1'), page('x', '2')], {}],
    'a bad pattern': [[page(':id(', '1')], {}],
    'a hook that the declaration has too': [page(undefined, 'a', { onInit() {} }), { onInit() {} }],
  };
  for (const [what, [loaded, fields]] of Object.entries<any>(invalid)) {
    it(`that loads ${what} is an invalid-route, and harms no other route`, async () => {
      const { router } = await startApp([home, lazy('/a', loaded, fields), lazy('/b', [page('', 'b')])]);
      expect((await router.navigate('/a')).error.code).to.equal('invalid-route');
      expect(await router.navigate('/b')).to.eql({ status: 'completed' });
    });
  }
});
