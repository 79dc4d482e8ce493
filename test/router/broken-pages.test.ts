import { expect } from '@open-wc/testing';
import { LitElement, html, render } from 'lit';
import { Bind, Locator, token } from 'scopeway';
import { deepQueryAll, page, startApp } from '../support/app.js';
import { deferred, flush, reportedDuring } from '../support/async.js';

const boom = new Error('boom');
const home = page('/', 'home');
const error = ({ error, retry, dismiss }) =>
  html`sorry ${error.message} <button @click=${retry}></button> ${dismiss && 'dismiss'}`;
const fails = () => {
  throw boom;
};

/** An element whose render throws for as long as `state.isBroken`. */
function fragile() {
  const state = { isBroken: true };
  class Fragile extends LitElement {
    render = () => (state.isBroken ? fails() : html`mended <route-outlet></route-outlet>`);
  }
  return { state, Fragile };
}

describe('a page whose first render throws', () => {
  customElements.define('broken-page', fragile().Fragile);
  const VIEWS = {
    'a component': () => ({ component: fragile().Fragile }),
    'a template that cannot be drawn': () => ({ render: () => html`<p>${{ toString: fails }}</p>` }),
    'the one element of a template': () => ({ render: () => html`<broken-page></broken-page>` }),
  };
  for (const [name, view] of Object.entries(VIEWS)) {
    it(`shows the error view at its own URL: ${name}`, async () => {
      const { router, text, errors } = await startApp([home, { path: '/a', ...view() }], { error });
      const { status } = await router.navigate('/a');
      expect([status, router.current.url, text(), errors]).to.eql(['completed', '/a', 'sorry boom', [boom]]);
    });
  }

  it('keeps the layout around it, and takes the nearest view', async () => {
    const children = [{ path: 'a', component: fragile().Fragile }];
    const { text } = await startApp([page('/', 'frame', { children, error: () => 'near' })], {
      error,
      at: '/a',
    });
    expect(text()).to.equal('frame near');
  });

  it('says so even where there is no error view', async () => {
    const { text } = await startApp([{ path: '/', component: fragile().Fragile }]);
    expect(text()).to.equal('This page could not be opened. boom Try again');
  });

  it('is entered afresh by retry, with what is below it', async () => {
    const { state, Fragile } = fragile();
    const routes = [{ path: '/', component: Fragile, children: [page('', 'inner')] }];
    const { router, text, container, history } = await startApp(routes, { error });
    const [{ scope }] = router.entered;
    state.isBroken = false;
    deepQueryAll(container, 'button')[0].click();
    await router.settled();
    expect([text(), scope.disposed, history.entries]).to.eql(['mended inner', true, ['/']]);
  });

  it('is not parked', async () => {
    const { state, Fragile } = fragile();
    const { router, text } = await startApp([home, { path: '/a', keepAlive: true, component: Fragile }], {
      error,
    });
    await router.navigate('/a');
    await router.navigate('/');
    expect(router.entered.map(({ pattern }) => pattern)).to.eql(['/']);
    state.isBroken = false;
    await router.navigate('/a');
    expect(text()).to.equal('mended');
  });

  it('is replaced in its own outlet only', async () => {
    const layout = html`<route-outlet name="side"></route-outlet><route-outlet></route-outlet>`;
    const { text } = await startApp([{ ...home, outlets: { side: fragile().Fragile } }], { error, layout });
    expect(text()).to.match(/^(sorry boom home)$/);
  });

  it('shows the error view in an outlet that comes late', async () => {
    const { text, container, errors } = await startApp([{ path: '/', component: fragile().Fragile }], {
      error,
      layout: '',
    });
    const late = container.querySelector('route-shell').appendChild(document.createElement('div'));
    render(html`<route-outlet></route-outlet>`, late);
    await flush();
    expect([text(), errors]).to.eql(['sorry boom', [boom]]);
  });

  it('reports an error view that throws too, and goes no further', async () => {
    const { errors } = await startApp([{ path: '/', component: fragile().Fragile }], {
      error: fragile().Fragile,
    });
    await flush();
    expect(errors).to.eql([boom, boom]);
  });

  it('leaves a page alone in which only one of several elements throws', async () => {
    const routes = [
      {
        path: '/',
        render: () =>
          html`<p>text</p>
            <broken-page></broken-page>`,
      },
    ];
    const { text, errors } = await startApp(routes, { error });
    expect([text(), errors]).to.eql(['text', [boom]]);
  });
});

describe("the router's onError", () => {
  for (const [name, options] of Object.entries({
    'its own locator': () => ({}),
    'a locator that it was given': () => ({ locator: new Locator() }),
  })) {
    it(`gets the error of a disposer that runs after a rollback, on ${name}`, async () => {
      const late = deferred();
      const bindings = [
        Bind.singletonAsync(token('Db'), () => late.promise.then(() => ({ dispose: fails }))),
      ];
      const { router, errors } = await startApp([home, page('/a', 'a', { bindings })], options());
      router.navigate('/a');
      await flush();
      await router.navigate('/');
      expect([await reportedDuring(late.resolve), errors]).to.eql([[], [boom]]);
    });
  }

  it('gets the errors of the root scope, of app scopes and of a provider in a page', async () => {
    const view = () => html`<scope-provider .bindings=${[]} .onDispose=${fails}></scope-provider>`;
    const { router, errors } = await startApp([home, { path: '/a', render: view }], { at: '/a' });
    const reported = await reportedDuring(async () => {
      await router.navigate('/');
      await router.settled();
      const session = await router.locator.pushScope({ name: 'session' });
      await router.locator.popScope();
      session.own(fails);
      router.scope.onChange(fails);
      router.scope.register(Bind.value(token('Late'), 1));
    });
    expect([reported, errors.length]).to.eql([[], 3]);
  });
});
