import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { ActivatedRoute, inject, notFound, redirect } from 'scopeway';
import { deepQueryAll, logged, onTeardown, page, scopeTree, startApp } from '../../support/app.js';
import { errorOf } from '../../support/async.js';
import { PRODUCTION } from '../../support/build.js';
import { click, startInBrowser } from '../browser/support.js';
import { counter, forbidUnhandledRejections, held, showing, statusOf, thrownBy } from './support.js';

const places = (thrower: () => never) => ({
  canMatch: { canMatch: thrower },
  canActivate: { canActivate: thrower },
  'a resolver': { resolve: { book: () => Promise.resolve().then(thrower) } },
  onInit: { onInit: thrower },
  "the element's onInit": {
    render: undefined,
    component: class extends LitElement {
      onInit = thrower;
    },
  },
});
const shop = (book: any, rest: any = {}) => [
  page('/', 'home'),
  showing('shop', 'shop', counter(), { children: [page('books/:id', 'book', book)], ...rest }),
];

for (const loading of ['sequential', 'parallel'])
  describe(`notFound() and redirect(), loading ${loading}`, () => {
    forbidUnhandledRejections();

    for (const [place, fields] of Object.entries(places(notFound)))
      it(`notFound() in ${place} commits the URL, keeps the layout and shows the nearest view`, async () => {
        const routes = shop(fields, { notFound: ({ id }) => `no ${id}` });
        const { router, text, errors, history } = await startApp(routes, { loading, notFound: () => 'app' });
        expect(await statusOf(router.navigate('/shop/books/9'))).to.equal('completed');
        await router.settled();
        expect([text(), errors, history.entries, scopeTree(router.scope)]).to.eql([
          'shop=1 no 9',
          [],
          ['/', '/shop/books/9'],
          ['shop', '  not found'],
        ]);
      });

    for (const [place, fields] of Object.entries(places(() => redirect('/?from=book'))))
      it(`redirect() in ${place} goes there, and leaves nothing open`, async () => {
        const { router, errors, history } = await startApp(shop(fields), { loading });
        await router.navigate('/shop/books/9');
        await router.settled();
        expect([errors, history.entries, scopeTree(router.scope)]).to.eql([[], ['/', '/?from=book'], ['/']]);
      });

    it('redirect() fills in params and a query, encoding each once', async () => {
      const canActivate = ({ params }) =>
        params.id !== 'old' ||
        redirect('/shop/books/:id', { params: { id: 'a/b?' }, query: { from: 'x&y' } });
      const { router, errors } = await startApp(shop({ canActivate }), { loading });
      await router.navigate('/shop/books/old');
      expect([errors, router.current.url]).to.eql([[], '/shop/books/a%2Fb%3F?from=x%26y']);
    });

    it('notFound() in a module replaces it, and what is below', async () => {
      const routes = shop({}, { resolve: { shop: notFound } });
      const { router, text } = await startApp(routes, { at: '/shop/books/1', loading });
      await router.settled();
      expect([text(), scopeTree(router.scope)]).to.eql(['Page not found.', ['not found']]);
    });
  });

describe('notFound()', () => {
  forbidUnhandledRejections();
  const missing = { resolve: { book: ({ params }) => params.id === '1' || notFound() } };

  it("in the router's own guard shows the router's view", async () => {
    const { text } = await startApp(shop({}), {
      at: '/shop/books/1',
      canActivate: notFound,
      notFound: () => 'none',
    });
    expect(text()).to.equal('none');
  });

  it('takes a component, which has a scope and hooks', async () => {
    const log: string[] = [];
    class Missing extends LitElement {
      path = inject(ActivatedRoute).path;
      onDispose = () => log.push('closed');
      override render = () => this.path;
    }
    const { router, text } = await startApp(shop({ ...missing, notFound: Missing }), { at: '/shop/books/9' });
    expect(text()).to.equal('shop=1 /shop/books/9');
    await router.navigate('/shop/books/1');
    await router.settled();
    expect([text(), log]).to.eql(['shop=1 book', ['closed']]);
  });

  it('closes a reused page, having asked it once', async () => {
    const log: string[] = [];
    const { router, text } = await startApp([logged(log, ':id', 'book', { ...missing, reuse: true })], {
      at: '/1',
    });
    await router.navigate('/9');
    await router.settled();
    expect([text(), log.filter((line) => /canDeactivate|closed/.test(line))]).to.eql([
      'Page not found.',
      ['book canDeactivate', 'book service closed'],
    ]);
  });

  it('parks the tab that it leaves', async () => {
    const { router } = await startApp(shop({ ...missing, keepAlive: true }), { at: '/shop/books/1' });
    await router.navigate('/shop/books/9');
    expect(router.entered.map(({ status }) => status)).to.eql(['active', 'parked', 'active']);
  });

  it('on a pushed page can be popped, after a reload or a new query too', async () => {
    const { router, text } = await startApp(shop(missing), { at: '/shop/books/1' });
    const covered = router.entered[1];
    const pushed = router.push('/shop/books/9');
    await router.settled();
    await router.reload();
    await router.updateQuery({ a: 1 }, { replace: true });
    await router.pop('back');
    expect([await pushed, covered.status, text()]).to.eql(['back', 'active', 'shop=2 book']);
  });

  it('from a promise that two routes share replaces the one that is being entered', async () => {
    const shared = Promise.reject(thrownBy(notFound));
    shared.catch(() => {});
    const resolve = { book: () => shared };
    const { router, text } = await startApp([...shop({ resolve }), page('other', 'other', { resolve })], {
      at: '/other',
    });
    await router.navigate('/shop/books/1');
    expect(text()).to.equal('shop=1 Page not found.');
  });

  it('of an overtaken navigation does nothing', async () => {
    const book = held();
    const { router, text, errors } = await startApp(shop({ resolve: { book } }));
    void router.navigate('/shop/books/9');
    const call = await book.call(0);
    await router.navigate('/?again');
    call.reject(thrownBy(notFound));
    await router.settled();
    expect([text(), errors]).to.eql(['home', []]);
  });

  it('in its own view ends as a loop', async () => {
    const { errors } = await startApp(shop(missing), { at: '/shop/books/9', notFound });
    expect(errors.map(({ code }) => code)).to.eql(['redirect-loop']);
  });

  it('outside a navigation is a coded error', async () => {
    expect((await errorOf(notFound)).code).to.equal('navigation-detour');
  });
});

describe('an unmatched URL', () => {
  const lazy = { path: 'lazy', load: () => Promise.resolve([page('known', 'known')]) };

  it("shows the view of the innermost module around it that has one, else the router's", async () => {
    const children = [page('deep', 'deep', { children: [page('a', 'a')] })];
    const routes = [page('shop', 'shop', { notFound: () => 'no product', children }), lazy];
    const { router, text, errors } = await startApp(routes, { notFound: () => 'no page' });
    const seen = [text()];
    for (const url of ['/shop/deep/b', '/shopping', '/lazy/unknown']) {
      await router.navigate(url);
      seen.push(text());
    }
    expect([seen, errors]).to.eql([['no page', 'shop no product', 'no page', 'no page'], []]);
  });

  it("is behind that module's guard", async () => {
    const routes = shop({}, { notFound: () => 'secret', canActivate: () => '/' });
    expect((await startApp(routes, { at: '/shop/nothing' })).text()).to.equal('home');
  });

  it("fails where there is no view, and yields to a '*' route", async () => {
    expect((await startApp(shop({}), { at: '/nothing' })).started.error.code).to.equal('route-not-found');
    expect((await startApp([page('*', 'star')], { at: '/nothing', notFound: () => 'view' })).text()).to.equal(
      'star',
    );
  });

  it('that is lazy does not ask canDeactivate', async () => {
    const log: string[] = [];
    const { router } = await startApp([logged(log, '/', 'form'), lazy]);
    expect((await router.navigate('/lazy/unknown')).error.code).to.equal('route-not-found');
    expect(log).not.to.contain('form canDeactivate');
  });

  it("in a link is the browser's, whether or not lazy code had to be asked", async function () {
    const { navigation } = window as any;
    if (!navigation) return this.skip();
    const render = () => html`<a href="/report.pdf"></a><a href="/lazy/report.pdf"></a>home`;
    const { router, container, text } = await startInBrowser([{ path: '/', render }, lazy], {
      notFound: () => 'none',
    });
    const left: string[] = [];
    const stay = (event) => (left.push(new URL(event.destination.url).pathname), event.preventDefault());
    navigation.addEventListener('navigate', stay, { once: true });
    onTeardown(() => navigation.removeEventListener('navigate', stay));
    expect(deepQueryAll(container, 'a').map((link) => click(link))).to.eql([false, true]);
    await router.settled();
    expect([left, text()]).to.eql([['/lazy/report.pdf'], 'home']);
  });
});

describe('strictGuards', () => {
  for (const guard of ['canMatch', 'canActivate', 'canDeactivate'])
    it(`lets only true pass ${guard}`, async () => {
      let answer: unknown = true;
      const route = (path: string) => page(path, path, { [guard]: () => Promise.resolve(answer) });
      const { router } = await startApp([route('a'), route('b')], { at: '/a', strictGuards: true });
      for (answer of [undefined, null, 1, {}]) await router.navigate('/b');
      expect(router.current.path).to.equal('/a');
      answer = true;
      expect(await statusOf(router.navigate('/b'))).to.equal('completed');
    });

  it('refuses an observable, which development builds warn of', async () => {
    const { warn } = console;
    const warnings: string[] = [];
    console.warn = (text) => warnings.push(text);
    onTeardown(() => (console.warn = warn));
    const routes = [page('/', 'home'), page('a', 'a', { canActivate: () => ({ subscribe() {} }) })];
    const { router } = await startApp(routes, { strictGuards: true });
    expect(await statusOf(router.navigate('/a'))).to.equal('blocked');
    expect(warnings.filter((text) => text.includes('observable'))).to.have.length(PRODUCTION ? 0 : 1);
  });

  it('holds in a nested shell', async () => {
    const routes = [page('/', 'secret', { canActivate: () => undefined })];
    const render = () => html`<route-shell .routes=${routes}><route-outlet></route-outlet></route-shell>`;
    const { text } = await startApp([{ path: '/', render }], { strictGuards: true });
    await deepQueryAll(document.body, 'route-shell').at(-1).router.settled();
    expect(text()).to.contain('refused').and.not.contain('secret');
  });

  it("still follows a URL, and holds for the router's own guard", async () => {
    const canActivate = ({ path }) => ({ '/': true, '/old': '/' })[path];
    const { router, text } = await startApp([page('/', 'home'), page(':any', 'any')], {
      at: '/old',
      strictGuards: true,
      canActivate,
    });
    expect([text(), await statusOf(router.navigate('/other'))]).to.eql(['home', 'blocked']);
  });
});
