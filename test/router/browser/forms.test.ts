import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { routeForms } from 'scopeway';
import { deepQueryAll, onTeardown, page, show } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';
import { real } from '../../support/real.js';
import { address, inHead, startInBrowser } from './support.js';

const routes = [page('', 'home'), page('search', 'search'), page('other', 'other')];

async function start(options = {}, extra: any[] = []) {
  const app = await startInBrowser([...routes, ...extra], options);
  const stop = routeForms(app.router);
  const outcome = async () => {
    await flush();
    await app.router.settled();
    return address();
  };
  return { ...app, stop, outcome };
}

function formIn(where: 'document' | 'open' | 'closed', markup: string) {
  const host = show(html`<div></div>`).firstElementChild!;
  const root = where === 'document' ? host : host.attachShadow({ mode: where });
  root.innerHTML = markup;
  return { root, form: root.querySelector('form')!, button: root.querySelector('button')! };
}

/** Whether the router takes a submission. The browser never gets to carry it out. */
function isRouted(router, { form, button }, submit = () => form.requestSubmit(button)): boolean {
  // Added while the event is on its way, this listener comes after the router has decided.
  const last = form.getRootNode() === document ? window : form.getRootNode();
  form.addEventListener('submit', () =>
    last.addEventListener('submit', (event) => event.preventDefault(), { once: true }),
  );
  submit();
  return !!router.navigation.value;
}

const SEARCH =
  '<form action="/search?old=1#top"><input name="q" value="a b&c"><button name="by" value="date">go</button></form>';

describe('routeForms', () => {
  for (const where of ['document', 'open'] as const) {
    const ways = {
      'a click': ({ button }) => real.clickOn(button),
      Enter: ({ form }) => (form.q.focus(), real.press('Enter')),
      requestSubmit: ({ form, button }) => form.requestSubmit(button),
    };
    for (const [way, submit] of Object.entries(ways)) {
      it(`routes a form on ${way}, in ${where === 'open' ? 'a shadow root' : 'the document'}`, async () => {
        const { outcome, text, back } = await start();
        await submit(formIn(where, SEARCH));
        expect([await outcome(), text()]).to.eql(['/search?q=a+b%26c&by=date#top', 'search']);
        await back();
        expect(text()).to.equal('home');
      });
    }
  }

  it('encodes fields as a browser does, whatever they are called, and stays on the page without an action', async () => {
    const { outcome } = await start({ at: '/search?old=1' });
    inHead('base', { href: '/elsewhere/' });
    const { form } = formIn(
      'closed',
      `<form><input name="action" value="é"><input name="method" value="post"><textarea name="t">a\nb</textarea>
       <input type="file" name="f"><input name="off" disabled><button name="unused">go</button></form>`,
    );
    form.addEventListener('formdata', ({ formData }) => formData.append('added', '1'));
    form.requestSubmit();
    expect(await outcome()).to.equal('/search?action=%C3%A9&method=post&t=a%0D%0Ab&f=&added=1');
  });

  it("lets the submitter's formaction, formmethod and formtarget decide", async () => {
    const { outcome } = await start();
    const markup = `<form action="/search" method="post" target="_blank">
      <button formaction="/other" formmethod="GET" formtarget="_self">go</button></form>`;
    await real.clickOn(formIn('open', markup).button);
    expect(await outcome()).to.equal('/other');
  });

  for (const [attributes, own] of [
    ['action="/search" method="POST"', ''],
    ['action="/search" method="dialog"', ''],
    ['action="/search" target="frame"', ''],
    ['action="/search" rel="external"', ''],
    ['action="/unknown"', ''],
    ['action="/search"', 'formmethod="post"'],
    ['action="/search"', 'formtarget="_blank"'],
    ['action="/search"', 'formaction="/unknown"'],
  ]) {
    it(`leaves <form ${attributes}> with <button ${own}> to the browser`, async () => {
      const { router } = await start();
      expect(
        isRouted(router, formIn('open', `<form ${attributes}><button ${own}></button></form>`)),
      ).to.equal(false);
    });
  }

  for (const stop of ['stopPropagation', 'stopImmediatePropagation']) {
    it(`routes after ${stop}, and not once a handler has prevented it`, async () => {
      const { outcome } = await start();
      const { form, button } = formIn('open', SEARCH);
      let prevents = true;
      form.addEventListener('submit', (event) => (event[stop](), prevents && event.preventDefault()));
      await real.clickOn(button);
      form.requestSubmit();
      expect(await outcome()).to.equal('/');
      prevents = false;
      await real.clickOn(button);
      expect(await outcome()).to.contain('/search');
    });
  }

  it('can be prevented from the window, and ignores a submit event that a script has made', async () => {
    const { outcome, router } = await start();
    const { form, button } = formIn('document', SEARCH);
    const fake = () => form.dispatchEvent(new SubmitEvent('submit', { bubbles: true, cancelable: true }));
    expect(isRouted(router, { form, button }, fake)).to.equal(false);
    const prevent = (event) => event.preventDefault();
    addEventListener('submit', prevent);
    onTeardown(() => removeEventListener('submit', prevent));
    form.requestSubmit();
    expect(await outcome()).to.equal('/');
  });

  for (const [options, action, expected] of [
    [{ base: '/app', at: '/app' }, '/app/search', '/app/search?q=1'],
    [{ history: 'hash' }, '#/search', '/#/search?q=1'],
    [{ history: 'hash' }, '/search', '/#/search?q=1'],
    [{ history: 'hash', at: '/#/other?old=1' }, '', '/#/other?q=1'],
  ] as const) {
    it(`takes action="${action}" to ${expected}`, async () => {
      const { outcome } = await start(options);
      formIn('open', `<form action="${action}"><input name="q" value="1"></form>`).form.requestSubmit();
      expect(await outcome()).to.equal(expected);
    });
  }

  it('gives a form inside a navigator to the navigator', async () => {
    const pane = { path: 'pane', render: () => html`<form><button name="n" value="1">go</button></form>` };
    const { container, outcome } = await start(
      { layout: html`<route-outlet initial-route="/pane"></route-outlet>` },
      [pane],
    );
    const navigator = container.querySelector('route-outlet')!.router!;
    await navigator.settled();
    await real.clickOn(deepQueryAll(container, 'button')[0]);
    await navigator.settled();
    expect([await outcome(), navigator.current.url]).to.eql(['/', '/pane?n=1']);
  });

  for (const how of ['stop', 'dispose']) {
    it(`ends with ${how}, and leaves requestSubmit as it was`, async () => {
      const original = Reflect.get(HTMLFormElement.prototype, 'requestSubmit');
      const { router, stop } = await start();
      expect(isRouted(router, formIn('open', SEARCH))).to.equal(true);
      await router.settled();
      await (how === 'stop' ? stop() : router.dispose());
      expect(isRouted(router, formIn('document', SEARCH))).to.equal(false);
      expect(Reflect.get(HTMLFormElement.prototype, 'requestSubmit')).to.equal(original);
    });
  }

  it('refuses what is not a router', async () => {
    expect((await errorOf(() => routeForms({} as any))).code).to.equal('invalid-argument');
  });
});
