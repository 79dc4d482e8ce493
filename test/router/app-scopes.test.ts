import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, Locator, Router, Scope, WatchingElement, ValueNotifier, inject, token } from 'scopeway';
import { logged, page, scopeTree, startApp } from '../support/app.js';
import { deferred, flush } from '../support/async.js';

const User = token<string>('User');
const guest = [Bind.value(User, 'guest')];
const session = (rest = {}) => ({ name: 'session', bindings: [Bind.value(User, 'ada')], ...rest });
const greeting = (path: string, rest = {}) => ({ path, render: () => inject(User), ...rest });

describe('app scopes', () => {
  it('enter the active routes afresh when pushed and popped, at the same history entry', async () => {
    const { router, text, history } = await startApp([greeting('/')], { bindings: guest });
    await router.navigate('/?q', { state: 1 });
    await router.locator.pushScope(session());
    await router.settled();
    expect([text(), scopeTree(router.scope)]).to.eql(['ada', ['session', '  /']]);
    await router.locator.popScope();
    await router.settled();
    expect([text(), scopeTree(router.scope), history.entries, router.current.state]).to.eql([
      'guest',
      ['/'],
      ['/', '/?q'],
      1,
    ]);
  });

  it('close active, parked and covered pages before what they used, without asking', async () => {
    const log: string[] = [];
    const routes = [
      logged(log, '/', 'tab', { keepAlive: true }),
      logged(log, '/b', 'covered'),
      logged(log, '/c', 'top'),
    ];
    const { router } = await startApp(routes);
    await router.locator.pushScope(session({ onDispose: () => log.push('session closed') }));
    await router.settled();
    await router.navigate('/b');
    const pushed = router.push('/c');
    await router.settled();
    log.length = 0;
    await router.locator.popScope();
    expect(log.filter((line) => /closed|canDeactivate|while connected/.test(line))).to.eql([
      'top service closed',
      'covered service closed',
      'tab service closed',
      'session closed',
    ]);
    await router.settled();
    expect([await pushed, scopeTree(router.scope)]).to.eql([undefined, ['top']]);
  });

  it('take a signed-in page away at once, however long the guards take to decide what follows', async () => {
    const gate = deferred<string>();
    const canActivate = () => inject(User) === 'ada' || gate.promise;
    const { router, text } = await startApp([page('/', 'login'), greeting('/account', { canActivate })], {
      bindings: guest,
    });
    await router.locator.pushScope(session());
    await router.navigate('/account');
    router.locator.popScope();
    expect(text()).to.equal('');
    gate.resolve('/');
    await router.settled();
    expect([text(), router.current.path]).to.eql(['login', '/']);
  });

  it('let a guard sign in, and the navigation goes on to its target', async () => {
    const canActivate = () =>
      inject(Router).locator.hasScope('session') || inject(Router).locator.pushScope(session());
    const { router, text } = await startApp([greeting('/'), greeting('/account', { canActivate })], {
      bindings: guest,
    });
    expect(await router.navigate('/account')).to.eql({ status: 'completed' });
    expect([text(), scopeTree(router.scope)]).to.eql(['ada', ['session', '  /account']]);
  });

  it('bring the old page back when the navigation that a sign-out interrupted is then blocked', async () => {
    const gate = deferred<boolean>();
    const { router, text } = await startApp(
      [greeting('/'), page('/x', 'x', { canActivate: () => gate.promise })],
      { bindings: guest },
    );
    await router.locator.pushScope(session());
    await router.settled();
    const navigation = router.navigate('/x');
    await flush();
    await router.locator.popScope();
    gate.resolve(false);
    expect(await navigation).to.eql({ status: 'blocked' });
    await router.settled();
    expect(text()).to.equal('guest');
  });

  it('give a first navigation that was refused another try', async () => {
    const { router, text } = await startApp([greeting('/', { canActivate: () => inject(User) === 'ada' })], {
      bindings: guest,
    });
    await router.locator.pushScope(session());
    await router.settled();
    expect(text()).to.equal('ada');
  });

  it('leave nothing parked, and nothing to go back to, when the routes cannot be entered afresh', async () => {
    const routes = [
      page('/tab', 'tab', { keepAlive: true }),
      greeting('/', { onInit: () => inject(User) === 'ada' && Promise.reject(new Error()) }),
    ];
    const { router, text } = await startApp(routes, {
      at: '/tab',
      bindings: guest,
      error: ({ dismiss }) => `failed ${dismiss}`,
    });
    await router.navigate('/');
    await router.locator.pushScope(session());
    await router.settled();
    expect([text(), router.entered.length]).to.eql(['failed undefined', 1]);
  });

  it('change nothing when the push fails', async () => {
    const { router } = await startApp([greeting('/')], { bindings: guest });
    const [{ scope }] = router.entered;
    await router.locator.pushScope(session({ onInit: () => Promise.reject(new Error()) })).catch(() => {});
    await router.settled();
    expect([scope.disposed, scopeTree(router.scope)]).to.eql([false, ['/']]);
  });

  it('reach elements beside the outlet', async () => {
    const Name = token<ValueNotifier<string>>('Name');
    customElements.define(
      'user-badge',
      class extends WatchingElement {
        render = () => this.watch(Name);
      },
    );
    const layout = html`<user-badge></user-badge>`;
    const { router, text } = await startApp([page('/', '')], {
      layout,
      bindings: [Bind.value(Name, new ValueNotifier('guest'))],
    });
    await router.locator.pushScope({ bindings: [Bind.value(Name, new ValueNotifier('ada'))] });
    await flush();
    expect(text()).to.equal('ada');
  });
});

describe('a router in a locator or scope that it was given', () => {
  it('takes only its own bindings with it when it is disposed', async () => {
    const log: string[] = [];
    class Api {
      close = () => log.push('closed');
    }
    const locator = new Locator({ bindings: guest });
    const { router, text } = await startApp([greeting('/')], { locator, bindings: [Bind.singleton(Api)] });
    expect([text(), locator.get(Router) === router]).to.eql(['guest', true]);
    await router.dispose();
    expect([log, locator.has(Api), locator.has(Router), locator.get(User)]).to.eql([
      ['closed'],
      false,
      false,
      'guest',
    ]);
  });

  it('closes with its parent scope, pages out of the DOM first', async () => {
    const log: string[] = [];
    const parent = new Scope({ onDispose: () => log.push('parent') });
    const { text, errors } = await startApp([logged(log, '/', 'home')], { parent });
    await parent.dispose();
    expect([log.slice(-4), text(), errors]).to.eql([
      ['home element onDispose', 'home onDispose', 'home service closed', 'parent'],
      '',
      [],
    ]);
  });
});
