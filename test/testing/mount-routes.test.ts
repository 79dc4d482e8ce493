import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { Bind, Cubit, Scope, inject, token } from 'scopeway';
import { mountRoutes } from 'scopeway/testing';
import { logged, onTeardown, page, visibleText } from '../support/app.js';
import { deferred, errorOf, flush } from '../support/async.js';

async function mount(options) {
  const app = await mountRoutes(options);
  onTeardown(() => app.dispose());
  return app;
}

const Word = token<string>('Word');
const showsWord = (path, rest = {}) => ({ path, render: () => html`${inject(Word)}`, ...rest });
const realWord = Bind.value(Word, 'real');
const overrides = [Bind.value(Word, 'fake')];
const boom = new Error('boom');
const explode = () => {
  throw boom;
};

describe('mountRoutes', () => {
  it('shows the page at the URL and leaves the address bar alone', async () => {
    const address = location.href;
    const app = await mount({ url: '/a/b', routes: [page('a', 'A', { children: [page('b', 'B')] })] });
    expect(visibleText(app.shell)).to.equal('A B');
    expect(visibleText(app.page)).to.equal('B');
    expect(app.openScopes).to.eql(['/a', '/a/b']);
    expect(location.href).to.equal(address);
  });

  it('puts the layout in the shell', async () => {
    const layout = html`Menu <route-outlet></route-outlet>`;
    expect(visibleText((await mount({ layout, routes: [page('', 'Home')] })).shell)).to.equal('Menu Home');
  });

  it('goes back and forward', async () => {
    const app = await mount({ routes: [page('', 'Home'), page('a', 'A')] });
    expect(await app.navigate('/a')).to.eql({ status: 'completed' });
    await app.back();
    expect(visibleText(app.shell)).to.equal('Home');
    await app.forward();
    expect([visibleText(app.shell), app.history.entries]).to.eql(['A', ['/', '/a']]);
  });

  it('waits for the page that was left to close', async () => {
    const closing = deferred();
    const app = await mount({
      routes: [page('', 'Home', { onDispose: () => closing.promise }), page('a', 'A')],
    });
    let isDone = false;
    const navigating = app.navigate('/a').then(() => (isDone = true));
    await flush();
    expect([isDone, app.openScopes]).to.eql([false, ['/', '/a']]);
    closing.resolve();
    await navigating;
    expect(app.openScopes).to.eql(['/a']);
  });

  it('waits for nested routers and for elements deep in the page', async () => {
    class Slow extends LitElement {
      async scheduleUpdate() {
        await flush();
        await flush();
        super.scheduleUpdate();
      }
      render() {
        const inner = [page('', 'Inner', { canActivate: () => flush().then(flush) })];
        return html`<route-shell .routes=${inner}><route-outlet></route-outlet></route-shell>`;
      }
    }
    customElements.define('slow-widget', Slow);
    const app = await mount({ routes: [{ path: '', render: () => html`<slow-widget></slow-widget>` }] });
    expect(visibleText(app.shell)).to.equal('Inner');
  });

  it('can hand over the app while the first page is on its way', async () => {
    const guard = deferred();
    const app = await mount({
      settle: false,
      routes: [page('', 'Home', { canActivate: () => guard.promise })],
    });
    await flush();
    expect(app.page).to.equal(undefined);
    guard.resolve();
    await app.settled();
    expect(visibleText(app.shell)).to.equal('Home');
  });

  it('tears down the page, then the root, then the shell', async () => {
    const log = [];
    const bindings = [Bind.value(Word, '', { dispose: () => log.push('root closed') })];
    const app = await mount({ bindings, routes: [logged(log, '', 'home')] });
    log.length = 0;
    await app.dispose();
    expect(log).to.eql(['home element onDispose', 'home onDispose', 'home service closed', 'root closed']);
    expect(app.shell.isConnected).to.equal(false);
    app.assertNothingOpen();
    expect((await errorOf(app.navigate('/'))).code).to.equal('scope-disposed');
  });

  it('tears down an app whose guard never answers', async () => {
    const app = await mount({
      settle: false,
      routes: [page('', 'Home', { onInit: () => deferred().promise })],
    });
    await flush();
    await app.dispose();
    app.assertNothingOpen();
  });

  it('refuses bad options with the fix', async () => {
    expect((await errorOf(mountRoutes([] as any))).message).to.contain('mountRoutes({ routes');
    expect((await errorOf(mountRoutes({ routes: [], overrides: {} as any }))).code).to.equal(
      'invalid-argument',
    );
  });
});

describe('overrides of mountRoutes', () => {
  class Module extends LitElement {
    static bindings = [realWord];
    render() {
      return html`<route-outlet></route-outlet>`;
    }
  }
  const inner = html`<route-shell .routes=${[showsWord('')]} .bindings=${[realWord]}>
    <route-outlet></route-outlet>
  </route-shell>`;
  const places = {
    'the root': { bindings: [realWord], routes: [showsWord('')] },
    'a page': { routes: [showsWord('', { bindings: [realWord] })] },
    "a component's static bindings": { routes: [{ component: Module, children: [showsWord('')] }] },
    'a lazy route': {
      routes: [{ path: '', load: async () => ({ default: [showsWord('', { bindings: [realWord] })] }) }],
    },
    'a nested router': { routes: [{ path: '', render: () => inner }] },
  };
  for (const [place, options] of Object.entries(places)) {
    it(`replace a binding of ${place}`, async () => {
      expect(visibleText((await mount(options)).shell)).to.equal('real');
      const app = await mount({ ...options, overrides });
      expect([visibleText(app.shell), app.unusedOverrides]).to.eql(['fake', []]);
    });
  }

  it('replace bindings of a pushed app scope and of a <scope-provider>', async () => {
    const render = () => html`<scope-provider .bindings=${[realWord]}></scope-provider>`;
    const app = await mount({ overrides, routes: [{ path: '', render }] });
    expect(app.shell.querySelector('scope-provider').scope.get(Word)).to.equal('fake');
    expect((await app.router.locator.pushScope({ bindings: [realWord] })).get(Word)).to.equal('fake');
  });

  it('supply a token that nothing binds', async () => {
    const app = await mount({ overrides, routes: [showsWord('')] });
    expect([visibleText(app.shell), app.get(Word), app.unusedOverrides]).to.eql(['fake', 'fake', []]);
  });

  it('live and close with the route whose binding they replace', async () => {
    class Cart extends Cubit<number> {}
    const app = await mount({
      overrides: [Bind.singleton(Cart, () => new Cart(7))],
      routes: [page('', 'Home', { bindings: [Cart] }), page('a', 'A')],
    });
    const cart = app.get(Cart);
    await app.navigate('/a');
    expect([cart.state, cart.isClosed, app.scope.has(Cart)]).to.eql([7, true, false]);
  });

  it('are listed while they are unused', async () => {
    const app = await mount({
      overrides: [overrides, Bind.value(token('Wrod'), 'x')],
      routes: [page('', 'Home'), showsWord('a', { bindings: [realWord] })],
    });
    expect(app.unusedOverrides).to.eql(['Word', 'Wrod']);
    await app.navigate('/a');
    expect(app.unusedOverrides).to.eql(['Wrod']);
  });
});

describe('errors under mountRoutes', () => {
  it('reject the mount, and leave no shell behind', async () => {
    expect((await errorOf(mountRoutes({ url: '/no', routes: [page('', 'Home')] }))).code).to.equal(
      'route-not-found',
    );
    expect(document.querySelector('route-shell')).to.equal(null);
  });

  it('reject the navigation, once', async () => {
    const app = await mount({ routes: [page('', 'Home'), page('a', 'A', { onInit: explode })] });
    expect(await errorOf(app.navigate('/a'))).to.equal(boom);
    await app.settled();
    expect(visibleText(app.shell)).to.equal('Home');
  });

  it('reject the teardown if nothing has asked since', async () => {
    const app = await mount({ routes: [page('', 'Home'), page('a', 'A', { onInit: explode })] });
    await app.router.navigate('/a');
    expect(await errorOf(app.dispose())).to.equal(boom);
  });

  it('include those of disposers, in routes and in the root', async () => {
    const bindings = [Bind.value(Word, '', { dispose: explode })];
    const app = await mount({ bindings, routes: [page('', 'Home', { onDispose: explode })] });
    const { errors } = await errorOf(app.dispose());
    expect(errors.map((error) => error.errors)).to.eql([[boom], [boom]]);
  });

  it('include those of nested routers', async () => {
    const render = () =>
      html`<route-shell .routes=${[page('', 'Inner', { onInit: explode })]}></route-shell>`;
    expect(await errorOf(mountRoutes({ routes: [{ path: '', render }] }))).to.equal(boom);
  });

  it('go to onError instead, if there is one', async () => {
    const errors = [];
    const routes = [page('', 'Home', { onInit: explode, error: () => html`Sorry` })];
    const app = await mount({ routes, onError: (error) => errors.push(error) });
    expect([visibleText(app.shell), errors]).to.eql(['Sorry', [boom]]);
  });

  it("let the router's error view be tested", async () => {
    const options = { routes: [page('', 'Home')], error: () => html`Sorry`, url: '/nowhere', onError() {} };
    expect((await mount(options)).shell.textContent).to.equal('Sorry');
  });

  it('include what onError throws', async () => {
    expect(await errorOf(mountRoutes({ routes: [], onError: explode }))).to.equal(boom);
  });
});

describe('assertNothingOpen of a test app', () => {
  it('names the stray scope and the cubit that no scope owns', async () => {
    class Stray extends Cubit<number> {}
    const onInit = () => [new Stray(0), new Scope({ name: 'mine' })];
    const app = await mount({ routes: [page('', 'Home', { name: 'home', onInit })] });
    await app.dispose();
    const error = await errorOf(() => app.assertNothingOpen());
    expect(error.code).to.equal('left-open');
    expect(error.message).to.contain('- scope mine\n  - Stray, made in root > home\n');
  });

  it('says so when the app has not been disposed', async () => {
    const app = await mount({ routes: [page('a', 'A')], url: '/a' });
    const { message } = await errorOf(() => app.assertNothingOpen());
    expect(message).to.contain('scope root > /a').and.contain('Await dispose() first.');
  });

  it("ignores another test app's scopes", async () => {
    const first = await mount({ routes: [page('', 'One')] });
    const second = await mount({ routes: [page('', 'Two')] });
    await first.dispose();
    first.assertNothingOpen();
    expect(second.openScopes).to.eql(['/']);
  });
});
