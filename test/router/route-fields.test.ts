import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { ActivatedRoute, Bind, ScopeObserver, inject, token } from 'scopeway';
import { logged, page, startApp } from '../support/app.js';
import { deferred, errorOf, flush } from '../support/async.js';

const home = page('/', 'home');

describe('guards', () => {
  it('run for the app, the module and the page, in that order, and stop at the first refusal', async () => {
    const log: string[] = [];
    const guard = (name: string, answer?: unknown) => async () => (log.push(name), answer);
    const children = [
      page('', 'page', { canActivate: [guard('page 1', 0), guard('page 2', false), guard('page 3')] }),
    ];
    const { router } = await startApp([home, { path: '/m', canActivate: guard('module', null), children }], {
      canActivate: guard('app'),
    });
    expect(await router.navigate('/m')).to.eql({ status: 'blocked' });
    expect(log).to.eql(['app', 'app', 'module', 'page 1', 'page 2']);
  });

  it('are told where from and where to, and canDeactivate gets the element', async () => {
    class Form extends LitElement {
      isDirty = true;
    }
    const seen: unknown[] = [];
    const canDeactivate = ({ from, url, params, trigger, element }) => (
      seen.push(from.url, url, params, trigger),
      !element.isDirty
    );
    const { router } = await startApp([{ path: '/', component: Form, canDeactivate }, page('/:id', 'x')]);
    expect(await router.navigate('/7?q')).to.eql({ status: 'blocked' });
    expect(seen).to.eql(['/', '/7?q', { id: '7' }, 'navigate']);
    router.entered[0].element.isDirty = false;
    expect(await router.navigate('/7')).to.eql({ status: 'completed' });
  });

  it('that block the first navigation leave a notice, not a blank outlet', async () => {
    const { text } = await startApp([page('/', 'home', { canActivate: () => false })]);
    expect(text()).to.equal('This page could not be opened. A guard refused it. Try again');
  });
});

describe('resolve', () => {
  it("runs in parallel, and puts its values in data beside the parents' before the element is made", async () => {
    const gate = deferred<string>();
    class Page extends LitElement {
      data = inject(ActivatedRoute).data;
    }
    const resolve = {
      slow: () => gate.promise,
      fast: ({ params, data }) => (gate.resolve('slow'), `${data.user} ${params.id}`),
    };
    const children = [{ path: ':id', component: Page, data: { kind: 'page' }, resolve }];
    const { router } = await startApp(
      [{ path: '/m', data: { kind: 'module' }, resolve: { user: async () => 'ada' }, children }],
      { at: '/m/1' },
    );
    await router.navigate('/m/2');
    const data = { kind: 'page', user: 'ada', slow: 'slow', fast: 'ada 2' };
    expect([router.entered[1].element.data, router.current.data]).to.eql([data, data]);
    expect(router.entered[0].activatedRoute.data).to.eql({ kind: 'module', user: 'ada' });
  });

  it('has its signal aborted when the navigation is overtaken or a sibling fails, and not when it completes', async () => {
    const signals: AbortSignal[] = [];
    const hang = ({ signal }) => new Promise(() => signals.push(signal));
    const { router } = await startApp([
      home,
      page('/slow', 'slow', { resolve: { hang } }),
      page('/failing', 'failing', { resolve: { hang, other: () => Promise.reject(new Error()) } }),
      page('/fine', 'fine', { resolve: { value: ({ signal }) => signals.push(signal) } }),
    ]);
    router.navigate('/slow');
    await flush();
    await router.navigate('/failing');
    await router.navigate('/fine');
    expect(signals.map(({ aborted }) => aborted)).to.eql([true, true, false]);
  });
});

describe('reuse', () => {
  it('keeps scope and element for new parameters, and guards and resolves again', async () => {
    const log: string[] = [];
    const resolve = {
      double: ({ params }) => (params.id === 'bad' ? Promise.reject(new Error()) : params.id * 2),
    };
    const { router } = await startApp([logged(log, '/:id', 'item', { reuse: true, resolve })], { at: '/1' });
    const [{ activatedRoute }] = router.entered;
    log.length = 0;
    await router.navigate('/2');
    expect([log, activatedRoute.params, activatedRoute.data]).to.eql([
      ['item canActivate'],
      { id: '2' },
      { double: 4 },
    ]);
    await router.navigate('/bad');
    expect([activatedRoute.params, activatedRoute.data]).to.eql([{ id: '2' }, { double: 4 }]);
  });

  it('renders a template again in place', async () => {
    const { router, container, text } = await startApp(
      [{ path: '/:id', reuse: true, render: ({ id }) => html`<p>${id}</p>` }],
      { at: '/1' },
    );
    const paragraph = container.querySelector('p');
    await router.navigate('/%3Cb%3E');
    expect([text(), container.querySelector('p') === paragraph]).to.eql(['<b>', true]);
  });

  it("is not needed to keep a module whose child's parameters change, nor implied for a wildcard", async () => {
    const log: string[] = [];
    const { router } = await startApp(
      [logged(log, '/(a|b)', 'shop', { children: [logged(log, '*', 'rest')] })],
      { at: '/a/1' },
    );
    const made = async (url: string) => {
      log.length = 0;
      await router.navigate(url);
      return log.filter((line) => line.endsWith('element made'));
    };
    expect(await made('/a/2')).to.eql(['rest element made']);
    expect(await made('/b/2')).to.eql(['shop element made', 'rest element made']);
  });
});

describe('a pending view', () => {
  const timing = { pendingDelay: 0, pendingMinimum: 0 };

  /** A view that tells the test when it has been shown. */
  function spinner() {
    const shown = deferred();
    return { shown: shown.promise, pending: () => (shown.resolve(), 'loading') };
  }

  it('stands in for the old page, inside the module that stays, until the new one is ready', async () => {
    const gate = deferred();
    const { shown, pending } = spinner();
    const children = [page('', 'old'), page('slow', 'new', { onInit: () => gate.promise })];
    const { router, text } = await startApp([page('/', 'module', { pending, children })], timing);
    const navigation = router.navigate('/slow');
    await shown;
    expect([text(), router.current.path, router.navigation.value.to.path]).to.eql([
      'module loading',
      '/',
      '/slow',
    ]);
    gate.resolve();
    await navigation;
    expect([text(), router.navigation.value]).to.eql(['module new', undefined]);
  });

  it('gives the very same old page back when the navigation is blocked', async () => {
    const { shown, pending } = spinner();
    const { router, text, container } = await startApp(
      [home, page('/slow', 'new', { pending, canActivate: () => shown.then(() => false) })],
      timing,
    );
    const old = container.querySelector('route-outlet > *') as HTMLElement;
    await router.navigate('/slow');
    expect([text(), old.isConnected, old.inert]).to.eql(['home', true, false]);
  });

  it('waits while a leave guard is asking the user', async () => {
    const answer = deferred<boolean>();
    const { shown, pending } = spinner();
    const routes = [
      page('/', 'form', { canDeactivate: () => answer.promise }),
      page('/slow', 'new', { onInit: () => shown }),
    ];
    const { router, text } = await startApp(routes, { ...timing, pending });
    const navigation = router.navigate('/slow');
    await flush();
    // Timers of the same delay fire in order, so the router's would have by now.
    await new Promise((resolve) => setTimeout(resolve));
    expect(text()).to.equal('form');
    answer.resolve(true);
    expect(await navigation).to.eql({ status: 'completed' });
  });

  it('never appears for a navigation that is quicker than the delay', async () => {
    let shows = 0;
    const { router } = await startApp(
      [home, page('/quick', 'quick', { pending: () => shows++, onInit: flush })],
      { pendingDelay: 1e6 },
    );
    await router.navigate('/quick');
    expect(shows).to.equal(0);
  });

  it('stays for its minimum once shown, without holding up a newer navigation', async () => {
    const { shown, pending } = spinner();
    const { router, text } = await startApp(
      [home, page('/slow', 'new', { pending, onInit: () => shown }), page('/other', 'other')],
      { pendingDelay: 0, pendingMinimum: 1e6 },
    );
    router.navigate('/slow');
    await shown;
    await flush();
    expect(text()).to.equal('loading');
    await router.navigate('/other');
    expect(text()).to.equal('other');
  });

  it("of the router is a splash screen while the app's async singletons start", async () => {
    const { shown, pending } = spinner();
    const Db = token('Db');
    const bindings = [Bind.singletonAsync(Db, () => shown.then(() => 'db'))];
    const { text } = await startApp([{ path: '/', render: () => inject(Db) }], {
      ...timing,
      pending,
      bindings,
    });
    expect(text()).to.equal('db');
  });
});

describe('an error view', () => {
  class ErrorPage extends LitElement {
    declare error: Error;
    render = () => `element: ${this.error.message}`;
  }

  async function failingApp() {
    const state = { isDown: true, input: undefined as any };
    const onInit = () => state.isDown && Promise.reject(new Error('<down>'));
    const error = (input) => `module: ${(state.input = input).error.message}`;
    const children = [
      page('', 'list'),
      page('a', 'a', { onInit }),
      page('b', 'b', { onInit, error: ErrorPage }),
    ];
    const app = await startApp([page('/m', 'm', { error, children }), page('/c', 'c', { onInit })], {
      at: '/m',
      error: ({ error }) => `app: ${error.code ?? error.message}`,
    });
    return { ...app, state };
  }

  it('is the nearest one up the tree, and leaves URL and scopes as they were', async () => {
    const { router, text, errors } = await failingApp();
    const scopes = router.entered.map(({ scope }) => scope);
    const texts: string[] = [];
    for (const url of ['/m/a', '/m/b', '/c', '/nowhere'])
      texts.push((await router.navigate(url)).status && text());
    expect(texts).to.eql(['m module: <down>', 'm element: <down>', 'app: <down>', 'app: route-not-found']);
    expect([router.current.path, errors.length, scopes.some(({ disposed }) => disposed)]).to.eql([
      '/m',
      4,
      false,
    ]);
  });

  it("is the target's when its module fails, whatever was thrown", async () => {
    const onInit = () => Promise.reject(Object.create(null));
    const { router, text } = await startApp([
      home,
      page('/m', 'm', { onInit, children: [page('p', 'p', { error: () => 'oops' })] }),
    ]);
    expect([(await router.navigate('/m/p')).status, text()]).to.eql(['failed', 'oops']);
  });

  it('can retry, or be dismissed', async () => {
    const { router, text, state } = await failingApp();
    await router.navigate('/m/a');
    state.input.dismiss();
    expect(text()).to.equal('m list');
    state.isDown = false;
    state.input.retry();
    await router.settled();
    expect([text(), router.current.path]).to.eql(['m a', '/m/a']);
  });

  it('retries an async singleton of the app that failed', async () => {
    let tries = 0;
    let retry;
    const bindings = [Bind.singletonAsync(token('Db'), async () => tries++ || Promise.reject(new Error()))];
    const { router, text } = await startApp([home], {
      bindings,
      error: (input) => ((retry = input.retry), `failed ${input.dismiss}`),
    });
    expect(text()).to.equal('failed undefined');
    retry();
    await router.settled();
    expect(text()).to.equal('home');
  });

  it('that throws is reported, and the old page stays', async () => {
    const fail = () => JSON.parse('{');
    const { router, text, errors } = await startApp([home, page('/a', 'a', { onInit: fail, error: fail })]);
    await router.navigate('/a');
    expect([text(), errors.length]).to.eql(['home', 2]);
  });
});

describe('router.navigation', () => {
  it('stays set from the first of several overlapping navigations to the end of the last', async () => {
    const { router } = await startApp([page('*', 'any')]);
    const seen: unknown[] = [];
    router.navigation.subscribe((navigation) => seen.push(navigation?.to.path));
    router.navigate('/a');
    await router.navigate('/b');
    expect(seen).to.eql(['/a', '/b', undefined]);
  });
});

describe('a location', () => {
  it('has the same fields in ActivatedRoute as in router.current', async () => {
    const { router } = await startApp([page(':id', 'item')], { at: '/7?a=1#top' });
    const route = router.entered[0].scope.get(ActivatedRoute);
    const fields = Object.keys(router.current).map((key) => [key, route[key]]);
    expect(Object.fromEntries(fields)).to.eql({ ...router.current });
  });

  it('refuses changes to its query, which can be copied and passed on', async () => {
    const { router } = await startApp([home], { at: '/?b=1&a=2' });
    const { query } = router.current;
    for (const method of ['append', 'delete', 'set', 'sort'])
      expect((await errorOf(() => query[method]('a', '3'))).code).to.equal('invalid-argument');
    const copy = new URLSearchParams(query);
    copy.set('a', '3');
    expect([router.href('/', { query }), router.href('/', { query: copy })]).to.eql([
      '/?b=1&a=2',
      '/?b=1&a=3',
    ]);
  });
});

describe('ScopeObserver', () => {
  it('cannot be added a second time', async () => {
    expect((await errorOf(() => new ScopeObserver())).message).to.contain(
      'Every router has its ScopeObserver',
    );
  });
});
