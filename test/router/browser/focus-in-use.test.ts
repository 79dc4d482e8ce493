import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, page, show, startApp } from '../../support/app.js';
import { real } from '../../support/real.js';

const find = (id: string) => deepQueryAll(document.body, `#${id}`)[0];
const hasFocus = (element) => element.getRootNode().activeElement === element;
const routes = [page('', 'home'), page(':name', 'page', { title: ({ params }) => params.name })];

/** An app with controls in its header. They get a function that goes to another page each time. */
async function startWith(header: (next: () => void) => unknown, table: any[] = routes) {
  let count = 0;
  const next = () => void router.navigate(`/p${++count}`);
  const { router } = await startApp(table, { layout: html`${header(next)}<route-outlet></route-outlet>` });
  const pageHasFocus = () => hasFocus(router.entered.findLast(({ status }) => status === 'active').element);
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await real.press(key);
      await router.settled();
    }
  };
  return { router, press, pageHasFocus };
}

describe('focus on a control that outlives the navigation', () => {
  const controls: Record<string, [(next: () => void) => unknown, string]> = {
    'a text field': [(next) => html`<input id="it" @input=${next} />`, 'a'],
    'a text area': [(next) => html`<textarea id="it" @input=${next}></textarea>`, 'Enter'],
    'editable content': [(next) => html`<div id="it" contenteditable @input=${next}>x</div>`, 'a'],
    'a select': [
      (next) =>
        html`<select id="it" @change=${next}>
          ${[1, 2, 3].map((n) => html`<option>${n}</option>`)}
        </select>`,
      'ArrowDown',
    ],
    'a slider': [(next) => html`<input id="it" type="range" @change=${next} />`, 'ArrowRight'],
    'a checkbox': [(next) => html`<input id="it" type="checkbox" @change=${next} />`, ' '],
    'a tab': [(next) => html`<button id="it" role="tab" @click=${next}>tab</button>`, 'Enter'],
  };
  for (const [name, [header, key]] of Object.entries(controls)) {
    it(`stays in ${name}, and the page is still announced`, async () => {
      const { router, press } = await startWith(header);
      find('it').focus();
      await press(key, key);
      const announced = document.querySelector('[aria-live]')!.textContent;
      expect([router.current.path, hasFocus(find('it')), announced]).to.eql(['/p2', true, 'p2']);
    });
  }

  it('stays in a field inside a shadow root, during a composition', async () => {
    class Search extends LitElement {
      render = () => html`<input id="it" />`;
    }
    customElements.define('search-box', Search);
    const { router } = await startWith((next) => html`<search-box @input=${next}></search-box>`);
    await real.clickOn(find('it'));
    // The drivers have no input method. This is the event that one sends, with no key before it.
    find('it').dispatchEvent(new InputEvent('input', { isComposing: true, bubbles: true, composed: true }));
    await router.settled();
    expect([router.current.path, hasFocus(find('it'))]).to.eql(['/p1', true]);
  });

  it('follows the arrow keys through radio buttons', async () => {
    const { router, press } = await startWith((next) =>
      [0, 1, 2].map((n) => html`<input id="r${n}" type="radio" name="r" @change=${next} />`),
    );
    find('r0').focus();
    await press('ArrowDown', 'ArrowDown');
    expect([router.current.path, hasFocus(find('r2'))]).to.eql(['/p2', true]);
  });

  it('follows the arrow keys through a tab list of links, until Enter', async () => {
    const step = ({ key, target }) => {
      if (key !== 'ArrowRight') return;
      target.nextElementSibling.focus();
      target.nextElementSibling.click();
    };
    const tabs = [0, 1, 2].map((n) => html`<a id="t${n}" role="tab" href="/t${n}">tab</a>`);
    const { router, press, pageHasFocus } = await startWith(
      () => html`<div role="tablist" @keydown=${step}>${tabs}</div>`,
    );
    find('t0').focus();
    await press('ArrowRight', 'ArrowRight');
    expect([router.current.path, hasFocus(find('t2'))]).to.eql(['/t2', true]);
    find('t0').focus();
    await press('Enter');
    expect([router.current.path, pageHasFocus()]).to.eql(['/t0', true]);
  });

  it('moves on from a link or a button that is clicked or entered after typing', async () => {
    const { router, press, pageHasFocus } = await startWith(
      (next) =>
        html`<input id="it" /><a id="link" href="/to">link</a><button id="go" @click=${next}>go</button>`,
    );
    const ways = ['link', 'go'].flatMap((id) => [
      () => real.clickOn(find(id)),
      () => (find(id).focus(), real.press('Enter')),
    ]);
    for (const way of [...ways, () => find('link').click()]) {
      await router.navigate('/');
      find('it').focus();
      await press('a');
      await way();
      await router.settled();
      expect([router.current.path === '/', pageHasFocus()]).to.eql([false, true]);
    }
  });

  it('moves on from a field that nobody is typing in', async () => {
    const { router, press, pageHasFocus } = await startWith(() => html`<input id="it" /><input />`);
    find('it').focus();
    await press('a', 'Tab');
    await router.navigate('/to');
    expect(pageHasFocus()).to.equal(true);
  });

  it('moves on for Back, unless typing has caused it', async () => {
    const { router, press, pageHasFocus } = await startWith(
      (next) => html`<input id="it" @input=${({ data }) => (data ? next() : router.back())} />`,
    );
    find('it').focus();
    await press('a', 'b', 'Backspace');
    expect([router.current.path, hasFocus(find('it'))]).to.eql(['/p1', true]);
    router.back();
    await router.settled();
    expect([router.current.path, pageHasFocus()]).to.eql(['/', true]);
  });

  it('stays in a field outside the shell', async () => {
    const field = show(html`<input @input=${() => router.navigate(`/${field.value}`)} />`).querySelector(
      'input',
    )!;
    const { router, press } = await startWith(() => '');
    field.focus();
    await press('t', 'e', 'a');
    expect([router.current.path, hasFocus(field)]).to.eql(['/tea', true]);
  });

  it('moves on from a field whose page is parked by its typing', async () => {
    const render = () => html`<input id="it" @input=${() => router.navigate('/to')} />`;
    const { router, press, pageHasFocus } = await startWith(
      () => '',
      [{ path: '', keepAlive: true, render }, routes[1]],
    );
    find('it').focus();
    await press('a');
    expect([router.current.path, pageHasFocus()]).to.eql(['/to', true]);
  });
});
