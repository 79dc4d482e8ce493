import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { logged, page, show, startApp } from '../../support/app.js';
import { click, inHead, startInBrowser } from './support.js';

const routes = [page('', 'home'), page('a', 'a'), page('items/:id', 'item')];

/** Puts markup outside the shell, and gives its element with the id `hit`, else its first. */
function markup(text: string): Element {
  const holder = show(html`<div></div>`).firstElementChild!;
  holder.innerHTML = text;
  return holder.querySelector('#hit') ?? holder.firstElementChild!;
}

describe('a click on a link', () => {
  const routed = [
    '<a href="/a">',
    '<a href=" /a ">',
    '<a href="a">',
    '<a href="/a" target="_SELF" rel="noopener externally">',
    `<a href="${location.origin}/a">`,
    '<a href="/a"><b><i id="hit">',
    '<map><area id="hit" href="/a">',
    '<svg><a href="/a"><circle id="hit">',
    '<svg><a xlink:href="/a"><circle id="hit">',
  ];
  for (const text of routed) {
    it(`is routed for ${text.replace(location.origin, 'ORIGIN')}`, async () => {
      const { router, where } = await startInBrowser(routes);
      expect(click(markup(text))).to.equal(true);
      expect(router.navigation.value.trigger).to.equal('link');
      await router.settled();
      expect(where()).to.eql(['/a', 'a']);
    });
  }

  it('is routed from nested shadow roots, and through a slot', async () => {
    const { router, where } = await startInBrowser(routes);
    const outer = markup('<div></div>').attachShadow({ mode: 'open' });
    outer.innerHTML = '<div><b>slotted</b></div>';
    outer.firstElementChild!.attachShadow({ mode: 'open' }).innerHTML = '<a href="/a"><slot></slot></a>';
    click(outer.querySelector('b')!);
    await router.settled();
    expect(where()).to.eql(['/a', 'a']);
  });

  const left = [
    '<a href="/a" target="_blank">',
    '<a href="/a" target="frame">',
    '<a href="/a" download>',
    '<a href="/a" rel="noopener EXTERNAL">',
    '<svg><a id="hit" href="/a" target="_blank">',
    '<a href="https://host.invalid/a">',
    '<a href="//host.invalid/a">',
    '<a href="/\\host.invalid/a">',
    '<a href="mailto:a@host.invalid">',
    '<a href="javascript:void 0">',
    '<a href="http://[">',
    '<a href="/report.pdf">',
    '<a>',
    '<p contenteditable><a id="hit" href="/a">',
  ];
  for (const mode of ['browser', 'hash']) {
    for (const text of left) {
      it(`is left to the browser for ${text} on ${mode} history`, async () => {
        const { router, errors } = await startInBrowser(routes, { history: mode });
        expect([click(markup(text)), router.navigation.value, errors]).to.eql([false, undefined, []]);
      });
    }
  }

  it('is left to the browser with a modifier key or another button', async () => {
    await startInBrowser(routes);
    const link = markup('<a href="/a">');
    const others = [
      { ctrlKey: true },
      { metaKey: true },
      { shiftKey: true },
      { altKey: true },
      { button: 1 },
    ];
    expect(others.filter((init) => click(link, init))).to.eql([]);
    expect(click(link)).to.equal(true);
  });

  it('is left to the browser under <base target>', async () => {
    await startInBrowser(routes);
    inHead('base', { target: '_blank' });
    expect(click(markup('<a href="/a">'))).to.equal(false);
    expect(click(markup('<a href="/a" target="_self">'))).to.equal(true);
  });

  it('does nothing once the app has prevented it', async () => {
    const { router } = await startInBrowser(routes);
    click(show(html`<a href="/a" @click=${(event) => event.preventDefault()}></a>`).querySelector('a')!);
    expect(router.navigation.value).to.equal(undefined);
  });

  it('is left to the browser once the router is disposed', async () => {
    const { router } = await startInBrowser(routes);
    await router.dispose();
    expect(click(markup('<a href="/a">'))).to.equal(false);
  });

  it('adds no entry for the URL that is on show', async () => {
    const { router, where, back } = await startInBrowser(routes);
    for (let count = 0; count < 2; count++) {
      click(markup('<a href="/a">'));
      await router.settled();
    }
    await back();
    expect(where()).to.eql(['/', 'home']);
  });

  it('enters nothing again for an in-page link', async () => {
    const log: string[] = [];
    const { router, where } = await startInBrowser([logged(log, 'a', 'a')], { at: '/a?q=1' });
    log.length = 0;
    click(markup('<a href="#end">'));
    await router.settled();
    expect([where(), log]).to.eql([['/a?q=1#end', 'a'], []]);
  });

  it('takes #/path, /path, relative and in-page links on hash history', async () => {
    const { router, where } = await startInBrowser(routes, { history: 'hash' });
    for (const [href, expected] of [
      ['#/a', '/a'],
      ['/items/1', '/items/1'],
      ['2', '/items/2'],
      ['#end', '/items/2#end'],
      ['/?q=1', '/?q=1'],
    ]) {
      click(markup(`<a href="${href}">`));
      await router.settled();
      expect(where()[0], href).to.equal(`/#${expected}`);
    }
  });

  it('is routed on memory history only inside the shell', async () => {
    const layout = html`<a href="/a"></a><route-outlet></route-outlet>`;
    const { router, container, text } = await startApp(routes, { layout });
    expect([click(markup('<a href="/a">')), click(container.querySelector('a')!)]).to.eql([false, true]);
    await router.settled();
    expect(text()).to.equal('a');
  });

  it('goes to the nearest router that has a route for it', async () => {
    const layout = html`<route-shell .routes=${[page('', 'start'), page('step', 'step')]}>
        <a href="/step"></a><a href="/a"></a><route-outlet></route-outlet>
      </route-shell>
      <route-outlet></route-outlet>`;
    const { router, container, where } = await startInBrowser(routes, { layout });
    const [inner, outer] = container.querySelectorAll('a');
    click(inner);
    await container.querySelector<any>('route-shell route-shell').router.settled();
    expect(where()).to.eql(['/', 'step home']);
    click(outer);
    await router.settled();
    expect(where()).to.eql(['/a', 'step a']);
  });
});
