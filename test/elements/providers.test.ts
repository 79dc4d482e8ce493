import { ContextConsumer, ContextProvider, createContext } from '@lit/context';
import { expect } from '@open-wc/testing';
import { LitElement, html, render } from 'lit';
import { Bind, Scope, ValueNotifier, WatchingElement, locator, token } from 'scopeway';
import { page, scopeTree, show, startApp, visibleText } from '../support/app.js';
import { deferred, flush, reportedDuring } from '../support/async.js';

const theme = createContext<string>('theme');
const Count = token<ValueNotifier<number>>('Count');

customElements.define(
  'theme-label',
  class extends LitElement {
    theme = new ContextConsumer(this, { context: theme, subscribe: true });
    render = () => this.theme.value ?? 'none';
  },
);
customElements.define(
  'count-label',
  class extends WatchingElement {
    render = () => this.watch(Count);
  },
);
const label = html`<theme-label></theme-label>`;

async function textOf(container: Element) {
  await flush();
  return visibleText(container);
}

describe('<scope-provider>', () => {
  it('gives its subtree a scope for as long as it is in the document', async () => {
    const log: string[] = [];
    const provider = (value: number) =>
      html`<scope-provider
        .bindings=${[Bind.value(Count, new ValueNotifier(value), { dispose: () => log.push(`closed ${value}`) })]}
        .onInit=${() => log.push(`init ${value}`)}
        .onDispose=${() => log.push(`dispose ${value}`)}
        ><count-label></count-label
      ></scope-provider>`;
    const container = show([provider(1), provider(2)]);
    render([provider(3), provider(4)], container);
    document.body.prepend(container);
    expect([await textOf(container), log.splice(0)]).to.eql(['1 2', ['init 1', 'init 2']]);
    render([provider(1)], container);
    await flush();
    expect(log).to.eql(['dispose 2', 'closed 2']);
  });

  it("hangs from the page's scope, closes before it, and lets an outlet inside find its route", async () => {
    const log: string[] = [];
    const module = {
      path: '/m',
      onDispose: () => log.push('module'),
      render: () =>
        html`<scope-provider name="widget" .bindings=${[]} .onDispose=${() => log.push('widget')}
          ><route-outlet></route-outlet
        ></scope-provider>`,
      children: [page('p', 'page')],
    };
    const { router, text, errors } = await startApp([module, page('/x', 'x')], { at: '/m/p' });
    expect([text(), scopeTree(router.scope)]).to.eql(['page', ['/m', '  /m/p', '  widget']]);
    await router.navigate('/x');
    await router.settled();
    expect([log, errors]).to.eql([['widget', 'module'], []]);
  });

  it('opens a new scope when it is moved under another', async () => {
    const provider = (name: string, inner: unknown) =>
      html`<scope-provider name=${name} .bindings=${[]}>${inner}</scope-provider>`;
    const container = show([provider('a', provider('moving', '')), provider('b', '')]);
    const [, moving, b] = container.querySelectorAll('scope-provider') as any;
    const before = moving.scope;
    b.append(moving);
    expect([before.disposed, moving.scope.parent.name]).to.eql([true, 'b']);
  });

  it('reaches elements that are slotted into it, before they first render', async () => {
    customElements.define(
      'slotting-provider',
      class extends LitElement {
        render = () =>
          html`<scope-provider .bindings=${[Bind.value(Count, new ValueNotifier(7))]}
            ><slot></slot
          ></scope-provider>`;
      },
    );
    expect(
      await textOf(
        show(
          html`<slotting-provider
            ><p><count-label></count-label></p
          ></slotting-provider>`,
        ),
      ),
    ).to.equal('7');
  });

  it('follows the default locator when nothing is above it', async () => {
    await locator.pushScope();
    const provider = show(html`<scope-provider .bindings=${[]}></scope-provider>`).querySelector(
      'scope-provider',
    )!;
    await locator.popScope();
    expect([provider.scope!.disposed, provider.scope!.parent === locator.root]).to.eql([false, true]);
  });

  it('reports bindings that are wrong or fail', async () => {
    const failing = Bind.singletonAsync(token('Db'), () => Promise.reject(new Error('down')));
    const errors = await reportedDuring(() =>
      show([[undefined], [failing]].map((list) => html`<scope-provider .bindings=${list}></scope-provider>`)),
    );
    expect(errors.map((error) => error.code ?? error.message)).to.eql(['invalid-token', 'down']);
  });
});

describe('the context protocol', () => {
  it("gives a consumer the nearest route's binding, the app's beside the outlet, and the scope itself", async () => {
    let scope;
    class Page extends LitElement {
      consumer = new ContextConsumer(this, {
        context: createContext(Scope),
        callback: (value) => (scope = value),
      });
      render = () => label;
    }
    const routes = [{ path: '/', component: Page, bindings: [Bind.value(theme, 'dark')] }];
    const { container } = await startApp(routes, {
      bindings: [Bind.value(theme, 'light')],
      layout: html`${label} <route-outlet></route-outlet>`,
    });
    expect([await textOf(container), scope.name]).to.eql(['light dark', '/']);
  });

  it('passes on what no scope binds', async () => {
    const provider = new ContextProvider(document.body, { context: theme, initialValue: 'outer' });
    const { container } = await startApp([{ path: '/', render: () => label }]);
    expect(await textOf(container)).to.equal('outer');
    document.body.removeEventListener('context-request', provider.onContextRequest as any);
  });

  it('prefers a provider between the consumer and the scope that binds the key', async () => {
    class Layout extends LitElement {
      provider = new ContextProvider(this, { context: theme, initialValue: 'layout' });
      render = () => html`<route-outlet></route-outlet>`;
    }
    const { container } = await startApp(
      [{ path: '/', component: Layout, children: [{ path: '', render: () => label }] }],
      { bindings: [Bind.value(theme, 'app')] },
    );
    expect(await textOf(container)).to.equal('layout');
  });

  it('sends an async binding when it is ready, and a replacement when it comes', async () => {
    const gate = deferred<string>();
    const container = show(
      html`<scope-provider .bindings=${[Bind.singletonAsync(theme, () => gate.promise)]}
        >${label}</scope-provider
      >`,
    );
    expect(await textOf(container)).to.equal('none');
    gate.resolve('loaded');
    expect(await textOf(container)).to.equal('loaded');
    container
      .querySelector('scope-provider')!
      .scope!.register(Bind.value(theme, 'replaced', { ifPresent: 'replace' }));
    expect(await textOf(container)).to.equal('replaced');
  });

  it('starts a lazy async binding', async () => {
    const container = show(
      html`<scope-provider .bindings=${[Bind.lazySingletonAsync(theme, async () => 'lazy')]}
        >${label}</scope-provider
      >`,
    );
    expect(await textOf(container)).to.equal('lazy');
  });

  it('answers a consumer that connected before a shell in markup had started', async () => {
    const container = show(
      html`<route-shell initial-route="/" .bindings=${[Bind.value(theme, 'late')]}
        ><route-page path=""></route-page>${label}</route-shell
      >`,
    );
    expect(await textOf(container)).to.equal('late');
  });
});
