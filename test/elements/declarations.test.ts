import { expect } from '@open-wc/testing';
import { LitElement, html, render } from 'lit';
import { Bind, Scope, inject, token } from 'scopeway';
import { scopeTree, show, startApp, visibleText } from '../support/app.js';
import { flush, reportedDuring } from '../support/async.js';

/** Bindings and hooks that write to `log`. */
function parts(log: string[], name: string) {
  const Service = token(name);
  return {
    bindings: [
      Bind.singleton(Service, () => (log.push(`${name} made`), {}), {
        dispose: () => log.push(`${name} closed`),
      }),
    ],
    onInit: (scope) => log.push(`${name} onInit ${scope === inject(Scope) && scope.has(Service)}`),
    onDispose: (scope) => log.push(`${name} onDispose ${!!scope.get(Service)}`),
  };
}

const LIFE = [
  'module made',
  'module onInit true',
  'page made',
  'page onInit true',
  'page onDispose true',
  'page closed',
  'module onDispose true',
  'module closed',
];

class Layout extends LitElement {
  render = () => html`layout <route-outlet></route-outlet>`;
}
class Leaf extends LitElement {
  render = () => html`leaf <a href="/out">out</a>`;
}
customElements.define('declared-layout', Layout);
customElements.define('declared-leaf', Leaf);

async function shellIn(container: Element) {
  await flush();
  const shell = container.querySelector('route-shell')!;
  await shell.router!.settled();
  return shell.router as any;
}

describe('modules and pages have bindings, onInit and onDispose when declared as', () => {
  async function expectLife(router, container: Element, log: string[]) {
    expect(visibleText(container)).to.equal('layout leaf out');
    router.entered[1].element.shadowRoot.querySelector('a').click();
    await router.settled();
    expect([log, router.current.path]).to.eql([LIFE, '/out']);
  }

  it('route objects', async () => {
    const log: string[] = [];
    const children = [{ path: 'p', component: 'declared-leaf', ...parts(log, 'page') }];
    const { router, container } = await startApp(
      [{ path: '/m', component: Layout, ...parts(log, 'module'), children }, { path: '/out' }],
      { at: '/m/p' },
    );
    await expectLife(router, container, log);
  });

  it('component classes', async () => {
    const log: string[] = [];
    const [module, page] = [parts(log, 'module'), parts(log, 'page')];
    class Page extends Leaf {
      static bindings = page.bindings;
      onInit = page.onInit;
      onDispose = page.onDispose;
    }
    class Module extends Layout {
      static bindings = module.bindings;
      static routes = [{ path: 'p', component: Page }];
      onInit = module.onInit;
      onDispose = module.onDispose;
    }
    const { router, container } = await startApp([{ path: '/m', component: Module }, { path: '/out' }], {
      at: '/m/p',
    });
    await expectLife(router, container, log);
  });

  it('markup', async () => {
    const log: string[] = [];
    const [module, page] = [parts(log, 'module'), parts(log, 'page')];
    const container = show(html`
      <route-shell initial-route="/m/p">
        <route-module
          path="/m"
          component="declared-layout"
          .bindings=${module.bindings}
          .onInit=${module.onInit}
          .onDispose=${module.onDispose}
        >
          <route-page
            path="p"
            .component=${Leaf}
            .bindings=${page.bindings}
            .onInit=${page.onInit}
            .onDispose=${page.onDispose}
          ></route-page>
        </route-module>
        <route-page path="/out"></route-page>
        <route-outlet></route-outlet>
      </route-shell>
    `);
    await expectLife(await shellIn(container), container, log);
  });
});

describe('<route-shell>', () => {
  it('reads plain HTML, with properties that a script sets right afterwards', async () => {
    const Name = token('Name');
    const container = show(html`<div></div>`).firstElementChild!;
    container.innerHTML = `<route-shell initial-route="/">
      <route-page path="" redirect-to="/a"></route-page>
      <route-page path="a" name="first" component="declared-leaf" keep-alive></route-page>
      <route-page path="b"></route-page>
      <route-outlet></route-outlet>
    </route-shell>`;
    container.querySelector('route-shell')!.bindings = [Bind.value(Name, 'b!')];
    container.querySelectorAll('route-page')[2]!.render = () => inject(Name);
    const router = await shellIn(container);
    await router.navigate('/b');
    expect([visibleText(container), scopeTree(router.scope)]).to.eql(['b!', ['first', '/b']]);
  });

  it('keeps the router that it made through renders and moves, and closes it when removed', async () => {
    const log: string[] = [];
    const template = () =>
      html`<route-shell
        initial-route="/"
        .routes=${[{ path: '/', component: Leaf }]}
        .bindings=${parts(log, 'app').bindings}
        ><route-outlet></route-outlet
      ></route-shell>`;
    const container = show(template());
    const router = await shellIn(container);
    render(template(), container);
    document.body.prepend(container);
    expect([(await shellIn(container)) === router, visibleText(container), log]).to.eql([
      true,
      'leaf out',
      ['app made'],
    ]);
    container.remove();
    await flush();
    expect(log).to.eql(['app made', 'app closed']);
  });

  it('leaves a router that it was given open, and can be given another', async () => {
    const first = await startApp([{ path: '/', render: () => 'first' }]);
    const second = await startApp([{ path: '/', render: () => 'second' }]);
    second.container.remove();
    first.container.querySelector('route-shell')!.router = second.router;
    await flush();
    expect([first.text(), first.router.scope.disposed]).to.eql(['second', false]);
    first.container.querySelector('route-shell')!.router = undefined;
    expect(first.text()).to.equal('');
  });

  it('reaches an outlet that is slotted into it', async () => {
    const routes = [{ path: '/', render: () => 'home' }];
    customElements.define(
      'slotting-shell',
      class extends LitElement {
        render = () => html`<route-shell initial-route="/" .routes=${routes}><slot></slot></route-shell>`;
      },
    );
    const container = show(html`<slotting-shell><route-outlet></route-outlet></slotting-shell>`);
    await flush();
    expect(visibleText(container)).to.equal('home');
  });

  it('says in its outlet what is wrong with its markup', async () => {
    for (const routes of [
      html`<route-page path="" component="never-defined"></route-page>`,
      html`<route-page path=""></route-page><route-page path="/"></route-page>`,
    ]) {
      let container;
      const errors = await reportedDuring(() =>
        shellIn(
          (container = show(
            html`<route-shell initial-route="/">${routes}<route-outlet></route-outlet></route-shell>`,
          )),
        ),
      );
      expect(errors.map(({ code }) => code)).to.eql(['invalid-route']);
      expect(visibleText(container)).to.contain('This page could not be opened. Route / ');
    }
  });
});
