import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { routeLink } from 'scopeway';
import { logged, page, startApp } from '../../support/app.js';
import { deferred, flush } from '../../support/async.js';
import { address, click, holdTimers, inHead, nextEvent, replace, startInBrowser } from './support.js';

const pages = [page('', 'home'), page('a', 'a'), page('b', 'b'), page('c', 'c')];

/** A page that can be told to keep the user. */
function guarded() {
  const guard = { allows: false as unknown };
  return { guard, routes: [...pages, page('form', 'form', { canDeactivate: () => guard.allows })] };
}

for (const [mode, prefix] of [
  ['browser', ''],
  ['hash', '/index.html?v=1#'],
]) {
  for (const hasNavigationApi of [true, false]) {
    describe(`${mode} history${hasNavigationApi ? '' : ', without the Navigation API'}`, () => {
      beforeEach(() => void (hasNavigationApi || replace(window, 'navigation', undefined)));
      const start = (routes, { at = '/', ...options }: any = {}) =>
        startInBrowser(routes, { history: mode, at: prefix + at, ...options });
      const at = (url: string, text = url.slice(1)) => [prefix + url, text];

      it('starts at the address, and follows navigate, replace, Back and Forward', async () => {
        const { router, where, back, forward } = await start(pages, { at: '/a?q=1#x' });
        expect(router.current.url).to.equal('/a?q=1#x');
        await router.navigate('/b');
        expect(where()).to.eql(at('/b'));
        await router.navigate('/c', { replace: true });
        await back();
        expect(where()).to.eql(at('/a?q=1#x', 'a'));
        await forward();
        expect(where()).to.eql(at('/c'));
      });

      it('restores the position after a refused Back, and both buttons still work', async () => {
        const { guard, routes } = guarded();
        const { router, where, back, forward } = await start(routes);
        for (const url of ['/a', '/form']) await router.navigate(url);
        guard.allows = true;
        await router.navigate('/b');
        await back();
        guard.allows = false;
        for (const refused of [back, back, forward]) {
          await refused();
          expect(where()).to.eql(at('/form'));
        }
        guard.allows = true;
        await back();
        expect(where()).to.eql(at('/a'));
        await forward();
        await forward();
        expect(where()).to.eql(at('/b'));
      });

      it('restores the position after a refused jump over several entries', async () => {
        const { guard, routes } = guarded();
        const { router, where, traverse, back } = await start(routes);
        for (const url of ['/a', '/b', '/form']) await router.navigate(url);
        await traverse(() => history.go(-3));
        expect(where()).to.eql(at('/form'));
        guard.allows = true;
        await back();
        expect(where()).to.eql(at('/b'));
      });

      it('replaces the entry that Back reached with its redirect', async () => {
        let answer: unknown = true;
        const routes = [...pages, page('private', 'private', { canActivate: () => answer })];
        const { router, where, back, forward } = await start(routes);
        for (const url of ['/private', '/a']) await router.navigate(url);
        answer = '/b';
        await back();
        expect(where()).to.eql(at('/b'));
        await back();
        expect(where()).to.eql(at('/', 'home'));
        await forward();
        await forward();
        expect(where()).to.eql(at('/a'));
      });

      it('goes on from the page on show when navigate overtakes a slow Back', async () => {
        const { guard, routes } = guarded();
        const { router, where, back } = await start(routes);
        await router.navigate('/form');
        guard.allows = deferred().promise;
        history.back();
        await nextEvent('popstate');
        await flush();
        guard.allows = true;
        await router.navigate('/a');
        expect(where()).to.eql(at('/a'));
        await back();
        expect(where()).to.eql(at('/form'));
      });

      it('closes a pushed page on Back and on pop, and keeps the page below', async () => {
        const log: string[] = [];
        const { router, where, back, forward } = await start([...pages, logged(log, 'list', 'list')]);
        await router.navigate('/list');
        const first = router.push('/a');
        await router.settled();
        await back();
        expect([await first, where()]).to.eql([undefined, at('/list')]);

        const second = router.push('/a');
        await router.settled();
        router.push('/b');
        await router.settled();
        await router.popUntil('/list', 'picked');
        expect([await second, where()]).to.eql(['picked', at('/list')]);
        expect(log.filter((line) => line === 'list element made')).to.have.length(1);
        await back();
        expect(where()).to.eql(at('/', 'home'));
        await forward();
        expect(where()).to.eql(at('/list'));
      });

      it('keeps a pushed page, and its promise, when it refuses Back', async () => {
        const { guard, routes } = guarded();
        const { router, where, back } = await start(routes);
        const result = router.push('/form');
        await router.settled();
        await back();
        expect([where(), router.canPop]).to.eql([at('/form'), true]);
        guard.allows = true;
        await router.pop(7);
        expect([await result, where()]).to.eql([7, at('/', 'home')]);
      });

      it('navigates straight after a pop, without waiting for it', async () => {
        const { router, where, back } = await start(pages);
        router.push('/a');
        await router.settled();
        const popped = deferred();
        const stop = router.observe({ beforeCommit: () => popped.resolve() });
        router.pop();
        await popped.promise;
        stop();
        await flush();
        await router.navigate('/b');
        expect(where()).to.eql(at('/b'));
        await back();
        expect(where()).to.eql(at('/', 'home'));
      });

      it('leaves one entry for a burst of navigations', async () => {
        const { router, where, back } = await start(pages);
        for (let count = 0; count < 300; count++) router.navigate(`/a?n=${count}`);
        await router.settled();
        expect(where()).to.eql(at('/a?n=299', 'a'));
        await back();
        expect(where()).to.eql(at('/', 'home'));
      });

      const throttles = {
        drops: () => {},
        'throws on': () => {
          throw new DOMException('Too many calls', 'SecurityError');
        },
      };
      for (const [verb, throttle] of Object.entries(throttles)) {
        it(`catches up after the browser ${verb} its writes`, async () => {
          const { router, where, back, errors } = await start(pages);
          const tick = holdTimers(1000);
          const restores = ['pushState', 'replaceState'].map((name) => replace(history, name, throttle));
          for (const url of ['/a', '/b']) await router.navigate(url);
          await router.navigate('/c', { replace: true, state: 1 });
          tick();
          expect(where()).to.eql(at('/', 'c'));
          for (const restore of restores) restore();
          tick();
          expect([where(), history.state.scopeway.state, errors]).to.eql([at('/c'), 1, []]);
          await back();
          expect(where()).to.eql(at('/', 'home'));
        });
      }

      it('steps over an entry that another script pushed, to pop', async () => {
        const { router, where } = await start(pages);
        history.pushState({ dialog: true }, '');
        router.push('/a');
        await router.settled();
        await router.pop();
        expect([where(), history.state.dialog]).to.eql([at('/', 'home'), undefined]);
      });

      it('keeps address and page together around an entry whose state was wiped', async () => {
        const { guard, routes } = guarded();
        const { router, where, back } = await start(routes);
        await router.navigate('/a');
        history.replaceState(null, '');
        await router.navigate('/form');
        await back();
        expect(where()).to.eql(at('/form'));
        guard.allows = true;
        await back();
        expect(where()).to.eql(at('/a'));
        await back();
        expect(where()).to.eql(at('/', 'home'));
      });

      it('closes a pushed page on Back to an entry whose state was wiped', async () => {
        const { router, where, back, forward } = await start(pages);
        history.replaceState(null, '');
        const result = router.push('/a');
        await router.settled();
        await back();
        expect([await result, where(), router.canPop]).to.eql([undefined, at('/', 'home'), false]);
        await forward();
        expect([where(), router.canPop]).to.eql([at('/a'), true]);
      });

      it('keeps address and page together after a refused jump onto a wiped entry', async () => {
        const { guard, routes } = guarded();
        const { router, where, traverse, back } = await start(routes);
        await router.navigate('/a');
        history.replaceState(null, '');
        for (const url of ['/b', '/form']) await router.navigate(url);
        await traverse(() => history.go(-2));
        expect(where()).to.eql(at('/form'));
        guard.allows = true;
        await back();
        // With no way to tell how far it went, the router has put the form in the wiped entry.
        expect(where()).to.eql((window as any).navigation ? at('/b') : at('/', 'home'));
      });

      it('does not take a new entry for the wiped one with the same address', async () => {
        const { router, traverse } = await start(pages);
        await router.navigate('/a#x');
        const [{ href }, { index }] = [location, history.state.scopeway];
        history.replaceState(null, '');
        await router.navigate('/a#y');
        await traverse(() => location.assign(href));
        expect(history.state.scopeway.index).to.equal(index + 2);
      });

      it('stops listening when it is disposed', async () => {
        const log: string[] = [];
        const { router } = await start([logged(log, '', 'home'), page('a', 'a')]);
        await router.navigate('/a');
        await router.dispose();
        log.length = 0;
        history.back();
        await nextEvent('popstate');
        await flush();
        expect(log).to.eql([]);
      });
    });
  }
}

describe('hash history', () => {
  it('starts at / with no hash, and follows a hash that the user types', async () => {
    const { where, traverse, back } = await startInBrowser(pages, { history: 'hash', at: '/index.html' });
    expect(where()[1]).to.equal('home');
    await traverse(() => (location.hash = '/a'));
    expect(where()).to.eql(['/index.html#/a', 'a']);
    await back();
    expect(where()[1]).to.equal('home');
  });

  it('takes back a typed hash that is refused', async () => {
    const { routes } = guarded();
    const { where, traverse } = await startInBrowser(routes, { history: 'hash', at: '/#/form' });
    await traverse(() => (location.hash = '/a'));
    expect(where()).to.eql(['/#/form', 'form']);
  });

  it('stays in this document under <base href>', async () => {
    inHead('base', { href: '/assets/' });
    const layout = html`<a ${routeLink('/a')}></a><route-outlet></route-outlet>`;
    const app = await startInBrowser(pages, { history: 'hash', at: '/index.html?v=1', layout });
    const link = app.container.querySelector('a')!;
    expect(link.href).to.equal(`${location.origin}/index.html?v=1#/a`);
    click(link);
    await app.router.settled();
    expect(app.where()).to.eql(['/index.html?v=1#/a', 'a']);
  });
});

describe('a long history', () => {
  it('still finds its way once the browser has begun to forget old entries', async () => {
    const { guard, routes } = guarded();
    const { router, where, back } = await startInBrowser(routes, { writes: 70 });
    for (let count = 0; count < 55; count++) await router.navigate(`/a?n=${count}`);
    // A round trip gives the browser time to drop them.
    await back();
    for (const url of ['/b', '/c', '/form']) await router.navigate(url);
    await back();
    expect(where()).to.eql(['/form', 'form']);
    guard.allows = true;
    await back();
    expect(where()).to.eql(['/c', 'c']);
  });
});

describe('memory history', () => {
  it('goes back and forward, and survives a refusal, without touching the address', async () => {
    const before = [address(), history.length];
    const { guard, routes } = guarded();
    const { router, history: memory, text } = await startApp(routes);
    await router.navigate('/form');
    router.back();
    await router.settled();
    expect([text(), memory.index]).to.eql(['form', 1]);
    guard.allows = true;
    router.back();
    await router.settled();
    expect([text(), memory.index, memory.entries]).to.eql(['home', 0, ['/', '/form']]);
    expect([address(), history.length]).to.eql(before);
  });
});

describe('history.state', () => {
  it('holds version 1 of the format, beside the keys of the state that was given', async () => {
    const { router, back, forward } = await startInBrowser(pages);
    const { index } = history.state.scopeway;
    const state = { draft: 'text', scopeway: 'mine' };
    router.push('/a', { state });
    await router.settled();
    const { key } = history.state.scopeway;
    expect(key).to.be.a('string');
    expect(history.state).to.eql({
      draft: 'text',
      scopeway: { version: 1, key, index: index + 1, pushed: true, state },
    });
    await back();
    expect(router.current.state).to.equal(undefined);
    await forward();
    expect(router.current.state).to.eql(state);
  });

  it('reads an entry that version 1 wrote', async () => {
    const state = JSON.parse(
      '{"tab":2,"scopeway":{"version":1,"key":"k3x9.4","index":7,"pushed":false,"state":{"tab":2}}}',
    );
    const { router } = await startInBrowser(pages, { state });
    expect([router.current.state, history.state]).to.eql([{ tab: 2 }, state]);
    await router.navigate('/a');
    expect(history.state.scopeway.index).to.equal(8);
  });

  const foreign = [
    null,
    'text',
    0,
    [1],
    new Map([[1, 2]]),
    { theirs: 1 },
    { scopeway: null },
    { scopeway: { version: 1, key: 5, index: 'x' } },
    { scopeway: { version: 2, key: 'k', index: 1 } },
  ];
  for (const state of foreign) {
    it(`gives the foreign state ${JSON.stringify(state)} to the app as it is`, async () => {
      const { router, back, where, errors } = await startInBrowser(pages, { state });
      await router.navigate('/a');
      await back();
      expect([where(), router.current.state, errors]).to.eql([['/', 'home'], state ?? undefined, []]);
    });
  }

  it('leaves the keys of another script readable', async () => {
    await startInBrowser(pages, { state: { theirs: 1 } });
    expect(history.state.theirs).to.equal(1);
  });

  it('fails a navigation whose state cannot be cloned, and changes nothing', async () => {
    const { router, where } = await startInBrowser(pages);
    const { status, error } = await router.navigate('/a', { state: () => {} });
    expect([status, error.name, where()]).to.eql(['failed', 'DataCloneError', ['/', 'home']]);
  });

  it('still changes the address when the browser finds a state too large', async () => {
    const { router, where } = await startInBrowser(pages);
    replace(history, 'pushState', (state, ...rest: [string, string]) => {
      if (state.big) throw new DOMException('Too large', 'DataCloneError');
      History.prototype.pushState.call(history, state, ...rest);
    });
    await router.navigate('/a', { state: { big: true } });
    expect([where(), router.current.state]).to.eql([['/a', 'a'], { big: true }]);
  });
});
