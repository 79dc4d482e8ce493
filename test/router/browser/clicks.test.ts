import { expect } from '@open-wc/testing';
import { html, render } from 'lit';
import { createRouter, memoryHistory } from 'scopeway';
import { onTeardown, page, show } from '../../support/app.js';
import { flush } from '../../support/async.js';
import { isWebKit } from '../../support/engine.js';
import { real } from '../../support/real.js';
import { address, replace, startInBrowser } from './support.js';

const routes = [page('', 'home'), page('a', 'a'), page('b', 'b')];

/** A link that the browser follows wrongly would unload the tests, so the page load is noted and cancelled. */
async function start(options = {}) {
  const app = await startInBrowser(routes, options);
  const loads: string[] = [];
  const onNavigate = (event) => {
    if (event.destination.sameDocument) return;
    loads.push(new URL(event.destination.url).pathname);
    event.preventDefault();
  };
  listen((window as any).navigation ?? new EventTarget(), onNavigate, false, 'navigate');
  const outcome = async () => {
    await flush();
    await app.router.settled();
    return [address(), ...loads];
  };
  return { ...app, outcome };
}

function listen(target: EventTarget, handler: (event: any) => unknown, capture = false, type = 'click') {
  target.addEventListener(type, handler, capture);
  onTeardown(() => target.removeEventListener(type, handler, capture));
}

function linkInShadow(markup = '<a href="/a"><b>go</b></a>') {
  const host = show(html`<div></div>`).firstElementChild!;
  const root = host.attachShadow({ mode: 'open' });
  root.innerHTML = markup;
  const link = root.querySelector('a')!;
  return {
    window,
    document,
    host,
    root,
    link,
    inner: root.querySelector('#hit') ?? link.firstChild,
  };
}

const clickers = {
  "a user's click": (element) => real.clickOn(element),
  'click()': (element) => element.click(),
};

for (const [name, press] of Object.entries(clickers)) {
  describe(`${name} on a link`, () => {
    for (const stop of ['stopPropagation', 'stopImmediatePropagation']) {
      for (const [place, capture] of [
        ['window', true],
        ['document', true],
        ['root', true],
        ['link', false],
        ['host', false],
        ['window', false],
      ] as const) {
        it(`is routed after ${stop} at the ${place}${capture ? ', capturing' : ''}, unless prevented next`, async () => {
          const { outcome } = await start();
          const parts = linkInShadow();
          let prevents = true;
          listen(parts[place], (event) => (event[stop](), prevents && event.preventDefault()), capture);
          await press(parts.inner);
          expect(await outcome()).to.eql(['/']);
          prevents = false;
          await press(parts.inner);
          expect(await outcome()).to.eql(['/a']);
        });
      }
    }

    it('is routed after cancelBubble, and can be prevented by a later handler of the same node', async () => {
      const { outcome } = await start();
      const { link, inner } = linkInShadow();
      listen(link, (event) => (event.cancelBubble = true));
      link.addEventListener('click', (event) => event.preventDefault(), { once: true });
      await press(inner);
      expect(await outcome()).to.eql(['/']);
      await press(inner);
      expect(await outcome()).to.eql(['/a']);
    });

    for (const place of ['document', 'window']) {
      it(`can be prevented or sent elsewhere by a handler added late to the ${place}`, async () => {
        const { outcome, container } = await start({ layout: html`<a href="/a">go</a>` });
        const link = container.querySelector('a')!;
        let handle = (event): unknown => event.preventDefault();
        listen({ document, window }[place]!, (event) => handle(event));
        await press(link);
        expect(await outcome()).to.eql(['/']);
        handle = (event) => event.defaultPrevented || (link.href = '/b');
        await press(link);
        expect(await outcome()).to.eql(['/b']);
      });
    }

    it('goes to the nearest router, though stopped above it', async () => {
      const layout = html`<route-outlet initial-route="/b"></route-outlet>`;
      const { outcome, container, text } = await start({ layout });
      const outlet = container.querySelector('route-outlet')!;
      await outlet.router!.settled();
      const link = Object.assign(document.createElement('a'), { href: '/a', textContent: 'go' });
      outlet.append(link);
      listen(document, (event) => event.stopPropagation(), true);
      await press(link);
      expect([await outcome(), text()]).to.eql([['/'], 'go a']);
    });

    it('is routed by a shell inside a closed shadow root', async () => {
      const router = createRouter({ routes, history: memoryHistory() });
      onTeardown(() => router.dispose());
      const root = show(html`<div></div>`).firstElementChild!.attachShadow({ mode: 'closed' });
      const stop = (event) => event.stopPropagation();
      render(html`<route-shell .router=${router}><a href="/a" @click=${stop}>go</a></route-shell>`, root);
      await router.start();
      await press(root.querySelector('a'));
      await router.settled();
      expect(router.current.path).to.equal('/a');
    });
  });
}

describe('a control inside a link', () => {
  const controls = {
    '<button id="hit">x</button>': true,
    '<form><button id="hit" type="button">x</button></form>': true,
    '<input id="hit">': true,
    '<label id="hit">x</label>': true,
    '<details open><summary>x</summary><b id="hit">y</b></details>': true,
    '<form onsubmit="return false"><button id="hit">x</button></form>': false,
    '<form><button id="hit" type="reset">x</button></form>': false,
    '<input id="hit" type="checkbox">': false,
    '<input id="hit" type="radio">': false,
    '<label><b id="hit">x</b><input type="checkbox"></label>': false,
    '<details><summary id="hit">x</summary></details>': false,
  };
  for (const [markup, follows] of Object.entries(controls)) {
    it(`${follows ? 'lets the link have' : 'keeps'} the click, as without a router: ${markup}`, async () => {
      const { outcome } = await start();
      const { link, inner } = linkInShadow(`<a href="#native" rel="external">${markup}</a>`);
      await real.clickOn(inner);
      expect(await outcome()).to.eql([follows ? '/#native' : '/']);
      Object.assign(link, { href: '/a', rel: '' });
      await real.clickOn(inner);
      expect(await outcome()).to.eql([follows ? '/a' : '/']);
    });
  }
});

describe('a link', () => {
  it('is routed on Enter', async () => {
    const { outcome } = await start();
    linkInShadow().link.focus();
    await real.press('Enter');
    expect(await outcome()).to.eql(['/a']);
  });

  it('is routed, with no page load, for a click that cannot be cancelled', async () => {
    const { outcome } = await start();
    const { link, inner } = linkInShadow();
    inner.dispatchEvent(new MouseEvent('click', { bubbles: true, composed: true }));
    expect([await outcome(), link.getAttribute('href')]).to.eql([['/a'], '/a']);
  });

  it('ignores a plain Event, and a click that does not bubble unless it is on the link itself', async () => {
    const { outcome } = await start();
    const { link, inner } = linkInShadow();
    const init = { composed: true, cancelable: true };
    // WebKit itself follows this one, with a page load.
    if (!isWebKit) link.dispatchEvent(new Event('click', { ...init, bubbles: true }));
    inner.dispatchEvent(new MouseEvent('click', init));
    expect(await outcome()).to.eql(['/']);
    link.dispatchEvent(new MouseEvent('click', init));
    expect(await outcome()).to.eql(['/a']);
  });

  it('sends each of its pings when it is routed, and none when it is prevented', async () => {
    const { outcome } = await start();
    const sent: Request[] = [];
    replace(window, 'fetch', async (url, init) => sent.push(new Request(url, init)));
    const { link } = linkInShadow('<a href="/a" ping=" /one http://[ two ">go</a>');
    link.addEventListener('click', (event) => event.preventDefault(), { once: true });
    await real.clickOn(link);
    await real.clickOn(link);
    expect(await outcome()).to.eql(['/a']);
    const { origin } = location;
    expect(sent.map(({ url }) => url)).to.eql([`${origin}/one`, `${origin}/two`]);
    const [{ method, headers, referrer }] = sent;
    expect([method, await sent[0].text(), referrer, Object.fromEntries(headers as any)]).to.eql([
      'POST',
      'PING',
      '',
      { 'content-type': 'text/ping', 'ping-from': `${origin}/`, 'ping-to': `${origin}/a` },
    ]);
  });
});
