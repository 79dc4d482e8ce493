import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { preloadRoutes } from 'scopeway';
import { logged, page, scopeTree, show, startApp } from '../../support/app.js';
import { deferred, errorOf, flush } from '../../support/async.js';
import { replace } from './support.js';

let fetched: string[];
let idleCallbacks: (() => void)[];

const lazy = (path: string, rest = {}, loaded: unknown = [page('', path)]) => ({
  path,
  load: async () => (fetched.push(path), { default: loaded }),
  ...rest,
});

async function start(routes: any[], on?: any[], options = {}) {
  const app = await startApp([page('', 'home'), ...routes], options);
  return { ...app, stop: preloadRoutes(app.router, { on }) };
}

async function signal(type: string, href: string) {
  const link = show(html`<a href=${href}>link</a>`).querySelector('a')!;
  if (type === 'focus') link.focus();
  else link.dispatchEvent(new PointerEvent(type, { bubbles: true, composed: true }));
  await flush();
}
const hover = (href: string) => signal('pointermove', href);

async function beIdle() {
  await flush();
  for (let callback; (callback = idleCallbacks.shift()); await flush()) callback();
}

describe('preloadRoutes', () => {
  beforeEach(() => {
    fetched = [];
    idleCallbacks = [];
    replace(window, 'requestIdleCallback', (callback) => idleCallbacks.push(callback));
  });

  it('fetches the code that a hovered link needs, once, and opens no scope', async () => {
    const log: string[] = [];
    const inner = [lazy('deep', {}, [logged(log, '', 'deep')]), lazy('other')];
    const { router, text } = await start([lazy('a', {}, inner), lazy('b')]);
    const scopes = scopeTree(router.scope);
    await hover('/a/deep');
    await hover('/a/deep');
    expect([fetched, log, scopeTree(router.scope), text()]).to.eql([['a', 'deep'], [], scopes, 'home']);
    await router.navigate('/a/deep');
    expect([fetched, text()]).to.eql([['a', 'deep'], 'deep']);
  });

  for (const [on, expected] of [
    [undefined, ['a', 'b', 'c']],
    [['hover'], ['a', 'b']],
    [['focus'], ['c']],
    [['idle'], ['a', 'b', 'c', 'd']],
  ]) {
    it(`fetches on ${on ?? 'hover and focus by default'}`, async () => {
      await start(
        ['a', 'b', 'c', 'd'].map((path) => lazy(path)),
        on,
      );
      await hover('/a');
      await signal('pointerdown', '/b');
      await signal('focus', '/c');
      await beIdle();
      expect(fetched).to.eql(expected);
    });
  }

  for (const trigger of ['hover', 'idle']) {
    it(`passes over guarded routes on ${trigger} unless they ask, and runs no guard`, async () => {
      const guard = () => fetched.push('guard');
      const routes = [
        lazy('a', { canActivate: guard }),
        lazy('b', { canMatch: guard }),
        lazy('c', { enter: guard }),
        { path: 'd', canActivate: guard, children: [lazy('')] },
        lazy('e', { preload: false }),
        lazy('f', { canActivate: guard, preload: true }),
        lazy('g', {}, { canActivate: guard, children: [lazy('')] }),
      ];
      await start(routes, [trigger]);
      for (const { path } of routes) await hover(`/${path}`);
      await beIdle();
      expect(fetched).to.eql(['f', 'g']);
    });
  }

  it("counts the router's own guard", async () => {
    await start([lazy('a'), lazy('b', { preload: true })], ['idle'], { canActivate: () => true });
    await beIdle();
    expect(fetched).to.eql(['b']);
  });

  it('fetches what is behind a guard once that has let the user in', async () => {
    const children = [page('', 'admin'), lazy('users')];
    const { router } = await start([lazy('admin', { canActivate: () => true }, children)], ['idle']);
    await beIdle();
    await router.navigate('/admin');
    expect(fetched).to.eql(['admin']);
    await beIdle();
    expect(fetched).to.eql(['admin', 'users']);
  });

  it('leaves the network to a navigation, and to a user who saves data', async () => {
    const gate = deferred();
    const { router } = await start([lazy('a'), page('slow', '', { onInit: () => gate.promise })], ['idle']);
    router.navigate('/slow');
    await beIdle();
    const restore = replace(navigator, 'connection', { saveData: true });
    gate.resolve();
    await router.settled();
    await beIdle();
    expect(fetched).to.eql([]);
    restore();
    await router.navigate('/');
    await beIdle();
    expect(fetched).to.eql(['a']);
  });

  it('leaves a failure for the navigation to report, and goes on to the next route', async () => {
    const offline = new Error('offline');
    const load = () => (fetched.push('a'), Promise.reject(offline));
    const { router, errors } = await start([{ path: 'a', load }, lazy('empty', {}, {}), lazy('b')], ['idle']);
    await beIdle();
    expect([fetched, errors]).to.eql([['a', 'empty', 'b'], []]);
    expect(await router.navigate('/a')).to.eql({ status: 'failed', error: offline });
    expect((await router.navigate('/empty')).error.code).to.equal('invalid-route');
  });

  it('does not hold up a navigation with a fetch that hangs', async () => {
    const answers = [deferred().promise, Promise.resolve([page('', 'a')])];
    const { router, text } = await start([{ path: 'a', load: () => answers.shift() }]);
    await hover('/a');
    await router.navigate('/a');
    expect(text()).to.equal('a');
  });

  it('shows the right page when the code arrives while a navigation is matching', async () => {
    const gate = deferred<boolean>();
    const rest = { preload: true, canMatch: () => gate.promise };
    const { router, text } = await start([lazy('m', rest, [page('x', 'x')])]);
    router.navigate('/m/x');
    await flush();
    await hover('/m/x');
    gate.resolve(true);
    await router.settled();
    expect(text()).to.equal('x');
  });

  for (const how of ['stop', 'dispose']) {
    it(`ends with ${how}`, async () => {
      const { router, stop } = await start([lazy('a')], ['hover', 'idle']);
      await (how === 'stop' ? stop() : router.dispose());
      await hover('/a');
      await beIdle();
      expect(fetched).to.eql([]);
    });
  }

  it('refuses a trigger that it does not know', async () => {
    const { router } = await start([]);
    for (const on of [['visible'], 'hover'] as any[])
      expect((await errorOf(() => preloadRoutes(router, { on }))).code).to.equal('invalid-argument');
  });
});
