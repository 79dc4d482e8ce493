import { Routes } from '@lit-labs/router/routes.js';
import { ContextConsumer, ContextProvider, ContextRoot, createContext } from '@lit/context';
import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { ActivatedRoute, Bind, ScopeProvider, WatchingElement, inject, token } from 'scopeway';
import { startInBrowser } from '../router/browser/support.js';
import { deepQueryAll, logged, page, show, startApp, visibleText } from '../support/app.js';
import { flush } from '../support/async.js';

describe('a nested Routes', () => {
  class Leaf extends LitElement {
    routes = new Routes(this, [
      { path: '*', render: (params) => `leaf[${params[0]}] ${this.routes.link('x')}` },
    ]);
    render = () => this.routes.outlet();
  }
  customElements.define('routes-leaf', Leaf);

  for (const path of ['/docs/*', '/docs*', '/docs{/*}?', '/docs/:rest*', '/docs/(.*)']) {
    for (const slash of ['', '/']) {
      it(`finds its routes under ${path}, written ${slash ? 'with' : 'without'} a leading slash`, async () => {
        class Section extends LitElement {
          routes = new Routes(this, [
            { path: slash, render: () => `index ${this.routes.link('intro')}` },
            { path: `${slash}intro`, render: () => `intro ${this.routes.link()}` },
            { path: `${slash}closed/`, render: () => 'closed' },
            { path: `${slash}api/*`, render: () => html`<routes-leaf></routes-leaf>` },
            { path: '*', render: () => 'other' },
          ]);
          render = () => this.routes.outlet();
        }
        const { router, text, errors } = await startApp([{ path, component: Section }], { at: '/docs' });
        const seen: string[] = [];
        for (const url of ['/', '/intro', '/intro/', '/closed/', '/api/', '/api/a/b', '/none']) {
          await router.navigate(`/docs${url}`);
          await flush();
          seen.push(text());
        }
        expect([...seen, ...errors]).to.eql([
          'index /docs/intro',
          'intro /docs/intro',
          'intro /docs/intro',
          'closed',
          'leaf[] /docs/api/x',
          'leaf[a/b] /docs/api/x',
          'other',
        ]);
      });
    }
  }
});

describe('a RouteConfig', () => {
  it('is entered and first rendered before the address changes, and is not entered again for a query', async () => {
    const log: string[] = [];
    const { router } = await startInBrowser([
      page('', 'home'),
      {
        path: '/a',
        enter: () => log.push(`enter ${location.pathname}`),
        render: () =>
          void log.push(`render ${location.pathname + location.search} ${inject(ActivatedRoute).url}`),
      },
    ]);
    await router.navigate('/a');
    await router.navigate('/a?q=1');
    expect(log).to.eql(['enter /', 'render / /a', 'render /a?q=1 /a?q=1']);
  });
});

const theme = createContext<string>(Symbol('theme'));
customElements.define(
  'theme-user',
  class extends LitElement {
    theme = new ContextConsumer(this, { context: theme, subscribe: true });
    render = () => this.theme.value ?? 'none';
  },
);

describe('context-provider', () => {
  it('hands a scope’s subscribers to a provider that is defined late, and only those inside it', async () => {
    let made = 0;
    const render = () => html`<late-theme><theme-user></theme-user></late-theme><theme-user></theme-user>`;
    const { text } = await startApp([
      { path: '', bindings: [Bind.factory(theme, () => `light${++made}`)], render },
    ]);
    await flush();
    expect(text()).to.equal('light1 light2');
    customElements.define(
      'late-theme',
      class extends LitElement {
        provider = new ContextProvider(this, { context: theme, initialValue: 'dark' });
        render = () => html`<slot></slot>`;
      },
    );
    await flush();
    expect(text()).to.equal('dark light2');
  });

  it('has a ContextRoot ask again for what a scope binds later', async () => {
    const root = new ContextRoot();
    const { router, text, container } = await startApp([
      page('', ''),
      { path: 'a', render: () => html`<theme-user></theme-user>` },
    ]);
    root.attach(container);
    await router.navigate('/a');
    expect(text()).to.equal('none');
    router.entered[0].scope.register(Bind.value(theme, 'late'));
    await flush();
    expect(text()).to.equal('late');
  });

  for (const above of ['root', 'provider', 'scope']) {
    it(`lets a scope provider that is defined late take over from a ${above} above it`, async () => {
      const Name = token<string>('Name');
      class Watcher extends WatchingElement {
        render = () => this.scope.maybeGet(Name) ?? 'nobody';
      }
      const container = show(
        above === 'scope'
          ? html`<scope-provider .bindings=${[Bind.value(theme, 'outer')]}></scope-provider>`
          : html`<div></div>`,
      );
      const outer = container.firstElementChild as HTMLElement;
      if (above === 'root') new ContextRoot().attach(outer);
      if (above === 'provider') new ContextProvider(outer, { context: theme, initialValue: 'outer' });
      customElements.define(`name-watcher-${above}`, Watcher);
      outer.innerHTML = `<late-${above}><theme-user></theme-user><name-watcher-${above}></name-watcher-${above}></late-${above}>`;
      Object.assign(outer.firstElementChild!, {
        bindings: [Bind.value(theme, 'inner'), Bind.value(Name, 'ada')],
      });
      await flush();
      expect(visibleText(container)).to.equal(`${above === 'root' ? 'none' : 'outer'} nobody`);
      customElements.define(`late-${above}`, class extends ScopeProvider {});
      await flush();
      expect(visibleText(container)).to.equal('inner ada');
    });
  }
});

describe('moveBefore', () => {
  class Form extends LitElement {
    render = () =>
      html`<input />
        <div id="list" style="height: 50px; overflow: auto"><p style="height: 500px"></p></div>`;
  }

  /** What the browser itself leaves of a scroll position. Firefox resets it. */
  function scrollAfterMove(top: number): number {
    const holder: any = show(
      html`<div style="height: 50px; overflow: auto"><p style="height: 500px"></p></div>`,
    );
    const list = holder.firstElementChild;
    list.scrollTop = top;
    holder.appendChild(document.createElement('div')).moveBefore(list, null);
    return list.scrollTop;
  }

  for (const moved of ['section', 'route-shell', 'scope-provider', 'route-outlet']) {
    it(`of <${moved}> keeps the page, its scopes, its focus and its scroll`, async function () {
      if (!('moveBefore' in Element.prototype)) this.skip();
      const log: string[] = [];
      const routes = [logged(log, '', 'form', { component: Form }), page('next', 'next')];
      const container = show(
        html`<section>
          <route-shell .routes=${routes} initial-route="/">
            <scope-provider .bindings=${[]}><route-outlet></route-outlet></scope-provider>
          </route-shell>
        </section>`,
      );
      const $ = (selector: string) => deepQueryAll(container, selector)[0];
      const { router } = $('route-shell');
      await router.settled();
      const [input, list, { scope }] = [$('input'), $('#list'), $('scope-provider')];
      input.focus();
      list.scrollTop = 120;
      log.length = 0;
      const element = $(moved);
      const scrollTop = scrollAfterMove(120);
      element.parentNode.appendChild(document.createElement('div')).moveBefore(element, null);
      await flush();
      expect([input.matches(':focus'), list.scrollTop, log, scope.disposed]).to.eql([
        true,
        scrollTop,
        [],
        false,
      ]);
      expect([$('route-shell').router === router, $('scope-provider').scope === scope]).to.eql([true, true]);
      await router.navigate('/next');
      expect(visibleText(container)).to.equal('next');
    });
  }

  it('gives a provider a new scope under another', async function () {
    if (!('moveBefore' in Element.prototype)) this.skip();
    const container = show(
      html`<scope-provider .bindings=${[]}></scope-provider
        ><scope-provider .bindings=${[]}></scope-provider>`,
    );
    const [outer, inner] = container.querySelectorAll<any>('scope-provider');
    const before = inner.scope;
    outer.moveBefore(inner, null);
    expect([inner.scope.parent === outer.scope, before.disposed]).to.eql([true, true]);
  });
});
