import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, onTeardown, show, startApp } from '../../support/app.js';
import { deferred } from '../../support/async.js';
import { click, holdTimers, inHead, replace, startInBrowser } from './support.js';

const STORAGE_KEY = 'scopeway:scroll';
const space = (height: number) => html`<div style="height: ${height}px; width: 4000px"></div>`;
const box = (key: string | undefined, content: unknown) =>
  html`<div id=${key ?? 'plain'} data-scroll-key=${key!} style="height: 200px; overflow: auto">
    ${content}
  </div>`;

class Tall extends LitElement {
  render() {
    return html`${space(1000)}
      <div id="café"></div>
      ${space(1000)}<a name="old" style="display: block"></a>${space(3000)}`;
  }
}

/** Empty until the test fills it. */
class Late extends Tall {
  static properties = { isLoaded: {} };
  declare isLoaded: boolean;
  render() {
    return this.isLoaded ? super.render() : html``;
  }
}

const tall = (path: string, rest = {}) => ({ path, component: Tall, ...rest });
const routes = [
  tall(''),
  tall('a'),
  tall('tab', { keepAlive: true }),
  tall('items/:id', { reuse: true }),
  { path: 'short', render: () => html`short` },
  { path: 'late', component: Late },
];

const top = () => Math.round(scrollY);
const nextFrames = () =>
  new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
const find = (id: string) => deepQueryAll(document.body, `#${id}`)[0];
async function load(router) {
  const { element } = router.entered.at(-1);
  element.isLoaded = true;
  await element.updateComplete;
}

describe('scroll', () => {
  beforeEach(() => {
    inHead('style', { textContent: 'body { margin: 0 } * { overflow-anchor: none }' });
    sessionStorage.removeItem(STORAGE_KEY);
    scrollTo(0, 0);
  });

  it('starts a new page at the top, and restores each entry on Back and Forward', async () => {
    const { router, back, forward } = await startInBrowser(routes);
    scrollTo(30, 700);
    await router.navigate('/a');
    expect([scrollX, top()]).to.eql([0, 0]);
    scrollTo(0, 300);
    await router.navigate('/short');
    await back();
    expect(top()).to.equal(300);
    await back();
    expect([scrollX, top()]).to.eql([30, 700]);
    await forward();
    expect(top()).to.equal(300);
    await router.navigate('/');
    expect(top()).to.equal(0);
  });

  it('jumps even where the page scrolls smoothly', async () => {
    const { router } = await startApp(routes);
    scrollTo(0, 700);
    inHead('style', { textContent: 'html { scroll-behavior: smooth }' });
    await router.navigate('/a');
    expect(top()).to.equal(0);
  });

  it('goes to the top when a reused page gets new parameters', async () => {
    const { router } = await startApp(routes, { at: '/items/1' });
    scrollTo(0, 700);
    await router.navigate('/items/2');
    expect(top()).to.equal(0);
  });

  it('stays when only the query changes, on the first page, and after a refusal', async () => {
    show(space(2000));
    scrollTo(0, 500);
    const { router } = await startApp([...routes, tall('no', { canActivate: () => false })]);
    await router.navigate('?q=1');
    await router.navigate('/no');
    expect(top()).to.equal(500);
    await router.navigate('#old');
    scrollTo(0, 500);
    await router.navigate('?q=2#old');
    await router.navigate('?q=3');
    expect(top()).to.equal(500);
  });

  it("goes to the hash's target in a shadow root: at the start, on a new page and in the page", async () => {
    const { router, back } = await startInBrowser(routes, { at: '/#café' });
    expect(top()).to.equal(1000);
    await router.navigate('/a#old');
    expect(top()).to.equal(2000);
    scrollTo(0, 50);
    await router.navigate('#caf%C3%A9');
    expect(top()).to.equal(1000);
    await back();
    expect(top()).to.equal(50);
  });

  it('scrolls again for a second click on an in-page link, and to the top for # and #top', async () => {
    const { router } = await startInBrowser(routes);
    const link = show(html`<a></a>`).querySelector('a')!;
    for (const [href, expected] of [
      ['#old', 2000],
      ['#old', 2000],
      ['#nowhere', 600],
      ['#top', 0],
      ['#', 0],
    ] as const) {
      scrollTo(0, 600);
      link.href = href;
      click(link);
      await router.settled();
      expect(top(), href).to.equal(expected);
    }
  });

  for (const hasNavigationApi of [true, false]) {
    describe(`with a hash that the browser itself scrolled to${hasNavigationApi ? '' : ', without the Navigation API'}`, () => {
      beforeEach(() => void (hasNavigationApi || replace(window, 'navigation', undefined)));
      const render = () =>
        html`${space(2000)}
          <div id="light"></div>
          ${space(3000)}`;

      for (const from of [0, 300]) {
        it(`returns the window to ${from}`, async () => {
          const { traverse, back, forward } = await startInBrowser([{ path: '', render }]);
          scrollTo(0, from);
          if (!(window as any).navigation) await nextFrames();
          await traverse(() => (location.hash = 'light'));
          expect(top()).to.equal(2000);
          await back();
          expect(top()).to.equal(from);
          await forward();
          expect(top()).to.equal(2000);
        });

        it(`returns a marked container to ${from}`, async () => {
          const layout = box('main', html`<route-outlet></route-outlet>`);
          const { traverse, back } = await startInBrowser([{ path: '', render }], { layout });
          find('main').scrollTop = from;
          if (!(window as any).navigation) await nextFrames();
          await traverse(() => (location.hash = 'light'));
          expect(find('main').scrollTop).to.equal(2000);
          await back();
          expect(find('main').scrollTop).to.equal(from);
        });
      }

      // Unlike a script's own jump, this lets microtasks run between listeners, as a typed hash does.
      it('keeps both positions when the browser itself reaches an entry without state', async () => {
        const { router, back, forward } = await startInBrowser([{ path: '', render }]);
        history.replaceState(null, '');
        await router.navigate('#light');
        scrollTo(0, 300);
        await nextFrames();
        await back();
        scrollTo(0, 100);
        await forward();
        expect(top()).to.equal(300);
        await back();
        expect(top()).to.equal(100);
      });

      it('returns to where the window was before the router started', async () => {
        show(space(3000));
        scrollTo(0, 300);
        await nextFrames();
        const { traverse, back } = await startInBrowser([{ path: '', render }]);
        await traverse(() => (location.hash = 'light'));
        await back();
        expect(top()).to.equal(300);
      });
    });
  }

  it('passes over a target in a parked page, and starts at the top if there is no other', async () => {
    const { router } = await startApp([...routes, { path: 'bare', render: () => space(5000) }], {
      at: '/tab',
    });
    await router.navigate('/a#old');
    expect(top()).to.equal(2000);
    await router.navigate('/bare#old');
    expect(top()).to.equal(0);
  });

  it('returns to where a covered page was, and a parked tab, until that is evicted', async () => {
    const { router } = await startInBrowser(routes, { at: '/tab' });
    scrollTo(0, 900);
    router.push('/short');
    await router.settled();
    await router.pop();
    expect(top()).to.equal(900);
    await router.navigate('/short');
    await router.navigate('/tab');
    expect(top()).to.equal(900);
    await router.navigate('/a');
    await router.navigate('/tab#old');
    expect(top()).to.equal(2000);
    await router.navigate('/a');
    await router.evict();
    await router.navigate('/tab');
    expect(top()).to.equal(0);
  });

  it("keeps a parked page's own scroll positions", async () => {
    const plain = html`<div id="plain" style="height: 200px; overflow: auto">${space(2000)}</div>`;
    const { router } = await startApp([{ path: '', keepAlive: true, render: () => plain }, tall('a')]);
    find('plain').scrollTop = 400;
    await router.navigate('/a');
    await nextFrames();
    await router.navigate('/');
    expect(find('plain').scrollTop).to.equal(400);
  });

  it('resets the marked container around the page, leaves a sidebar, and restores them all', async () => {
    class Frame extends LitElement {
      render() {
        return html`${box('side', space(2000))}${box('main', html`<slot></slot>`)}`;
      }
    }
    customElements.define('scroll-frame', Frame);
    class List extends LitElement {
      render() {
        return html`${box('list', space(2000))}${space(2000)}`;
      }
    }
    const layout = html`<scroll-frame><route-outlet></route-outlet></scroll-frame>`;
    const { router, back } = await startInBrowser([...routes, { path: 'list', component: List }], {
      at: '/list',
      layout,
    });
    const tops = () => ['side', 'main', 'list'].map((id) => find(id)?.scrollTop);
    for (const [index, id] of ['side', 'main', 'list'].entries()) find(id).scrollTop = 100 * (index + 1);
    await router.navigate('/tab');
    expect(tops()).to.eql([100, 0, undefined]);
    find('main').scrollTop = 555;
    await back();
    expect(tops()).to.eql([100, 200, 300]);
    find('side').scrollTop = 40;
    await router.navigate('/tab');
    expect(tops()).to.eql([40, 555, undefined]);
  });

  describe('with content that is late', () => {
    async function returnToLatePage() {
      const tick = holdTimers(50);
      const app = await startInBrowser(routes, { at: '/late' });
      await load(app.router);
      scrollTo(0, 1500);
      await app.router.navigate('/a');
      await app.back();
      tick();
      expect(top()).to.equal(0);
      return { ...app, tick };
    }

    it('restores the position once there is room for it', async () => {
      const { router, tick } = await returnToLatePage();
      await load(router);
      tick();
      expect([top(), tick()]).to.eql([1500, 0]);
    });

    it('restores it before the first paint, if an element inside the page is what fills it', async () => {
      class Nested extends LitElement {
        render = () => html`<filled-page></filled-page>`;
      }
      customElements.define(
        'filled-page',
        class extends Late {
          firstUpdated() {
            void this.fill();
          }

          async fill() {
            for (let turn = 0; turn < 50; turn++) await Promise.resolve();
            this.isLoaded = true;
          }
        },
      );
      holdTimers(50);
      const { router, back } = await startInBrowser([{ path: '', component: Nested }, tall('a')]);
      await nextFrames();
      scrollTo(0, 1500);
      await router.navigate('/a');
      const painted = new Promise((resolve) =>
        router.observe({ onRender: () => requestAnimationFrame(() => resolve(top())) }),
      );
      await back();
      expect(await painted).to.equal(1500);
    });

    it("finds the hash's target once it is there", async () => {
      const tick = holdTimers(50);
      const { router } = await startApp(routes);
      await router.navigate('/late#old');
      await load(router);
      tick();
      expect(top()).to.equal(2000);
    });

    it('gives way to the user', async () => {
      const { router, tick } = await returnToLatePage();
      document.body.dispatchEvent(new WheelEvent('wheel'));
      await load(router);
      tick();
      expect(top()).to.equal(0);
    });

    it('gives way to the next page, and remembers the position that it had not reached', async () => {
      const { router, tick, back } = await returnToLatePage();
      await router.navigate('/a');
      tick();
      expect(top()).to.equal(0);
      await back();
      await load(router);
      tick();
      expect(top()).to.equal(1500);
    });

    it('stops trying', async () => {
      const { tick } = await returnToLatePage();
      let tries = 0;
      while (tries < 1000 && tick()) tries++;
      expect(tries).to.equal(39);
    });
  });

  for (const allows of [true, false]) {
    it(`remembers a page that a pending view hid, when the navigation ${allows ? 'completes' : 'is refused'}`, async () => {
      const [shown, answer] = [deferred(), deferred<boolean>()];
      const slow = tall('slow', {
        canActivate: () => answer.promise,
        pending: () => (shown.resolve(), 'wait'),
      });
      const { router, back } = await startInBrowser([...routes, slow], {
        pendingDelay: 0,
        pendingMinimum: 0,
      });
      scrollTo(0, 800);
      router.navigate('/slow');
      await shown.promise;
      expect(top()).to.equal(0);
      answer.resolve(allows);
      await router.settled();
      if (allows) await back();
      expect(top()).to.equal(800);
    });
  }

  it('returns to the position and the focus of a page when its error view is dismissed', async () => {
    let input;
    const failing = tall('failing', {
      onInit: () => Promise.reject(new Error()),
      error: (given) => ((input = given), 'failed'),
    });
    const { router } = await startInBrowser([...routes, failing]);
    const field = router.entered.at(-1).element;
    field.tabIndex = 0;
    field.focus();
    scrollTo(0, 800);
    await router.navigate('/failing');
    field.blur();
    expect(top()).to.equal(0);
    input.dismiss();
    expect([top(), field.matches(':focus')]).to.eql([800, true]);
  });

  it('treats a page as new although it changed its query before it had rendered', async () => {
    class Eager extends Tall {
      connectedCallback() {
        super.connectedCallback();
        router.navigate('?page=1', { replace: true });
      }
    }
    const { router } = await startApp([...routes, { path: 'eager', component: Eager }]);
    scrollTo(0, 800);
    await router.navigate('/eager');
    await router.settled();
    expect([router.current.url, top()]).to.eql(['/eager?page=1', 0]);
  });

  it('moves only its own containers in a navigator inside a page', async () => {
    const render = () =>
      html`<route-outlet id="inner" initial-route="/a" data-scroll-key style="height: 200px; overflow: auto">
        </route-outlet
        >${space(3000)}`;
    await startApp([...routes, { path: 'host', render }], { at: '/host' });
    const outlet = find('inner');
    await outlet.router.settled();
    scrollTo(0, 100);
    outlet.scrollTop = 700;
    await outlet.router.navigate('/');
    expect([top(), outlet.scrollTop]).to.eql([100, 0]);
    outlet.router.back();
    await outlet.router.settled();
    expect([top(), outlet.scrollTop]).to.eql([100, 700]);
  });

  it("lets the app's observers have the last word", async () => {
    const { router } = await startApp(routes, { observers: [{ onRender: () => scrollTo(0, 42) }] });
    await router.navigate('/a');
    expect(top()).to.equal(42);
  });

  it('takes scroll restoration from the browser only while it is on', async () => {
    const { router } = await startInBrowser(routes);
    expect(history.scrollRestoration).to.equal('manual');
    await router.dispose();
    const off = await startInBrowser(routes, { scroll: false });
    scrollTo(0, 700);
    await off.router.navigate('/a#old');
    expect([history.scrollRestoration, top()]).to.eql(['auto', 700]);
  });

  describe('in sessionStorage', () => {
    const state = { scopeway: { version: 1, key: 'k3x9.4', index: 3 } };
    const hide = () => dispatchEvent(new Event('pagehide'));
    const stored = () => JSON.parse(sessionStorage.getItem(STORAGE_KEY)!);

    it('reads and writes version 1 of the format', async () => {
      const text = '{"version":1,"entries":[["k3x9.4",{"window":[10,640],"#side":[0,120]}]]}';
      sessionStorage.setItem(STORAGE_KEY, text);
      const layout = html`${box('side', space(2000))}<route-outlet></route-outlet>`;
      await startInBrowser(routes, { state, layout, at: '/#old' });
      expect([scrollX, top(), find('side').scrollTop]).to.eql([10, 640, 120]);
      sessionStorage.removeItem(STORAGE_KEY);
      hide();
      expect(sessionStorage.getItem(STORAGE_KEY)).to.equal(text);
    });

    it('keeps the latest 100 entries', async () => {
      const entries = Array.from({ length: 150 }, (_, index) => [`old.${index}`, { window: [0, 1] }]);
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ version: 1, entries }));
      await startInBrowser(routes, { state });
      hide();
      const keys = stored().entries.map(([key]) => key);
      expect([keys.length, keys[0], keys.at(-1)]).to.eql([100, 'old.51', 'k3x9.4']);
    });

    const positions = ['null', '7', '"text"', '{"window":null}', '{"window":5}', '{"window":["x",{}]}'];
    for (const text of [
      '{"version":1,',
      'null',
      '[]',
      '{"version":1,"entries":5}',
      '{"version":1,"entries":[1]}',
      '{"version":2,"entries":[["k3x9.4",{"window":[0,640]}]]}',
      ...positions.map((each) => `{"version":1,"entries":[["k3x9.4",${each}]]}`),
    ]) {
      it(`starts afresh from ${text}`, async () => {
        sessionStorage.setItem(STORAGE_KEY, text);
        const { router, errors, back } = await startInBrowser(routes, { state });
        expect(top()).to.equal(0);
        scrollTo(0, 300);
        await router.navigate('/a');
        await back();
        hide();
        expect([top(), errors, stored().version]).to.eql([300, [], 1]);
      });
    }

    it('does without storage that is forbidden', async () => {
      const own = Object.getOwnPropertyDescriptor(window, 'sessionStorage')!;
      Object.defineProperty(window, 'sessionStorage', {
        get() {
          throw new DOMException('Denied', 'SecurityError');
        },
      });
      onTeardown(() => Object.defineProperty(window, 'sessionStorage', own));
      const { router, errors, back } = await startInBrowser(routes);
      scrollTo(0, 300);
      await router.navigate('/a');
      hide();
      await back();
      expect([top(), errors]).to.eql([300, []]);
    });

    it('stores nothing for memory history', async () => {
      await startApp(routes);
      hide();
      expect(stored()).to.equal(null);
    });
  });

  it('never looks at the document with scroll and focus off', async () => {
    const { router } = await startApp(routes, { scroll: false, focus: false });
    const asked: string[] = [];
    const spy = (name: string) => {
      replace(document, name, undefined);
      Object.defineProperty(document, name, {
        get: () => (asked.push(name), Reflect.get(Document.prototype, name, document)),
      });
    };
    for (const name of ['scrollingElement', 'documentElement', 'activeElement']) spy(name);
    await router.navigate('/a');
    expect(asked).to.eql([]);
    await (await startApp(routes)).router.navigate('/a');
    expect(new Set(asked).size).to.equal(3);
  });
});
