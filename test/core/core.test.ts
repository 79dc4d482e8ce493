import { Routes } from '@lit-labs/router/routes.js';
import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import * as core from 'scopeway/core';
import { errorOf, flush } from '../support/async.js';
import { page, show, startCore } from './support.js';

const { ActivatedRoute, Bind, createRouter, inject, memoryHistory, notFound, redirect } = core;
const home = page('/', 'home');
const noop = () => {};

function expectMissing(error, feature: string) {
  expect(error?.code).to.equal('missing-feature');
  expect(error.message).to.include(`${feature}()`);
}

describe('the core, with no feature', () => {
  it('defines only the shell and the outlet', () => {
    const tags = ['route-shell', 'route-outlet', 'scope-provider', 'route-module', 'route-page'];
    expect(tags.filter((tag) => customElements.get(tag))).to.eql(['route-shell', 'route-outlet']);
  });

  it('enters lazy, guarded modules with data, follows links and redirects, and rolls back', async () => {
    const log: string[] = [];
    class Cart {
      made = log.push('made');
      dispose = () => log.push('closed');
    }
    const item = {
      path: ':id',
      canActivate: ({ params }) => params.id !== 'secret',
      resolve: { name: ({ params }) => (params.id === 'old' ? redirect('/shop/new') : `item ${params.id}`) },
      render: () => html`${inject(ActivatedRoute).data.name} <a href="/">leave</a>`,
    };
    const shop = { path: '/shop', bindings: [Bind.singleton(Cart)], load: async () => ({ default: [item] }) };
    const { router, text, container, errors } = await startCore([home, shop]);
    expect([(await router.navigate('/shop/secret')).status, log.splice(0)]).to.eql([
      'blocked',
      ['made', 'closed'],
    ]);
    await router.navigate('/shop/old');
    expect(text()).to.equal('item new leave');
    container.querySelector('a').click();
    await router.settled();
    expect([text(), log, errors]).to.eql(['home', ['made', 'closed', 'made', 'closed'], []]);
  });

  it('says why there is no first page', async () => {
    const { text } = await startCore([page('/', 'home', { canActivate: () => false })]);
    expect(text()).to.equal('This page could not be opened. A guard refused it. Try again');
  });
});

const FIELDS = {
  withErrorViews: { error: noop },
  withFocus: { focus: false },
  withLitRoutes: { enter: noop, pattern: { pathname: '/' } },
  withNamedOutlets: { outlets: {} },
  withNotFound: { notFound: noop },
  withHead: { head: noop },
  withParallelLoading: { prefetch: noop },
  withParsers: { parseParams: noop, parseQuery: noop },
  withPendingViews: { pending: noop },
  withProps: { props: true },
  withReload: { reloadOn: ['page'] },
  withScroll: { scroll: false },
  withTabs: { keepAlive: true },
  withUnsavedWork: { hasUnsavedWork: noop },
};
const OPTIONS = {
  withAppScopes: { locator: new core.Locator() },
  withErrorViews: { error: noop },
  withFocus: { focus: true },
  withHashHistory: { history: 'hash' },
  withNotFound: { notFound: noop },
  withParallelLoading: { loading: 'parallel' },
  withPendingViews: { pending: noop, pendingDelay: 1, pendingMinimum: 1 },
  withScroll: { scroll: true },
  withTabs: { maxParked: 1 },
};
const CALLS = {
  withAddedRoutes: [(router) => router.addRoutes([])],
  withAppScopes: [(router) => router.locator],
  withFocus: [(router) => router.href('/', { focus: false })],
  withQueryUpdates: [(router) => router.updateQuery({ page: 2 })],
  withReload: [(router) => router.reload(), (router) => router.entered[0].activatedRoute.reload()],
  withScroll: [(router) => router.href('/', { scroll: false })],
  withStacks: [
    (router) => void router.push('/'),
    (router) => router.pop(),
    (router) => router.popUntil('/'),
    (router) => router.replaceStack('/'),
    (router) => router.canPop,
  ],
  withTabs: [(router) => router.evict(), (router) => router.href('/', { resume: true })],
};

// These come first: a feature that extends the elements stays with them once it has been made.
describe('what needs a feature that is absent', () => {
  it('fails the navigation, for a field in lazy code and for notFound()', async () => {
    const guarded = { path: '/a', load: async () => ({ default: { render: noop, enter: () => false } }) };
    const { router, text } = await startCore([home, guarded, page('/b', 'b', { onInit: notFound })]);
    expectMissing((await router.navigate('/a')).error, 'withLitRoutes');
    expectMissing((await router.navigate('/b')).error, 'withNotFound');
    expectMissing((await router.navigate('/', { resume: true })).error, 'withTabs');
    expect(text()).to.equal('home');
  });

  it('is reported, for a named outlet, a navigator and nested Routes', async () => {
    class Docs extends LitElement {
      routes = new Routes(this, []);
    }
    const layout = html`<route-outlet name="side"></route-outlet>
      <route-outlet initial-route="/"></route-outlet><route-outlet></route-outlet>`;
    const { errors } = await startCore([{ path: '/*', component: Docs }], { layout });
    expect(errors).to.have.length(3);
    ['withNamedOutlets', 'withNavigators', 'withLitRoutes'].forEach((name, index) =>
      expectMissing(errors[index], name),
    );
  });

  it('is reported, for routes in markup', async () => {
    const errors: unknown[] = [];
    const options = { onError: (error) => errors.push(error) };
    show(
      html`<route-shell .options=${options}
        ><route-page path=""></route-page><route-outlet></route-outlet
      ></route-shell>`,
    );
    await flush();
    expect(errors).to.have.length(1);
    expectMissing(errors[0], 'withMarkupRoutes');
  });

  it('is reported, for a shell with routes of its own, until withShellRouters is there', async () => {
    const errors: unknown[] = [];
    const shellWith = (features) => {
      const options = { features, history: memoryHistory(), onError: (error) => errors.push(error) };
      return show(
        html`<route-shell .routes=${[home]} .options=${options}><route-outlet></route-outlet></route-shell>`,
      );
    };
    shellWith([]);
    await flush();
    expect(errors).to.have.length(1);
    expectMissing(errors.pop(), 'withShellRouters');
    const container = shellWith([core.withShellRouters()]);
    await flush();
    expect([container.innerText.trim(), errors]).to.eql(['home', []]);
  });

  for (const [kind, table] of Object.entries({ field: FIELDS, option: OPTIONS })) {
    for (const [feature, fields] of Object.entries(table)) {
      for (const [name, value] of Object.entries(fields)) {
        it(`throws for the ${kind} ${name}, until ${feature} is there`, async () => {
          const own = { [name]: value };
          const options = kind === 'field' ? { routes: [{ ...home, ...own }] } : { routes: [home], ...own };
          const make = (features) => createRouter({ history: memoryHistory(), ...options, features });
          expectMissing(await errorOf(() => make([])), feature);
          await make([core[feature]()]).dispose();
        });
      }
    }
  }

  for (const [feature, calls] of Object.entries(CALLS)) {
    it(`throws for the calls of ${feature}, until it is there`, async () => {
      for (const call of calls) {
        const [bare, extended] = [
          await startCore([home]),
          await startCore([home], { features: [core[feature]()] }),
        ];
        expectMissing(await errorOf(() => call(bare.router)), feature);
        await call(extended.router);
        expect(extended.errors).to.eql([]);
      }
    });
  }
});

describe('features', () => {
  it('must be called, and leave misplaced names unknown', async () => {
    const make = (options) => () => createRouter({ routes: [], history: memoryHistory(), ...options });
    expect((await errorOf(make({ features: [core.withTabs] }))).code).to.equal('invalid-argument');
    const misplaced = await errorOf(make({ features: [core.withTabs()], routes: [{ maxParked: 1 }] }));
    expect(misplaced.message).to.include('unknown field maxParked');
  });

  it('keep their state apart for each router that is given the same one', async () => {
    const features = [core.withStacks()];
    const routes = [home, page('/a', 'a')];
    const [first, second] = [await startCore(routes, { features }), await startCore(routes, { features })];
    const result = first.router.push('/a');
    await first.router.settled();
    expect([first.router.canPop, second.router.canPop]).to.eql([true, false]);
    await first.router.pop(1);
    expect(await result).to.equal(1);
  });

  it('work alone: tabs without stacks', async () => {
    let entered = 0;
    const tab = page('/tab', 'tab', { keepAlive: true, onInit: () => entered++ });
    const { router, text } = await startCore([home, tab], { features: [core.withTabs()] });
    for (const url of ['/tab', '/', '/tab']) await router.navigate(url);
    expect([text(), entered]).to.eql(['tab', 1]);
  });

  it('work alone: app scopes, on the root that holds the bindings', async () => {
    const Name = core.token<string>('Name');
    const { router, text } = await startCore([{ path: '/', render: () => inject(Name) }], {
      features: [core.withAppScopes()],
      bindings: [Bind.value(Name, 'guest')],
    });
    const seen = [text()];
    await router.locator.pushScope({ bindings: [Bind.value(Name, 'member')] });
    await router.settled();
    seen.push(text());
    await router.locator.popScope();
    await router.settled();
    expect([...seen, text()]).to.eql(['guest', 'member', 'guest']);
    expect(router.locator.root).to.equal(router.scope);
    await router.dispose();
    expect(router.scope.disposed).to.equal(true);
  });

  it('reach a navigator, and a shell that reads markup', async () => {
    const features = [core.withNavigators(), core.withTabs()];
    const routes = [
      { path: '/', render: () => html`<route-outlet initial-route="/tab"></route-outlet>` },
      page('/tab', 'tab', { keepAlive: true }),
    ];
    const { text } = await startCore(routes, { features });
    const options = { features: [core.withMarkupRoutes()], history: memoryHistory() };
    const markup = show(
      html`<route-shell .options=${options}
        ><route-page path="" .render=${() => 'declared'}></route-page><route-outlet></route-outlet
      ></route-shell>`,
    );
    await flush();
    expect([text(), markup.innerText.trim()]).to.eql(['tab', 'declared']);
  });
});

describe('beside `scopeway`', () => {
  it('shares every export but createRouter', async () => {
    const full = await import('scopeway');
    expect(Object.keys(full).filter((name) => full[name] !== core[name])).to.eql(['createRouter']);
    const router = full.createRouter({ routes: [], history: memoryHistory(), features: [core.withTabs()] });
    expect(router).to.be.instanceOf(core.Router);
    await router.dispose();
  });
});
