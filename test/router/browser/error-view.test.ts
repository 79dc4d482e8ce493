import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, startApp } from '../../support/app.js';
import { flush } from '../../support/async.js';

const tall = html`<div style="height: 4000px"></div>`;
const layout = html`<button id="menu"></button><route-outlet></route-outlet>`;
const find = (id: string) => deepQueryAll(document.body, `#${id}`)[0];

/** Follows a link far down a page to a route that fails. */
async function failInto(error: unknown, meanwhile = () => {}) {
  const onInit = () => {
    meanwhile();
    throw new Error('offline');
  };
  const routes = [
    { path: '', render: () => html`${tall}<button id="link"></button>` },
    { path: 'failing', onInit, error },
  ];
  const { router } = await startApp(routes, { layout });
  find('link').focus();
  scrollTo(0, 800);
  await router.navigate('/failing#link');
  await flush();
}

describe('an error view', () => {
  it('starts at its top, and takes the focus from the page that it hides', async () => {
    await failInto(
      () =>
        html`<p id="sorry">Sorry</p>
          ${tall}`,
    );
    expect([scrollY, document.activeElement === find('sorry').parentElement]).to.eql([0, true]);
  });

  it('gives the focus to its autofocus element', async () => {
    class Sorry extends LitElement {
      render = () => html`<button id="retry" autofocus></button>`;
    }
    await failInto(Sorry);
    expect(find('retry').getRootNode().activeElement === find('retry')).to.equal(true);
  });

  it('leaves the focus where the user has put it meanwhile', async () => {
    await failInto(
      () => 'Sorry',
      () => find('menu').focus(),
    );
    expect(document.activeElement!.id).to.equal('menu');
  });
});
