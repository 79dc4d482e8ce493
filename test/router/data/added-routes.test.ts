import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Router, inject } from 'scopeway';
import { logged, page, scopeTree, startApp } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';
import { forbidUnhandledRejections, held, showing, statusOf } from './support.js';

const shop = page('shop', 'shop', { name: 'store', children: [page('', 'index'), page('cart', 'cart')] });
const start = (options = {}, more: any[] = []) => startApp([page('/', 'home'), shop, ...more], options);

async function withPlugin(fields = {}, more: any[] = []) {
  const log: string[] = [];
  const app = await start({}, more);
  const remove = app.router.addRoutes([logged(log, 'plugin/:id', 'plugin', fields)], { parent: shop });
  await app.router.navigate('/shop/plugin/1');
  log.length = 0;
  return { ...app, log, remove };
}
const codeAt = async (router, url: string) => (await router.navigate(url)).error?.code;

describe('addRoutes', () => {
  forbidUnhandledRejections();

  it('adds to the top, or to a module named by its object, name or path', async () => {
    const { router, text } = await start();
    for (const parent of [undefined, shop, 'store', '/shop']) {
      const url = parent ? '/shop/new' : '/new';
      const remove = router.addRoutes([page('new', 'new')], { parent });
      await router.navigate(url);
      expect(text()).to.equal(parent ? 'shop new' : 'new');
      await remove();
      expect(await codeAt(router, url)).to.equal('route-not-found');
    }
  });

  it('adds none if one is invalid', async () => {
    const { router } = await start();
    const codeOf = async (...args) => (await errorOf(() => router.addRoutes(...args))).code;
    expect([
      await codeOf([page('new', 'new'), page('cart', 'twice')], { parent: shop }),
      await codeOf([{ path: 'x', canActivte: () => false }]),
      await codeOf([], { parent: '/nowhere' }),
      await codeOf(page('new', 'new')),
    ]).to.eql(['invalid-route', 'invalid-route', 'invalid-route', 'invalid-argument']);
    expect([await codeAt(router, '/shop/new'), await codeAt(router, '/shop/cart')]).to.eql([
      'route-not-found',
      undefined,
    ]);
  });

  it('adds to a lazy module, before its code has come', async () => {
    const { router, text } = await start({}, [
      { path: 'lazy', load: () => Promise.resolve([page('own', 'own')]) },
    ]);
    const remove = router.addRoutes([page('new', 'new')], { parent: '/lazy' });
    await router.navigate('/lazy/new');
    expect(text()).to.equal('new');
    await remove();
    await router.navigate('/lazy/own');
    expect(text()).to.equal('own');
  });

  it('replaces a not-found view at the next reload', async () => {
    const { router, text } = await start({ at: '/new', notFound: () => 'none' });
    const remove = router.addRoutes([page('new', 'new')]);
    await router.reload();
    expect(text()).to.equal('new');
    await remove();
    expect([text(), router.current.url]).to.eql(['none', '/new']);
  });

  describe('and removal', () => {
    it('closes the page on show unasked, and goes to the nearest route above in its history entry', async () => {
      const { remove, log, text, history, errors } = await withPlugin();
      await remove();
      expect(log).to.eql(['plugin element onDispose', 'plugin onDispose', 'plugin service closed']);
      expect([text(), history.entries, errors]).to.eql(['shop index', ['/', '/shop'], []]);
    });

    it('shows whatever now matches', async () => {
      const { remove, text, router } = await withPlugin({}, [page('*', 'star')]);
      await remove();
      expect([text(), router.current.url]).to.eql(['star', '/shop/plugin/1']);
    });

    it('closes a parked route, and leaves the page alone', async () => {
      const { remove, router, log, text } = await withPlugin({ keepAlive: true });
      await router.navigate('/shop/cart');
      await remove();
      expect([log.at(-1), text()]).to.eql(['plugin service closed', 'shop cart']);
    });

    it('closes a covered route, and pop goes to the route above it', async () => {
      const { remove, router, log, text, errors } = await withPlugin();
      const pushed = router.push('/shop/cart');
      await router.settled();
      await remove();
      expect([log.at(-1), text()]).to.eql(['plugin service closed', 'shop cart']);
      await router.pop('done');
      expect([await pushed, text(), errors]).to.eql(['done', 'shop index', []]);
    });

    it('settles the push of a page on top of a stack', async () => {
      const { remove, router, text } = await withPlugin();
      await router.navigate('/');
      const pushed = router.push('/shop/plugin/2');
      await router.settled();
      await remove();
      await router.pop();
      expect([await pushed, text()]).to.eql([undefined, 'home']);
    });

    it('rolls back a route that is being entered, and the old page stays', async () => {
      const slow = held();
      const { router, text } = await start();
      const remove = router.addRoutes([showing('slow', 'slow', slow)], { parent: shop });
      const entering = router.navigate('/shop/slow');
      await slow.call(0);
      await remove();
      await slow.answer(0);
      expect((await entering).error.code).to.equal('route-not-found');
      await router.settled();
      expect([text(), scopeTree(router.scope)]).to.eql(['home', ['/']]);
    });

    it('is not undone by code that arrives afterwards', async () => {
      const load = held();
      const { router } = await start();
      const remove = router.addRoutes([{ path: 'lazy', load }]);
      void router.navigate('/lazy/a');
      await load.call(0);
      await remove();
      await load.answer(0, [page('a', 'a')]);
      expect(await codeAt(router, '/lazy/a')).to.equal('route-not-found');
    });

    it('is not undone by removing what was added inside it, and may be repeated', async () => {
      const { router } = await start();
      const removeOuter = router.addRoutes([page('outer', 'outer', { children: [page('a', 'a')] })]);
      const removeInner = router.addRoutes([page('b', 'b')], { parent: '/outer' });
      for (const remove of [removeOuter, removeInner, removeOuter]) await remove();
      expect(await codeAt(router, '/outer/a')).to.equal('route-not-found');
    });

    it('lets a navigation under way go on', async () => {
      const { remove, router, text } = await withPlugin();
      const leaving = router.navigate('/shop/cart');
      await remove();
      expect([await statusOf(leaving), text()]).to.eql(['completed', 'shop cart']);
    });

    const underWay = {
      'a navigation that is then blocked': (router) => router.navigate('/no'),
      'a reload': (router) => router.reload(),
      'a query update': (router) => router.updateQuery({ a: 1 }),
    };
    for (const [name, begin] of Object.entries(underWay))
      it(`gives way during ${name}`, async () => {
        const { remove, router, text, errors } = await withPlugin({}, [
          { path: 'no', canActivate: () => false },
        ]);
        void begin(router);
        await remove();
        expect([text(), router.current.path, errors]).to.eql(['shop index', '/shop', []]);
      });

    it("can be owned by a route's scope", async () => {
      const onInit = (scope) =>
        void scope.own(inject(Router).addRoutes([page('new', 'new')], { parent: '/own' }));
      const { router, errors } = await start({}, [
        page('own', 'own', { onInit, children: [page('', 'index')] }),
      ]);
      for (const url of ['/own', '/own/new', '/']) await router.navigate(url);
      await router.settled();
      expect([[...errors], await codeAt(router, '/own/new')]).to.eql([[], 'route-not-found']);
    });

    it('can be owned by a sign-in', async () => {
      const { router, text, errors } = await start();
      const onInit = (scope) => void scope.own(router.addRoutes([page('admin', 'admin')]));
      await router.locator.pushScope({ onInit });
      await router.navigate('/admin');
      await router.locator.popScope();
      await router.settled();
      expect([text(), router.current.url, errors, scopeTree(router.scope)]).to.eql(['home', '/', [], ['/']]);
    });

    it('reaches a navigator that shows the route', async () => {
      let navigator: any;
      const side = page('side', 'side', { onInit: () => void (navigator = inject(Router)) });
      const layout = html`<route-outlet></route-outlet><route-outlet initial-route="/side"></route-outlet>`;
      const { router, text } = await start({ layout }, [side]);
      await flush();
      const remove = router.addRoutes([page('new', 'new')], { parent: shop });
      await navigator.navigate('/shop/new');
      expect(text()).to.equal('home shop new');
      await remove();
      expect(text()).to.equal('home shop index');
    });
  });
});
