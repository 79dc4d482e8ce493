import { Routes } from '@lit-labs/router/routes.js';
import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { AsyncDirective, directive } from 'lit/async-directive.js';
import { ActivatedRoute, Bind, Cubit, Router, WatchingElement, inject, token } from 'scopeway';
import { deepQueryAll, logged, page, scopeTree, startApp } from '../support/app.js';
import { flush } from '../support/async.js';

describe('<route-outlet>', () => {
  it("constructs the elements of a route's template in its scope", async () => {
    customElements.define(
      'injecting-child',
      class extends LitElement {
        id = inject(ActivatedRoute).params.id!;
        render = () => this.id;
      },
    );
    const render = () => html`<injecting-child></injecting-child>`;
    const { text } = await startApp([{ path: ':id', render }], { at: '/7' });
    expect(text()).to.equal('7');
  });

  it('holds the page as its light-DOM child, constructed in its scope', async () => {
    class Page extends LitElement {
      id = inject(ActivatedRoute).params.id!;
    }
    const { container } = await startApp([{ path: '/:id', component: Page }], { at: '/seven' });
    expect(
      [...container.querySelector('route-outlet')!.children].map(
        (child) => child instanceof Page && child.id,
      ),
    ).to.eql(['seven']);
  });

  it('shows the current route however late it connects, and never one that was left', async () => {
    const connected: string[] = [];
    const child = (path: string) => ({
      path,
      component: class extends HTMLElement {
        connectedCallback() {
          connected.push(path);
        }
      },
    });
    const { router } = await startApp(
      [
        {
          path: '/',
          component: class extends HTMLElement {},
          children: [child('a'), child('b'), child('c')],
        },
      ],
      { at: '/a' },
    );
    const root = router.entered[0].element.attachShadow({ mode: 'closed' });
    const outlet = document.createElement('route-outlet');
    await router.navigate('/b');
    root.append(outlet);
    outlet.remove();
    await router.navigate('/c');
    root.append(outlet);
    expect(connected).to.eql(['b', 'c']);
  });

  it("disconnects a template's directives when its route is left", async () => {
    let disconnects = 0;
    const probe = directive(
      class extends AsyncDirective {
        render = () => 'probe';
        disconnected = () => disconnects++;
      },
    );
    const { router } = await startApp([{ path: '/', render: () => html`${probe()}` }, page('/x', 'x')]);
    await router.navigate('/x');
    expect(disconnects).to.equal(1);
  });

  it('lets a page that watches its module be left in the same tick as an emit', async () => {
    class Counter extends Cubit<number> {
      constructor() {
        super(0);
      }
    }
    class Page extends WatchingElement {
      static bindings = [Counter];
      render = () =>
        `${this.watch(Counter)} ${this.watch(ActivatedRoute).path} ${this.watch(this.get(Router).navigation)?.id}`;
    }
    const { router, errors } = await startApp([{ path: '/', component: Page }, page('/x', 'x')]);
    const left = router.entered[0].element;
    router.observe({ didPop: () => left.requestUpdate() });
    await router.navigate('/x');
    await left.updateComplete;
    expect(errors).to.eql([]);
  });
});

describe('named outlets', () => {
  it("show the innermost active route's view, in that route's scope, with hooks", async () => {
    const log: string[] = [];
    const Who = token('Who');
    const side = logged(log, '', 'side').component;
    const children = [
      page('', 'list'),
      page('item', 'item', { bindings: [Bind.value(Who, 'mine')], outlets: { side: () => inject(Who) } }),
    ];
    const layout = html`<route-outlet></route-outlet> | <route-outlet name="side"></route-outlet>`;
    const { router, text } = await startApp(
      [page('/m', 'm', { outlets: { side }, children }), page('/out', 'out')],
      { at: '/m', layout },
    );
    const texts = [text()];
    for (const url of ['/m/item', '/m', '/out']) texts.push((await router.navigate(url)).error ?? text());
    expect(texts).to.eql(['m list | side', 'm item | mine', 'm list | side', 'out |']);
    expect(log).to.eql(['side element made', 'side element onInit', 'side element onDispose']);
  });

  it('hand their views over when they swap names, and may list the same binding', async () => {
    class Shared {}
    const view = (text: string) =>
      class extends LitElement {
        static bindings = [Shared];
        render = () => text;
      };
    const layout = html`<route-outlet></route-outlet><route-outlet name="side"></route-outlet>`;
    const { container, text } = await startApp(
      [{ path: '/', component: view('main'), outlets: { side: view('side') } }],
      { layout },
    );
    for (const outlet of container.querySelectorAll('route-outlet')) outlet.name = outlet.name ? '' : 'side';
    await flush();
    expect(text()).to.equal('side main');
  });

  it("work inside the route's own layout, and park with it", async () => {
    const mail = {
      path: '/',
      keepAlive: true,
      render: () => html`mail <route-outlet name="side"></route-outlet>`,
      outlets: { side: () => 'folders' },
    };
    const { router, text } = await startApp([mail, page('/x', 'x')]);
    const texts = [text()];
    for (const url of ['/x', '/']) texts.push((await router.navigate(url)).error ?? text());
    expect(texts).to.eql(['mail folders', 'x', 'mail folders']);
  });
});

describe('independent navigators', () => {
  const Place = token('Place');
  const panes = (log: string[]) => [
    {
      path: '/pane/a',
      name: 'a',
      render: () => html`${inject(Place)} <a href="/pane/b">b</a> <a href="/out">out</a>`,
    },
    logged(log, '/pane/b', 'b'),
  ];
  const hosts = {
    '<route-outlet initial-route>': () => html`<route-outlet initial-route="/pane/a"></route-outlet>`,
    'a nested <route-shell>': (routes) =>
      html`<route-shell initial-route="/pane/a" .routes=${routes}
        ><route-outlet></route-outlet
      ></route-shell>`,
  };

  async function navigatorApp(template, log: string[] = [], options = {}) {
    const host = {
      path: '/',
      name: 'host',
      bindings: [Bind.value(Place, 'inside')],
      render: () => template(panes(log)),
    };
    const app = await startApp([host, ...panes(log), page('/out', 'out')], options);
    await flush();
    return { ...app, inner: app.container.querySelector<any>('[initial-route]').router };
  }

  for (const [what, template] of Object.entries(hosts)) {
    it(`${what} navigates by itself, under the surrounding scope, and closes with it`, async () => {
      const log: string[] = [];
      const { router, inner, text, container, history, errors } = await navigatorApp(template, log);
      expect(text()).to.equal('inside b out');
      container.querySelector('a')!.click();
      await inner.settled();
      expect([text(), history.entries, scopeTree(router.scope)]).to.eql([
        'b',
        ['/'],
        ['host', '  router', '    b'],
      ]);
      expect(inner.entered[0].scope.get(Router) === inner).to.equal(true);
      await router.navigate('/out');
      await router.settled();
      expect([log.slice(-3), scopeTree(router.scope), errors]).to.eql([
        ['b element onDispose', 'b onDispose', 'b service closed'],
        ['/out'],
        [],
      ]);
    });
  }

  it('leave a link that a nested shell does not know to the app', async () => {
    const { router, container } = await navigatorApp(hosts['a nested <route-shell>']);
    container.querySelectorAll('a')[1]!.click();
    await router.settled();
    expect(router.current.path).to.equal('/out');
  });

  it('pass a link on to the app when their lazy routes turn out not to hold it', async () => {
    const { router, inner, container, errors } = await navigatorApp((routes) =>
      hosts['a nested <route-shell>']([...routes, { load: async () => [page('/more', 'more')] }]),
    );
    container.querySelectorAll('a')[1]!.click();
    await inner.settled();
    await router.settled();
    expect([router.current.path, errors]).to.eql(['/out', []]);
  });

  it("obey the app's guard", async () => {
    const { inner } = await navigatorApp(hosts['<route-outlet initial-route>'], [], {
      canActivate: ({ path }) => path !== '/pane/b',
    });
    expect(await inner.navigate('/pane/b')).to.eql({ status: 'blocked' });
  });

  it('report a navigator that shows itself, instead of nesting for ever', async () => {
    const { errors } = await navigatorApp(() => html`<route-outlet initial-route="/"></route-outlet>`);
    expect(errors.map(({ code }) => code)).to.eql(['invalid-route']);
  });
});

describe('apps written for @lit-labs/router', () => {
  class Legacy extends LitElement {
    routes = new Routes(this, [
      { path: '', render: () => html`index <a href=${this.routes.link('item/1')}>first</a>` },
      { path: 'item/:id', render: ({ id }) => `item ${id}` },
    ]);
    render = () => this.routes.outlet();
  }
  customElements.define('legacy-section', Legacy);

  it('keep their RouteConfigs: path or pattern, render and enter', async () => {
    await import('urlpattern-polyfill');
    const { router, text } = await startApp([
      { name: 'home', path: '/', render: () => 'home' },
      {
        pattern: new URLPattern({ pathname: '/p/:id2' }),
        render: ({ id2 }) => id2,
        enter: async ({ id2 }) => id2 !== 'no',
      },
    ]);
    expect(await router.navigate('/p/no')).to.eql({ status: 'blocked' });
    await router.navigate('/p/yes');
    expect(text()).to.equal('yes');
  });

  for (const view of [{ component: Legacy }, { render: () => html`<legacy-section></legacy-section>` }]) {
    it(`keep a nested Routes under a wildcard ${Object.keys(view)[0]}, and release it with the page`, async () => {
      const { router, text, container } = await startApp(
        [{ path: '/v2/:user2/*', ...view }, page('/docs/*', 'docs')],
        { at: '/v2/ada' },
      );
      const legacy = container.querySelector('legacy-section') as Legacy;
      await flush();
      deepQueryAll(container, 'a')[0].click();
      await flush();
      expect([text(), router.current.path, legacy.isConnected]).to.eql(['item 1', '/v2/ada/item/1', true]);
      await router.navigate('/docs/item/2');
      expect([legacy.isConnected, legacy.routes.params, legacy.routes.link('x')]).to.eql([
        false,
        { id: '1' },
        'x',
      ]);
    });
  }

  it('report to onError when a nested Routes has no match', async () => {
    const { errors } = await startApp([{ path: '/*', component: Legacy }], { at: '/nowhere' });
    await flush();
    expect(errors.map(({ message }) => message)).to.eql(['No route found for nowhere']);
  });

  it("do not hear another page's path while parked", async () => {
    const { router, text } = await startApp(
      ['/a/*', '/b/*'].map((path) => ({ path, component: Legacy, keepAlive: true })),
      { at: '/a/item/1' },
    );
    await router.navigate('/b/item/2');
    await flush();
    expect([text(), router.entered[0].element.routes.params]).to.eql(['item 2', { id: '1' }]);
  });
});
