import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, onTeardown, startApp } from '../../support/app.js';
import { isWebKit } from '../../support/engine.js';
import { real } from '../../support/real.js';
import { address, inHead, nextEvent, startInBrowser } from './support.js';

const space = html`<div style="height: 1000px"></div>`;
const find = (id: string) => deepQueryAll(document.body, `[id="${id}"]`)[0];
const hasFocus = (id: string) => find(id).getRootNode().activeElement === find(id);
const topOf = (id: string) => Math.round(find(id).getBoundingClientRect().top) || 0;

/** Routes that show a template inside a shadow root, at `/` and at `/a`. */
function routesOf(template: unknown) {
  class Page extends LitElement {
    render = () => html`${space}${template}${space}${space}`;
  }
  return ['', 'a'].map((path) => ({ path, component: Page }));
}

beforeEach(() => {
  inHead('style', { textContent: 'body { margin: 0 } * { overflow-anchor: none }' });
  scrollTo(0, 0);
});

describe("a hash's target", () => {
  const template = html`<a name="both" id="by-name" style="display: block">name</a>
    <p id="both">id</p>
    <p id="a b">decoded</p>
    <p id="a%20b">as written</p>
    <p id="c d">decoded id</p>
    <a name="c%20d" id="written-name" style="display: block">name as written</a>
    <p id="50%-é">stray</p>
    <p id="TOP">not the top</p>`;

  for (const [rule, hash, id] of [
    ['an id before an earlier name', '#both', 'both'],
    ['the id as written before the decoded one', '#a%20b', 'a%20b'],
    ['a name as written before a decoded id', '#c%20d', 'written-name'],
    ['decoded in spite of a stray percent sign', '#50%-é', '50%-é'],
    ['an element called top before the top', '#TOP', 'TOP'],
    ['what stands before a directive', '#both:~:text=stray', 'both'],
  ]) {
    it(`is ${rule}`, async () => {
      const { router } = await startApp(routesOf(template));
      await router.navigate(hash);
      expect([topOf(id), hasFocus(id)]).to.eql([0, true]);
    });
  }

  it('is the top for top, however it is spelt', async () => {
    const { router } = await startApp(routesOf(template));
    scrollTo(0, 500);
    await router.navigate('#%74oP');
    expect(scrollY).to.equal(0);
  });

  it('is where Tab goes on from, on the first page too', async () => {
    const routes = routesOf(
      html`<button id="before"></button>
        <h2 id="part">Part</h2>
        <button id="after"></button>`,
    );
    const { router } = await startApp(routes, { at: '/#part' });
    expect(hasFocus('part')).to.equal(false);
    await real.press('Tab');
    // WebKit forgets the place when the target gives up the focus.
    expect(hasFocus(isWebKit ? 'before' : 'after')).to.equal(true);
    await router.navigate('/a#part');
    await real.press('Tab');
    expect(hasFocus('after')).to.equal(true);
  });
});

describe('a hidden target', () => {
  customElements.define(
    'folding-box',
    class extends LitElement {
      render = () => html`<details id="around-slot"><slot></slot></details>`;
    },
  );
  const template = html`<details id="outer">
    <summary id="label">more</summary>
    <div id="far" hidden="until-found">
      <folding-box>
        <div id="near" hidden="until-found"><p id="why">because</p></div>
      </folding-box>
    </div>
    <details id="other"><summary id="other-label">other</summary></details>
  </details>`;

  async function start(options = {}) {
    const app = await startApp(routesOf(template), options);
    const heard: string[] = [];
    find('outer').addEventListener('beforematch', ({ target }) =>
      heard.push(`${target.id} ${target.hidden}`),
    );
    return { ...app, heard };
  }

  for (const options of [{}, { scroll: false }, { focus: false }]) {
    it(`is revealed once, from the inside out, with ${JSON.stringify(options)}`, async () => {
      const { router, heard } = await start(options);
      await router.navigate('#why');
      expect(heard).to.eql(['near until-found', 'far until-found']);
      expect(['around-slot', 'outer', 'other'].map((id) => find(id).open)).to.eql([true, true, false]);
      expect([find('near').hidden, find('far').hidden]).to.eql([false, false]);
      expect([topOf('why') === 0, hasFocus('why')]).to.eql([!('scroll' in options), !('focus' in options)]);
    });
  }

  it('leaves closed the details that it is, or is the summary of', async () => {
    const { router } = await start();
    await router.navigate('#outer');
    await router.navigate('#label');
    expect(find('outer').open).to.equal(false);
    await router.navigate('#other-label');
    expect([find('outer').open, find('other').open]).to.eql([true, false]);
  });

  it('is left to a beforematch listener that changes the attribute', async () => {
    const { router, heard } = await start();
    find('near').addEventListener('beforematch', () => (find('near').hidden = true));
    await router.navigate('#why');
    expect([heard, find('near').hidden, find('outer').open]).to.eql([['near true'], true, false]);
  });
});

describe('hashchange', () => {
  const routes = routesOf(
    html`<a id="link" href="#part">go</a>
      <p id="part">part</p>`,
  );

  function listen() {
    const heard: string[] = [];
    const note = ({ oldURL, newURL }) => heard.push(`${oldURL} ${newURL}`.replaceAll(location.origin, ''));
    addEventListener('hashchange', note);
    onTeardown(() => removeEventListener('hashchange', note));
    return heard;
  }

  for (const options of [{}, { scroll: false, focus: false }]) {
    it(`fires once for each change of the hash, whoever makes it, with ${JSON.stringify(options)}`, async () => {
      const { router, traverse } = await startInBrowser(routes, { at: '/a', ...options });
      const heard = listen();
      const byBrowser = (action) => Promise.all([nextEvent('hashchange'), traverse(action)]);
      for (let clicks = 0; clicks < 2; clicks++) {
        await real.clickOn(find('link'));
        await router.settled();
      }
      await router.navigate('#b', { replace: true });
      await byBrowser(() => (location.hash = 'c'));
      await byBrowser(() => history.back());
      await router.navigate('/a');
      expect(heard).to.eql(['/a /a#part', '/a#part /a#b', '/a#b /a#c', '/a#c /a#b', '/a#b /a']);
    });
  }

  it('does not fire at the start, for another path or query, for a refusal or for a reload', async () => {
    const heard = listen();
    const canActivate = ({ hash }) => hash !== '#no';
    const { router } = await startInBrowser(routes, { at: '/#start', canActivate });
    for (const url of ['/a#x', '?q=1#y', '#no']) await router.navigate(url);
    await router.reload();
    await (await startApp(routes)).router.navigate('#in-memory');
    expect(heard).to.eql([]);
  });

  it('fires for every change of the address on hash history', async () => {
    const { router } = await startInBrowser(routes, { history: 'hash', at: '/index.html' });
    const heard = listen();
    await router.navigate('/a');
    await router.navigate('#part');
    expect(heard).to.eql(['/index.html /index.html#/a', '/index.html#/a /index.html#/a#part']);
  });
});

describe('a fragment directive', () => {
  it('stays in an href, and out of the address and the location', async () => {
    const { router } = await startInBrowser(routesOf(''), { scroll: false, focus: false });
    expect(router.href('/a#:~:text=tea')).to.equal('/a#:~:text=tea');
    await router.navigate('/a#part:~:text=tea');
    expect([address(), router.current.url, router.current.hash]).to.eql(['/a#part', '/a#part', '#part']);
    await router.navigate('/?q=:~:#:~:text=tea');
    expect([address(), router.current.hash]).to.eql(['/?q=:~:', '']);
  });
});
