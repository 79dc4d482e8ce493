import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { logged, onTeardown, page, show } from '../../support/app.js';
import { deferred, flush } from '../../support/async.js';
import { isWebKit } from '../../support/engine.js';
import { holdTimers, nextEvent, replace, startInBrowser } from './support.js';

const { navigation } = window as any;
const announce = (state: unknown = history.state) => dispatchEvent(new PopStateEvent('popstate', { state }));

/** An app whose `/form` can be told to keep the user, and whose `/a` logs its life. */
async function start(options: any = {}, more: any[] = []) {
  const guard = { allows: true as unknown };
  const log: string[] = [];
  const form = page('form', 'form', { canDeactivate: () => guard.allows });
  const routes = [page('', 'home'), logged(log, 'a', 'a'), page('b', 'b'), form, ...more];
  const app = await startInBrowser(routes, options);
  const started: string[] = [];
  app.router.observe({ onStart: ({ to }) => void started.push(to.url) });
  const rest = async () => {
    await flush();
    await app.router.settled();
  };
  return { ...app, guard, log, started, rest };
}

const loadOf = (frame: Element) =>
  new Promise((resolve) => frame.addEventListener('load', resolve, { once: true }));

/** Adds an iframe, whose `step` adds an entry to the tab's history. */
async function addFrame(parent: Element = show('')) {
  const frame = parent.appendChild(Object.assign(document.createElement('iframe'), { src: '/__blank' }));
  await loadOf(frame);
  // A navigation from inside the load event replaces its entry.
  await flush();
  let steps = 0;
  async function step() {
    frame.contentWindow!.location.assign(`/__blank?${++steps}`);
    await loadOf(frame);
    await flush();
  }
  return { frame, step };
}

/** Wraps both ways to write, as hosts of micro-frontends and analytics scripts do. */
function wrapWrites(
  wrapper: (write: (state: unknown, url?: string) => void, state: any, url: any) => unknown,
) {
  for (const method of ['pushState', 'replaceState'] as const) {
    replace(history, method, (given, _, givenUrl) =>
      wrapper(
        (state, url = givenUrl) => History.prototype[method].call(history, state, '', url),
        given,
        givenUrl,
      ),
    );
  }
}

/** The harness goes back by a count of entries, which an iframe's steps would cut short. */
async function startBesideFrames() {
  const key = navigation?.currentEntry.key;
  const app = await start();
  onTeardown(async () => {
    await app.router.dispose();
    if (navigation) await Promise.all([nextEvent('popstate'), navigation.traverseTo(key).finished]);
  });
  return app;
}

for (const hasNavigationApi of navigation ? [true, false] : [false]) {
  describe(`a history that others write to${hasNavigationApi ? '' : ', without the Navigation API'}`, () => {
    beforeEach(() => void (hasNavigationApi || replace(window, 'navigation', undefined)));

    describe('iframes', () => {
      for (const kind of ['an iframe', 'a nested iframe', 'a removed iframe']) {
        it(`pops over the steps of ${kind}`, async () => {
          const { router, where, back, rest } = await startBesideFrames();
          await router.navigate('/a');
          const result = router.push('/b');
          await rest();
          const outer = await addFrame();
          await (
            kind === 'a nested iframe' ? await addFrame(outer.frame.contentDocument!.body) : outer
          ).step();
          if (kind === 'a removed iframe') outer.frame.remove();
          await router.pop('paid');
          expect([where(), await result]).to.eql([['/a', 'a'], 'paid']);
          await back();
          expect(where()).to.eql(['/', 'home']);
        });
      }

      it('pops several pages with steps before and between them', async () => {
        const { router, where, rest } = await startBesideFrames();
        const { step } = await addFrame();
        await step();
        await router.navigate('/a');
        const { key } = history.state.scopeway;
        const place = navigation?.currentEntry.key;
        for (const url of ['/b', '/form']) {
          await step();
          router.push(url);
          await rest();
        }
        await router.popUntil('/a');
        expect([where(), history.state.scopeway.key]).to.eql([['/a', 'a'], key]);
        expect(navigation?.currentEntry.key).to.equal(place);
      });

      it('pops a page whose stack is gone', async function () {
        // There `history.state` is still that of the entry that was left when `popstate` comes.
        if (isWebKit) this.skip();
        const { router, where, back, rest } = await startBesideFrames();
        await router.navigate('/a');
        router.push('/b');
        await rest();
        await router.navigate('/form');
        await back();
        await (await addFrame()).step();
        expect([(await router.pop()).status, where()]).to.eql(['completed', ['/a', 'a']]);
      });

      it('returns from a refused Back that crossed a step', async () => {
        const { router, where, guard, traverse } = await startBesideFrames();
        const { step } = await addFrame();
        await router.navigate('/a');
        await step();
        await router.navigate('/form');
        const place = navigation?.currentEntry.key;
        guard.allows = false;
        await traverse(() => history.go(-2));
        expect([where(), navigation?.currentEntry.key]).to.eql([['/form', 'form'], place]);
      });

      it('returns from a refused Forward over a step made while the guard was asked', async () => {
        const { router, where, guard, back, forward } = await startBesideFrames();
        const { step } = await addFrame();
        for (const url of ['/form', '/a']) await router.navigate(url);
        await back();
        const place = navigation?.currentEntry.key;
        guard.allows = nextEvent('popstate')
          .then(step)
          .then(() => false);
        await forward();
        expect([where(), navigation?.currentEntry.key]).to.eql([['/form', 'form'], place]);
      });

      if (hasNavigationApi) {
        it('puts back the entry that a step cut off while a guard was refusing Back', async () => {
          const { router, where, guard, back } = await startBesideFrames();
          const { step } = await addFrame();
          for (const url of ['/a', '/form']) await router.navigate(url);
          guard.allows = nextEvent('popstate')
            .then(step)
            .then(() => false);
          await back();
          expect(where()).to.eql(['/form', 'form']);
          guard.allows = true;
          await back();
          expect(where()).to.eql(['/a', 'a']);
        });
      }

      it('lets back and forward undo and redo the step of an iframe, as the buttons do', async () => {
        const { router, where, started } = await startBesideFrames();
        await router.navigate('/a');
        const { frame } = await addFrame();
        const view = frame.contentWindow!;
        view.history.pushState(null, '', '?1');
        for (const [move, search] of [
          ['back', ''],
          ['forward', '?1'],
        ] as const) {
          router[move]();
          await new Promise((resolve) => view.addEventListener('popstate', resolve, { once: true }));
          expect([where(), view.location.search, started]).to.eql([['/a', 'a'], search, ['/a']]);
        }
      });
    });

    describe('wrappers of pushState', () => {
      const wrappers: Record<string, Parameters<typeof wrapWrites>[0]> = {
        'fires popstate at once': (write, state) => (write(state), announce()),
        'fires popstate later': (write, state) => (write(state), flush().then(() => announce(state))),
        'adds to the state': (write, state) => write({ ...state, host: 1 }),
        'nests the state': (write, state) => write({ inner: state }),
        'wipes the state': (write) => write(null),
        'throws before it writes': () => JSON.parse('{'),
        'throws after it has written': (write, state) => (write(state), JSON.parse('{')),
      };
      for (const [what, wrapper] of Object.entries(wrappers)) {
        it(`writes each entry once through one that ${what}`, async () => {
          const { router, where, back, rest, started, log, errors } = await start();
          wrapWrites(wrapper);
          const { length } = history;
          expect((await router.navigate('/a')).status).to.equal('completed');
          await router.navigate('/a');
          const result = router.push('/b');
          await rest();
          expect([where(), history.length - length]).to.eql([['/b', 'b'], 2]);
          await router.pop(1);
          await rest();
          expect([where(), await result, started]).to.eql([['/a', 'a'], 1, ['/a', '/a', '/b', '/a']]);
          expect(log).to.not.include('a service closed');
          await back();
          expect([where(), errors]).to.eql([['/', 'home'], []]);
        });
      }

      it('finishes its commit before a navigation that one starts', async () => {
        const { router, where, back, rest, log } = await start();
        let inner;
        wrapWrites((write, state, url) => (write(state), url === '/a' && (inner = router.navigate('/b'))));
        expect((await router.navigate('/a')).status).to.equal('completed');
        await rest();
        expect([(await inner).status, where()]).to.eql(['completed', ['/b', 'b']]);
        expect(log.filter((line) => line === 'a service closed')).to.have.length(1);
        await back();
        expect(where()).to.eql(['/a', 'a']);
      });

      it('shows no page after one has disposed the router', async () => {
        const { router, text, log } = await start();
        wrapWrites((write, state) => (write(state), router.dispose()));
        expect((await router.navigate('/a')).status).to.equal('superseded');
        await router.dispose();
        expect([text(), router.entered, log.at(-1)]).to.eql(['', [], 'a service closed']);
      });

      it('follows the address that one makes of its own', async () => {
        const { router, where, rest } = await start();
        wrapWrites((write, state, url) => write(state, url && `${url.split('?')[0]}/?lang=en`));
        await router.navigate('/a');
        await rest();
        expect([where(), router.current.url]).to.eql([['/a/?lang=en', 'a'], '/a?lang=en']);
      });
    });

    describe('popstate from a script', () => {
      it('changes nothing while the address is the same, whatever its state', async () => {
        const slow = deferred<boolean>();
        const { router, where, started } = await start({}, [
          page('c', 'c', { canActivate: () => slow.promise }),
        ]);
        const result = router.navigate('/c');
        for (const state of [null, 'text', history.state, { scopeway: { version: 1, key: 'k', index: 0 } }])
          announce(state);
        slow.resolve(true);
        expect([(await result).status, where(), started]).to.eql(['completed', ['/c', 'c'], ['/c']]);
      });

      it('is not taken for the end of a move', async () => {
        const { router, where, back, rest } = await start();
        await router.navigate('/a');
        router.push('/b');
        await rest();
        const popped = router.pop();
        while (router.current.url !== '/a') await Promise.resolve();
        announce();
        await popped;
        expect(where()).to.eql(['/a', 'a']);
        await back();
        expect(where()).to.eql(['/', 'home']);
      });
    });

    const states = { 'no state': () => null, 'our state': () => ({ ...history.state, theirs: 1 }) };
    for (const isAnnounced of hasNavigationApi ? [true, false] : [true]) {
      for (const [what, state] of Object.entries(states)) {
        describe(`a script's write with ${what}${isAnnounced ? ' and a popstate' : ''}`, () => {
          function write(method: 'pushState' | 'replaceState', url: string) {
            history[method](state(), '', url);
            if (isAnnounced) announce();
          }

          for (const [method, before] of [
            ['pushState', ['/form', 'form']],
            ['replaceState', ['/', 'home']],
          ] as const) {
            it(`is followed after ${method}`, async () => {
              const { router, where, back, rest, started } = await start();
              await router.navigate('/form');
              write(method, '/a');
              await rest();
              expect([where(), started]).to.eql([
                ['/a', 'a'],
                ['/form', '/a'],
              ]);
              expect(history.state.theirs).to.equal(what === 'our state' ? 1 : undefined);
              await back();
              expect(where()).to.eql(before);
            });

            it(`is taken back after a ${method} that a guard refuses`, async () => {
              const { router, where, back, rest, guard } = await start();
              await router.navigate('/form');
              guard.allows = false;
              write(method, '/a');
              await rest();
              expect(where()).to.eql(['/form', 'form']);
              guard.allows = true;
              await back();
              expect(where()).to.eql(['/', 'home']);
            });
          }

          it('keeps a pushed page on its stack when only the query changes', async () => {
            const { router, where, rest, log } = await start();
            const result = router.push('/a');
            await rest();
            write('replaceState', '?tab=2');
            await rest();
            expect([router.current.url, log.includes('a service closed')]).to.eql(['/a?tab=2', false]);
            await router.pop(1);
            expect([await result, where()]).to.eql([1, ['/', 'home']]);
          });

          it('is taken back when a new query is refused', async () => {
            const canMatch = ({ query }) => !query.has('no');
            const { router, where, rest } = await start({}, [page('c', 'c', { canMatch })]);
            await router.navigate('/c');
            write('replaceState', '?no');
            await rest();
            expect(where()).to.eql(['/c', 'c']);
          });
        });
      }

      it(`pops over several entries that a script has pushed${isAnnounced ? ' and announced' : ''}`, async () => {
        const { router, where, back, rest } = await start();
        await router.navigate('/a');
        router.push('/b');
        await rest();
        for (const state of [null, history.state, { dialog: true }]) {
          history.pushState(state, '');
          if (isAnnounced) announce();
        }
        await router.pop();
        expect(where()).to.eql(['/a', 'a']);
        await back();
        expect(where()).to.eql(['/', 'home']);
      });
    }

    it('gives up a pop whose stack is gone if the browser does not move', async () => {
      const state = { scopeway: { version: 1, key: 'k', index: 3, pushed: true } };
      const { router, where } = await start({ at: '/a', state });
      const tick = holdTimers(500);
      const restores = [
        replace(history, 'go', () => {}),
        replace(navigation ?? {}, 'traverseTo', () => ({})),
      ];
      const popped = router.pop();
      while (tick());
      expect([(await popped).status, where()]).to.eql(['blocked', ['/a', 'a']]);
      for (const restore of restores) restore();
    });

    it('goes back from where a pop ends', async () => {
      const { router, where, rest } = await start();
      await router.navigate('/a');
      router.push('/b');
      await rest();
      const popped = router.pop();
      while (router.current.url !== '/a') await Promise.resolve();
      router.back();
      await popped;
      while (router.current.url !== '/') await rest();
      expect(where()).to.eql(['/', 'home']);
    });

    if (!hasNavigationApi) return;

    describe('a silent write', () => {
      it('lets the navigation under way finish', async () => {
        const onInit = () => history.replaceState(null, '', '?left=1');
        const { router, where, rest, started } = await start({}, [page('c', 'c', { onInit })]);
        expect((await router.navigate('/c')).status).to.equal('completed');
        await rest();
        expect([where(), started]).to.eql([['/c', 'c'], ['/c']]);
      });

      it('is followed once the navigation under way is refused', async () => {
        const canActivate = () => (history.replaceState(null, '', '/b'), false);
        const { router, where, rest } = await start({}, [page('c', 'c', { canActivate })]);
        expect((await router.navigate('/c')).status).to.equal('blocked');
        await rest();
        expect(where()).to.eql(['/b', 'b']);
      });

      it('leaves scroll and focus alone when it only notes a query or hash', async () => {
        const render = () =>
          html`<input />
            <div style="height: 3000px"></div>
            <p id="end">c</p>`;
        const { router, rest, container } = await start({ at: '/c' }, [{ path: 'c', render }]);
        const input = container.querySelector('input')!;
        input.focus({ preventScroll: true });
        scrollTo(0, 300);
        for (const url of ['/c?q=1', '/c?q=1#end']) {
          history.replaceState(null, '', url);
          await rest();
          expect([router.current.url, scrollY, document.activeElement === input]).to.eql([url, 300, true]);
        }
      });

      it('is left alone when it leads out of the base', async () => {
        const { where, rest, errors } = await start({ base: '/app', at: '/app/b' });
        history.pushState(null, '', '/other-app');
        await rest();
        expect([where(), errors]).to.eql([['/other-app', 'b'], []]);
      });

      it('is followed in the hash, and ignored before it, on hash history', async () => {
        const { where, rest, started } = await start({ history: 'hash', at: '/index.html?utm=1#/a' });
        history.replaceState(null, '', '/index.html#/a');
        await rest();
        history.pushState(null, '', '#/b');
        await rest();
        expect([where(), started]).to.eql([['/index.html#/b', 'b'], ['/b']]);
      });
    });
  });
}

describe("a page's own global called navigation", () => {
  const globals = {
    'a list': () => [{ label: 'Home' }],
    'a string': () => 'main',
    'an element': () => show(html`<nav id="navigation"></nav>`).firstElementChild,
    'a look-alike': () => Object.assign(new EventTarget(), { currentEntry: { key: 'home', index: 0 } }),
    "another origin's window": () =>
      show(html`<iframe name="navigation" sandbox></iframe>`).querySelector('iframe')!.contentWindow,
  };
  for (const [what, make] of Object.entries(globals)) {
    for (const when of ['before', 'after']) {
      it(`may be ${what}, set ${when} the router starts`, async () => {
        if (when === 'before') replace(window, 'navigation', make());
        const { router, where, back, guard, errors } = await start();
        if (when === 'after') replace(window, 'navigation', make());
        await router.navigate('/form');
        guard.allows = false;
        await back();
        expect(where()).to.eql(['/form', 'form']);
        guard.allows = true;
        await back();
        expect([where(), errors]).to.eql([['/', 'home'], []]);
      });
    }
  }
});
