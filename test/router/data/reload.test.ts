import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { ActivatedRoute, Bind, Router, inject, notFound, redirect, token } from 'scopeway';
import { deepQueryAll, logged, page, scopeTree, startApp } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';
import { startInBrowser } from '../browser/support.js';
import { counter, entered, forbidUnhandledRejections, held, routeOf, showing, statusOf } from './support.js';

const shop = (outer: any = counter(), inner: any = counter(), rest: any = {}) => [
  showing('shop', 'shop', outer, {
    children: [showing('item', 'item', inner, rest.item), page('cart', 'cart')],
    ...rest.shop,
  }),
  page('about', 'about'),
];
const at = '/shop/item';

/** Answers its first call at once, and leaves the later ones to the test. */
function heldLater(first: unknown = 1) {
  const later = held();
  let isFirst = true;
  const resolver = (context) => (isFirst ? ((isFirst = false), first) : later(context));
  return [resolver, later] as const;
}

describe('reload', () => {
  forbidUnhandledRejections();

  it('runs the resolvers again, and keeps scopes, elements and the history entry, asking no guard', async () => {
    const log: string[] = [];
    const item = logged(log, 'item', 'item', {
      resolve: { n: counter() },
      canMatch: () => log.push('match'),
    });
    const { router, history } = await startApp([item], { canActivate: () => log.push('app') });
    await router.navigate('/item?a=1#top', { state: 'kept', replace: true });
    log.length = 0;
    expect(await router.reload()).to.eql({ status: 'completed' });
    const { url, state, data } = router.current;
    expect([log, url, state, data, history.entries]).to.eql([[], '/item?a=1#top', 'kept', { n: 2 }, [url]]);
  });

  it('leaves scroll and focus where they are', async () => {
    const render = () =>
      html`<h1>Title</h1>
        <input />
        <div style="height: 5000px"></div>`;
    const { router, container } = await startInBrowser(
      [{ path: 'long', render, resolve: { n: counter() } }],
      {
        at: '/long',
      },
    );
    const [input] = deepQueryAll(container, 'input');
    input.focus();
    scrollTo(0, 700);
    await router.reload();
    expect([Math.round(scrollY), input.getRootNode().activeElement === input]).to.eql([700, true]);
    scrollTo(0, 0);
  });

  it('of one route runs its resolvers and those below, not those above', async () => {
    const { router, text } = await startApp(shop(), { at });
    await routeOf(router, 'item').reload();
    expect(text()).to.equal('shop=1 item=2');
    await routeOf(router, 'shop').reload();
    expect(text()).to.equal('shop=2 item=3');
  });

  it('tells watchers although a resolver gives the same object', async () => {
    const same = {};
    const { router } = await startApp([showing('/', 'a', () => same)]);
    let changes = 0;
    routeOf(router, 'a').subscribe(() => changes++);
    await router.reload();
    expect(changes).to.equal(1);
  });

  it('gives no route new data unless all get theirs', async () => {
    const [item, later] = heldLater();
    const { router, text, errors } = await startApp(shop(counter(), item), { at });
    const reloading = router.reload();
    const call = await later.call(0);
    expect([call.context.data.shop, call.context.trigger, text()]).to.eql([2, 'reload', 'shop=1 item=1']);
    call.reject('down');
    expect([await reloading, errors]).to.eql([{ status: 'failed', error: 'down' }, ['down']]);
    await router.navigate('/shop/cart');
    expect(text()).to.equal('shop=1 cart');
  });

  it('runs the resolvers again when its error view retries', async () => {
    const [item, later] = heldLater();
    let view: any;
    const { router, text } = await startApp(shop(counter(), item), {
      at,
      error: (input) => ((view = input), 'oops'),
    });
    void router.reload();
    (await later.call(0)).reject('down');
    await router.settled();
    expect(text()).to.contain('oops');
    view.retry();
    await later.answer(1, 'again');
    await router.settled();
    expect(text()).to.equal('shop=3 item=again');
  });

  it('waits for a navigation under way, and reloads where that ends', async () => {
    const slow = held();
    const { router, text } = await startApp([...shop(), showing('slow', 'slow', slow)], { at });
    const results = [router.navigate('/slow'), router.reload()];
    await slow.answer(0, 'old');
    await slow.answer(1, 'new');
    expect([await Promise.all(results.map(statusOf)), text()]).to.eql([
      ['completed', 'completed'],
      'slow=new',
    ]);
  });

  it('never shows an older answer over a newer one, and serves both callers', async () => {
    const [item, later] = heldLater();
    const { router, text } = await startApp(shop(counter(), item), { at });
    const first = routeOf(router, 'shop').reload();
    await later.call(0);
    const second = routeOf(router, 'item').reload();
    await later.answer(1, 'new');
    await later.answer(0, 'old');
    expect([await statusOf(first), await statusOf(second), later.calls[0]!.context.signal.aborted]).to.eql([
      'completed',
      'completed',
      true,
    ]);
    expect(text()).to.equal('shop=3 item=new');
  });

  it('is made up for by the navigation that overtakes it, once', async () => {
    const { router, text } = await startApp(shop(), { at });
    const reloading = router.reload();
    await router.navigate('/shop/cart');
    expect([await statusOf(reloading), text()]).to.eql(['superseded', 'shop=2 cart']);
    await router.navigate(at);
    expect(text()).to.equal('shop=2 item=2');
  });

  it('called from a hook follows that navigation, and does not hold it up', async () => {
    const onInit = () => inject(Router).reload();
    const { router, text } = await startApp([showing('/', 'a', counter(), { onInit })]);
    await router.settled();
    expect(text()).to.equal('a=2');
  });

  it('called by the resolver that it runs ends as a loop', async () => {
    const { router, errors } = await startApp([showing('/', 'a', () => void inject(Router).reload())]);
    await router.settled();
    expect(errors.map(({ code }) => code)).to.eql(['redirect-loop']);
  });

  it('follows a redirect in the same history entry, and shows a record that has gone as not found', async () => {
    let answer = (): unknown => 1;
    const { router, text, history } = await startApp(
      shop(counter(), () => answer()),
      { at },
    );
    answer = notFound;
    await router.reload();
    expect(text()).to.equal('shop=2 Page not found.');
    answer = () => 'back';
    await router.reload();
    expect(text()).to.equal('shop=3 item=back');
    answer = () => redirect('/about');
    await router.reload();
    expect([text(), history.entries]).to.eql(['about', ['/about']]);
  });

  it('does nothing for a route that was left, and fails once the router is disposed', async () => {
    const { router, text } = await startApp(shop(), { at });
    const item = routeOf(router, 'item');
    await router.navigate('/shop/cart');
    expect([await statusOf(item.reload()), text()]).to.eql(['superseded', 'shop=1 cart']);
    void router.navigate('/about');
    const waiting = router.reload();
    await router.dispose();
    expect((await waiting).error.code).to.equal('scope-disposed');
  });

  describe('with guards', () => {
    async function guarded() {
      const user: any = { answer: true };
      const routes = shop(counter(), counter(), { shop: { canActivate: () => user.answer } });
      return { user, ...(await startApp([...routes, { path: 'old', redirectTo: '/shop/cart' }], { at })) };
    }

    it('runs no resolver behind a guard that refuses, and leaves if it redirects', async () => {
      const { router, text, user } = await guarded();
      user.answer = false;
      expect([await statusOf(router.reload({ guards: true })), text()]).to.eql(['blocked', 'shop=1 item=1']);
      user.answer = '/about';
      await router.reload({ guards: true });
      expect(text()).to.equal('about');
    });

    for (const url of ['/shop/cart', '/old'])
      it(`has them asked by a navigation to ${url} that overtakes it`, async () => {
        const { router, text, user } = await guarded();
        user.answer = '/about';
        void router.reload({ guards: true });
        await router.navigate(url);
        expect(text()).to.equal('about');
      });

    it('has them asked by a plain reload that overtakes it', async () => {
      const { router, text, user } = await guarded();
      user.answer = '/about';
      void router.reload({ guards: true });
      await routeOf(router, 'item').reload();
      expect(text()).to.equal('about');
    });

    it('lets canMatch choose another route', async () => {
      let isAdmin = false;
      const { router, text } = await startApp([
        page('/', 'admin', { canMatch: () => isAdmin }),
        page('/', 'guest'),
      ]);
      isAdmin = true;
      await router.reload();
      expect(text()).to.equal('guest');
      await router.reload({ guards: true });
      expect(text()).to.equal('admin');
    });
  });

  describe('with fresh', () => {
    it('makes new scopes and elements from that route down, and closes the old', async () => {
      const { router, text } = await startApp(shop(undefined, undefined, { item: { keepAlive: true } }), {
        at,
      });
      const [module, item] = router.entered;
      await item.activatedRoute.reload({ fresh: true });
      await router.settled();
      expect([router.entered[0] === module, item.scope.disposed, text()]).to.eql([
        true,
        true,
        'shop=1 item=2',
      ]);
      await router.reload({ fresh: true });
      await router.settled();
      expect([module.scope.disposed, scopeTree(router.scope)]).to.eql([true, ['shop', '  item']]);
    });

    it('asks canDeactivate, and owes nothing once that has refused', async () => {
      const routes = shop(undefined, undefined, { item: { canDeactivate: () => false } });
      const { router, text } = await startApp(routes, { at });
      expect(await statusOf(router.reload({ fresh: true }))).to.equal('blocked');
      expect([await statusOf(router.navigate('?q')), text()]).to.eql(['completed', 'shop=1 item=1']);
    });

    it('is made up for by the navigation that overtakes it', async () => {
      const { router } = await startApp(shop(), { at });
      const { scope } = entered(router, 'shop');
      void router.reload({ fresh: true });
      await router.navigate('/shop/cart');
      expect(scope.disposed).to.equal(true);
    });
  });

  describe('among tabs, stacks, navigators and app scopes', () => {
    const tabs = () => shop(undefined, undefined, { item: { keepAlive: true } });

    it('takes effect on a parked route when that is shown', async () => {
      const { router, text } = await startApp(tabs(), { at });
      await router.navigate('/shop/cart');
      expect(await statusOf(routeOf(router, 'item').reload())).to.equal('superseded');
      expect(routeOf(router, 'item').data.item).to.equal(1);
      await router.navigate(at);
      expect(text()).to.equal('shop=1 item=2');
    });

    it('reaches a parked route below one that has new data, and no other', async () => {
      const { router, text } = await startApp(
        [...tabs(), showing('news', 'news', counter(), { keepAlive: true })],
        {
          at: '/news',
        },
      );
      await router.navigate(at);
      await router.navigate('/shop/cart');
      await router.reload();
      await router.navigate(at);
      expect(text()).to.equal('shop=2 item=2');
      await router.navigate('/news');
      expect(text()).to.equal('news=1');
    });

    for (const fresh of [false, true])
      it(`keeps the stack and the covered page${fresh ? ', with fresh too' : ''}`, async () => {
        const { router, text } = await startApp(shop(), { at });
        const covered = entered(router, 'item');
        const picked = router.push('/shop/cart');
        await router.settled();
        await router.reload({ fresh });
        await router.pop('tea');
        await router.settled();
        expect([await picked, covered.status, scopeTree(router.scope)]).to.eql([
          'tea',
          'active',
          ['shop', '  item'],
        ]);
        expect(text()).to.equal(fresh ? 'shop=1 item=1' : 'shop=2 item=2');
      });

    it('reaches the route that its own redirect has parked', async () => {
      const redirects: string[] = [];
      const routes = shop(undefined, undefined, {
        item: { keepAlive: true, canActivate: () => redirects.pop() },
      });
      const { router, text } = await startApp(routes, { at });
      redirects.push('/shop/cart');
      await router.reload({ guards: true });
      await router.navigate(at);
      expect(text()).to.match(/item=2$/);
    });

    it('with fresh does not go back to the module that a covered page has kept', async () => {
      const { router, text } = await startApp(shop(), { at });
      void router.push('/shop/cart');
      await router.settled();
      await router.reload({ fresh: true });
      await router.reload({ fresh: true });
      expect(text()).to.equal('shop=3 cart');
    });

    it('asks the guards if a sign-in is undone before it has entered the routes', async () => {
      let isOpen = true;
      const [resolver, later] = heldLater();
      const { router } = await startApp([showing('/', 'a', resolver, { canActivate: () => isOpen })]);
      const result = router.reload();
      await later.call(0);
      isOpen = false;
      void router.locator.pushScope({ name: 'session' });
      void router.locator.popScope();
      await flush();
      expect(later.calls.length).to.equal(1);
      expect(await statusOf(result)).to.equal('blocked');
    });

    it('in a navigator reloads only that navigator', async () => {
      let inner: any;
      const side = showing('side', 'side', counter(), {
        onInit: () => void (inner = inject(ActivatedRoute)),
      });
      const layout = html`<route-outlet></route-outlet><route-outlet initial-route="/side"></route-outlet>`;
      const { text } = await startApp([...shop(), side], { at, layout });
      await flush();
      await inner.reload();
      expect(text()).to.equal('shop=1 item=1 side=2');
    });

    it('asks the guards if a sign-out comes while it runs', async () => {
      const User = token<string>('User');
      const [item, later] = heldLater();
      const routes = shop(counter(), item, {
        shop: { canActivate: () => inject(User) === 'ada' || '/about' },
      });
      const { router, text } = await startApp(routes, {
        at: '/about',
        bindings: [Bind.value(User, 'guest')],
      });
      await router.locator.pushScope({ bindings: [Bind.value(User, 'ada')] });
      await router.navigate(at);
      const reloading = router.reload();
      await later.call(0);
      await router.locator.popScope();
      expect([await statusOf(reloading), text(), later.calls.length]).to.eql(['completed', 'about', 1]);
    });
  });
});

describe('reloadOn', () => {
  it('runs the resolvers, and those below, when a listed key changes, on Back too', async () => {
    const routes = shop(({ query }) => query.getAll('page').join(), counter(), {
      shop: { reloadOn: ['page'] },
    });
    const { router, text } = await startApp(routes, { at: `${at}?page=1` });
    const seen: string[] = [];
    for (const url of ['?page=1&sort=up', '?page=2', '?page=2&page=3', '?page=2&page=3#end']) {
      await router.navigate(url);
      seen.push(text());
    }
    expect(seen).to.eql(['shop=1 item=1', 'shop=2 item=2', 'shop=2,3 item=3', 'shop=2,3 item=3']);
    for (let steps = 0; steps < 2; steps++) {
      router.back();
      await router.settled();
    }
    expect(text()).to.equal('shop=2 item=4');
  });

  it("takes a function of where it goes and where it was, in the route's scope", async () => {
    const reloadOn = (to, from) => inject(ActivatedRoute).url === from.url && to.hash !== from.hash;
    const { router, text } = await startApp([showing('/', 'a', counter(), { reloadOn })]);
    await router.navigate('?q');
    await router.navigate('?q#x');
    expect(text()).to.equal('a=2');
  });

  it('compares a parked route with where it was left', async () => {
    const routes = shop(counter(), counter(), { item: { reloadOn: ['page'], keepAlive: true } });
    const { router, text } = await startApp(routes, { at: `${at}?page=1` });
    for (const url of ['/shop/cart?page=9', `${at}?page=1`]) await router.navigate(url);
    expect(text()).to.equal('shop=1 item=1');
    for (const url of ['/shop/cart?page=2', `${at}?page=2`]) await router.navigate(url);
    expect(text()).to.equal('shop=1 item=2');
  });

  it('reaches a parked route below a module that has no resolvers', async () => {
    const list = showing('list', 'list', ({ query }) => query.get('page'), { keepAlive: true });
    const module = { path: 'shop', reloadOn: ['page'], children: [list, page('cart', 'cart')] };
    const { router, text } = await startApp([module], { at: '/shop/list?page=1' });
    for (const url of ['/shop/cart?page=2', '/shop/list?page=2']) await router.navigate(url);
    expect(text()).to.equal('list=2');
  });

  it('keeps the old URL and data if a resolver fails', async () => {
    const list = ({ query }) => (query.has('page') ? Promise.reject('down') : 'first');
    const { router, text } = await startApp([showing('/', 'a', list, { reloadOn: ['page'] })]);
    expect([await statusOf(router.updateQuery({ page: 2 })), router.current.url, text()]).to.eql([
      'failed',
      '/',
      'a=first',
    ]);
  });

  it('must be a list of keys or a function', async () => {
    expect((await errorOf(startApp([page('/', 'a', { reloadOn: 'page' })]))).code).to.equal('invalid-route');
  });
});

describe('ActivatedRoute.resolved', () => {
  it('gives the value of a resolver at or above the route, even under a key that is shadowed', async () => {
    const [outer, inner] = [counter(10), counter(20)];
    const children = [page('', 'in', { name: 'in', resolve: { n: inner } })];
    const { router } = await startApp([page('/', 'out', { name: 'out', resolve: { n: outer }, children })]);
    await router.reload();
    expect([outer, inner].map((each) => routeOf(router, 'in').resolved(each))).to.eql([12, 22]);
    expect((await errorOf(() => routeOf(router, 'out').resolved(inner))).code).to.equal('invalid-argument');
  });
});
