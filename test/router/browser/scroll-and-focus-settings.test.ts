import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { memoryHistory, routeLink } from 'scopeway';
import { createRouter, withFocus, withScroll } from 'scopeway/core';
import { deepQueryAll, onTeardown, show, startApp } from '../../support/app.js';
import { deferred } from '../../support/async.js';
import { real } from '../../support/real.js';
import { holdTimers, inHead, replace } from './support.js';

const space = html`<div style="height: 4000px"></div>`;
const find = (id: string) => deepQueryAll(document.body, `#${id}`)[0];
const hasFocus = (element) => element.getRootNode().activeElement === element;
const layout = html`<button id="menu"></button><route-outlet></route-outlet>`;

class Tall extends LitElement {
  render = () =>
    html`<input id="field" />${space}
      <p id="end">end</p>`;
}
const tall = (path: string, rest = {}) => ({ path, component: Tall, ...rest });
const routes = [tall(''), tall('a'), tall('b')];

/** What a navigation moves, starting far down the page with the focus in the layout. */
async function movedBy(navigate: () => unknown) {
  find('menu').focus();
  scrollTo(0, 700);
  await navigate();
  return [Math.round(scrollY) !== 700 && 'scroll', !hasFocus(find('menu')) && 'focus'].filter(Boolean);
}

beforeEach(() => {
  inHead('style', { textContent: '* { overflow-anchor: none }' });
  scrollTo(0, 0);
});

describe('scroll and focus settings', () => {
  it('are taken from the innermost route that has one', async () => {
    const children = [tall('x'), tall('y', { scroll: true }), tall('z', { focus: true })];
    const { router } = await startApp([...routes, { path: 'm', scroll: false, focus: false, children }], {
      layout,
    });
    const moved: unknown[] = [];
    for (const url of ['/m/x#end', '/m/y', '/m/z', '/a'])
      moved.push(await movedBy(() => router.navigate(url)));
    expect(moved).to.eql([[], ['scroll'], ['focus'], ['scroll', 'focus']]);
  });

  it("are overruled by the navigation's, for that navigation only", async () => {
    const { router } = await startApp([...routes, tall('still', { scroll: false })], { layout });
    expect(await movedBy(() => router.navigate('/a', { scroll: false }))).to.eql(['focus']);
    expect(await movedBy(() => (router.push('/b', { focus: false }), router.settled()))).to.eql(['scroll']);
    expect(await movedBy(() => router.updateQuery({ q: 1 }, { scroll: false, focus: false }))).to.eql([]);
    expect(await movedBy(() => router.navigate('/still', { scroll: true }))).to.eql(['scroll', 'focus']);
    expect(await movedBy(() => router.navigate('/a'))).to.eql(['scroll', 'focus']);
  });

  it('move for a new query only if the navigation itself says true, and Back undoes it', async () => {
    const { router } = await startApp([...routes, tall('on', { scroll: true, focus: true })], { layout });
    await router.navigate('/on');
    expect(await movedBy(() => router.updateQuery({ page: 2 }))).to.eql([]);
    expect(await movedBy(() => router.navigate('?page=3', { focus: true }))).to.eql(['focus']);
    expect(await movedBy(() => router.updateQuery({ page: 4 }, { scroll: true }))).to.eql(['scroll']);
    expect(scrollY).to.equal(0);
    router.back();
    await router.settled();
    expect([router.current.url, Math.round(scrollY)]).to.eql(['/on?page=3', 700]);
  });

  it("overrule the router's", async () => {
    const { router } = await startApp([...routes, tall('on', { scroll: true })], {
      layout,
      scroll: false,
      focus: false,
    });
    expect(await movedBy(() => router.navigate('/on'))).to.eql(['scroll']);
    expect(await movedBy(() => router.navigate('/a', { focus: true }))).to.eql(['focus']);
    expect(await movedBy(() => router.navigate('/b'))).to.eql([]);
  });

  it('are carried by a click on a routeLink, and through a redirect', async () => {
    const link = routeLink('/old/:id', { params: { id: 1 }, scroll: false, focus: false });
    const { router } = await startApp([...routes, { path: 'old/:id', redirectTo: '/a' }], {
      layout: html`<a id="link" style="position: fixed; top: 50px" ${link}>link</a>${layout}`,
    });
    scrollTo(0, 700);
    find('link').focus();
    await real.press('Enter');
    await router.settled();
    expect([router.current.url, Math.round(scrollY), hasFocus(find('link'))]).to.eql(['/a', 700, true]);
  });

  it('are attributes in markup', async () => {
    const shell: any = show(
      html`<route-shell .history=${memoryHistory()}>
        <route-page path="" .component=${Tall}></route-page>
        <route-module scroll="false" focus="false">
          <route-page path="a" focus .component=${Tall}></route-page>
        </route-module>
        ${layout}
      </route-shell>`,
    ).firstElementChild;
    await shell.updateComplete;
    onTeardown(() => shell.router.dispose());
    await shell.router.start();
    expect(await movedBy(() => shell.router.navigate('/a'))).to.eql(['focus']);
  });

  it('have to be true or false on a route', async () => {
    const error = await startApp([tall('', { scroll: 'no' })]).catch((thrown) => thrown);
    expect(error.code).to.equal('invalid-route');
    expect(error.message).to.contain('true or false');
  });

  it("stop the search for the last page's target", async () => {
    const tick = holdTimers(50);
    const { router } = await startApp([...routes, { path: 'bare', render: () => space }], { layout });
    await router.navigate('/bare#end');
    expect(await movedBy(() => router.navigate('/a', { scroll: false }).then(tick))).to.eql(['focus']);
  });
});

describe('withScroll and withFocus', () => {
  async function start(features: any[]) {
    const router: any = createRouter({ routes, features, history: memoryHistory(), onError() {} });
    show(html`<route-shell .router=${router}>${layout}</route-shell>`);
    onTeardown(() => router.dispose());
    await router.start();
    return router;
  }

  for (const features of [[withScroll], [withFocus], [withScroll, withFocus], [withFocus, withScroll]]) {
    const names = features.map((make) => make().name.slice(4).toLowerCase());
    it(`work as [${names}]`, async () => {
      const router = await start(features.map((make) => make()));
      for (const url of ['/a', '#end'])
        expect(await movedBy(() => router.navigate(url))).to.have.members(names);
    });
  }

  it('are named by an option that needs them', async () => {
    const { error } = await (await start([withScroll()])).navigate('/a', { focus: false });
    expect([error.code, error.message.includes('withFocus')]).to.eql(['missing-feature', true]);
  });

  it('search the document once for a new page', async () => {
    const router = await start([withFocus(), withScroll()]);
    let walks = 0;
    replace(document, 'createTreeWalker', (root, what) => {
      if (root === document.documentElement) walks++;
      return Document.prototype.createTreeWalker.call(document, root, what);
    });
    await router.navigate('/a');
    expect(walks).to.equal(1);
  });

  it('restore a marked scroller in a shadow root that was attached later', async () => {
    const { router } = await startApp(routes, {
      layout: html`<div id="host"></div>
        ${layout}`,
    });
    await router.navigate('/a');
    find('host').attachShadow({ mode: 'open' }).innerHTML =
      '<div id="late" data-scroll-key="late" style="height: 50px; overflow: auto"><p style="height: 900px"></p></div>';
    find('late').scrollTop = 300;
    await router.navigate('/b');
    find('late').scrollTop = 10;
    router.back();
    await router.settled();
    expect(find('late').scrollTop).to.equal(300);
  });
});

describe('a reload', () => {
  it('leaves scroll and focus to a user who scrolls and types meanwhile', async () => {
    let answer = deferred();
    answer.resolve();
    const { router } = await startApp([tall('', { resolve: { value: () => answer.promise } })], {
      at: '/#end',
    });
    // Scrolling that goes on between the commit and the render.
    router.observe({ beforeCommit: () => scrollTo(0, 900) });
    answer = deferred();
    const reloading = router.reload();
    await real.clickOn(find('field'));
    await real.type('te');
    answer.resolve();
    await reloading;
    expect([Math.round(scrollY), hasFocus(find('field'))]).to.eql([900, true]);
    await real.type('a');
    expect(find('field').value).to.equal('tea');
  });

  it('keeps the scroll and a focus that outlives it when it is fresh, and announces nothing', async () => {
    const { router } = await startApp([tall('', { title: 'Home' })], { at: '/#end', layout });
    const old = find('field');
    expect(await movedBy(() => router.reload({ fresh: true }))).to.eql([]);
    expect([old.isConnected, document.querySelector('[aria-live]')!.textContent]).to.eql([false, '']);
  });

  it('gives the new page the focus that the old one had when it is fresh, and no other', async () => {
    const { router } = await startApp(routes);
    await router.reload({ fresh: true });
    expect(hasFocus(document.body)).to.equal(true);
    find('field').focus();
    await router.reload({ fresh: true });
    expect(hasFocus(router.entered.at(-1).element)).to.equal(true);
  });

  it('puts both back when it takes away the error view of an earlier one', async () => {
    let fails = false;
    const value = () => fails && Promise.reject(new Error('offline'));
    const { router } = await startApp([tall('', { resolve: { value }, error: () => 'Sorry' })]);
    find('field').focus();
    scrollTo(0, 700);
    fails = true;
    await router.reload();
    await router.settled();
    expect(scrollY).to.equal(0);
    fails = false;
    await router.reload();
    expect([Math.round(scrollY), hasFocus(find('field'))]).to.eql([700, true]);
  });
});

describe('the error view of a page whose first render threw', () => {
  const broken = () => {
    throw new Error('boom');
  };
  const Broken = class extends LitElement {
    render = broken;
  };
  const error = () => html`<button id="retry" autofocus></button>${space}`;

  for (const [name, rest] of Object.entries({ page: {}, module: { children: [tall('')] } })) {
    it(`gets the top and the focus in place of a ${name}`, async () => {
      // Lit leaves the rejection of a first update to the window as well.
      const ignore = (event: Event) => (event.preventDefault(), event.stopImmediatePropagation());
      addEventListener('unhandledrejection', ignore, true);
      onTeardown(() => removeEventListener('unhandledrejection', ignore, true));
      const { router } = await startApp([...routes, { path: 'x', component: Broken, error, ...rest }], {
        layout,
      });
      expect(await movedBy(() => router.navigate('/x'))).to.eql(['scroll', 'focus']);
      expect(hasFocus(find('retry'))).to.equal(true);
    });
  }
});
