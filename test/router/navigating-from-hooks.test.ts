import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { Bind, Router, inject, token } from 'scopeway';
import { page, startApp } from '../support/app.js';
import { deferred, flush } from '../support/async.js';
import { startInBrowser } from './browser/support.js';

const home = page('/', 'home');

/** Navigates the first time that it is called, as a hook that sets a default would. */
function once(url: string, options?: object) {
  let isDone = false;
  return () => {
    if (!isDone) void inject(Router).navigate(url, options);
    isDone = true;
  };
}

const HOOKS = {
  canMatch: (hook) => ({ canMatch: hook }),
  canActivate: (hook) => ({ canActivate: hook }),
  enter: (hook) => ({ enter: hook }),
  "a route's onInit": (hook) => ({ onInit: hook }),
  'a resolver': (hook) => ({ resolve: { value: hook } }),
  'a title': (hook) => ({ title: () => hook() ?? 'List' }),
  'an eager singleton': (hook) => ({ bindings: [Bind.singleton(token('Eager'), hook)] }),
  'a render function': (hook) => ({ render: () => hook() ?? 'list' }),
  "an element's constructor": (hook) => ({
    render: undefined,
    component: class extends LitElement {
      made = hook();
      render = () => 'list';
    },
  }),
  "an element's onInit": (hook) => ({
    render: undefined,
    component: class extends LitElement {
      onInit = hook;
      render = () => 'list';
    },
  }),
};

describe('a navigation that is started from a hook of another', () => {
  for (const [name, fields] of Object.entries(HOOKS)) {
    it(`replaces the page being entered, from ${name}`, async () => {
      const list = page('/list', 'list', fields(once('?sort=name', { replace: true })));
      const { router, history, text, errors } = await startApp([home, list]);
      await router.navigate('/list');
      await router.settled();
      expect([history.entries, text(), errors]).to.eql([['/', '/list?sort=name'], 'list', []]);
    });
  }

  it('keeps the entry before it in the real history', async () => {
    const onInit = once('?sort=name', { replace: true });
    const { router, back, forward, where } = await startInBrowser([home, page('/list', 'list', { onInit })]);
    await router.navigate('/list');
    await router.settled();
    await back();
    expect(where()).to.eql(['/', 'home']);
    await forward();
    expect(where()).to.eql(['/list?sort=name', 'list']);
  });

  it('resolves a relative path, and href, against the page being entered', async () => {
    let href;
    const onInit = () => {
      href = inject(Router).href('?page=2');
      void inject(Router).navigate('new');
    };
    const { router, history } = await startApp([
      home,
      page('/a/old', 'old', { onInit }),
      page('/a/new', 'new'),
    ]);
    await router.navigate('/a/old');
    await router.settled();
    expect([href, history.entries]).to.eql(['/a/old?page=2', ['/', '/a/new']]);
  });

  it('still replaces the page on show if the first one was to', async () => {
    const onInit = once('?sort=name', { replace: true });
    const { router, history } = await startApp([home, page('/list', 'list', { onInit })]);
    await router.navigate('/list', { replace: true });
    await router.settled();
    expect(history.entries).to.eql(['/list?sort=name']);
  });

  it('replaces the entry that Back has reached, with its own state, and keeps the one ahead', async () => {
    let hook = () => {};
    const list = page('/list', 'list', { onInit: () => hook() });
    const { router, history } = await startApp([home, list], { at: '/list' });
    await router.navigate('/');
    hook = once('?sort=name', { replace: true, state: 7 });
    router.back();
    await router.settled();
    expect([history.entries, history.index, router.current.state]).to.eql([['/list?sort=name', '/'], 0, 7]);
  });

  it('takes over the promise of a push', async () => {
    const onInit = once('?tab=1', { replace: true });
    const { router, text } = await startApp([home, page('/picker', 'picker', { onInit })]);
    const picked = router.push('/picker');
    await router.settled();
    expect([router.current.url, router.canPop]).to.eql(['/picker?tab=1', true]);
    await router.pop('red');
    expect([await picked, text()]).to.eql(['red', 'home']);
  });

  it('keeps the entry before it when the hook has awaited first', async () => {
    async function canActivate({ scope }) {
      await flush();
      await scope.get(Router).navigate('/login', { replace: true });
    }
    const { router, history } = await startApp([
      home,
      page('/admin', 'admin', { canActivate }),
      page('/login', 'login'),
    ]);
    await router.navigate('/admin');
    await router.settled();
    expect(history.entries).to.eql(['/', '/login']);
  });

  it("resolves against the page being entered after an await, inside the scope's run", async () => {
    let isFirst = true;
    async function onInit(scope) {
      await flush();
      if (isFirst) void scope.run(() => inject(Router).navigate('?sort=name', { replace: true }));
      isFirst = false;
    }
    const { router, history } = await startApp([home, page('/list', 'list', { onInit })]);
    await router.navigate('/list');
    await router.settled();
    expect(history.entries).to.eql(['/', '/list?sort=name']);
  });

  it('ends with redirect-loop if the hook navigates every time', async () => {
    const onInit = () => void inject(Router).navigate('?again', { replace: true });
    const { router, errors, text } = await startApp([home, page('/list', 'list', { onInit })]);
    await router.navigate('/list');
    await router.settled();
    expect([errors.map(({ code }) => code), text(), router.scope.children.length]).to.eql([
      ['redirect-loop'],
      'home',
      1,
    ]);
  });
});

describe('a navigation from outside, while another is slow', () => {
  it('resolves against the page on show, and replaces that', async () => {
    const slow = page('/slow', 'slow', { onInit: () => deferred().promise });
    const { router, history } = await startApp([home, slow]);
    router.navigate('/slow');
    await flush();
    await router.navigate('?q=tea', { replace: true });
    expect(history.entries).to.eql(['/?q=tea']);
  });
});
