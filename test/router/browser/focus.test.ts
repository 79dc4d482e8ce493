import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { deepQueryAll, onTeardown, page, startApp } from '../../support/app.js';
import { deferred } from '../../support/async.js';
import { click, startInBrowser } from './support.js';

class Form extends LitElement {
  render() {
    return html`<input id="field" />
      <h2 id="part">Part</h2>`;
  }
}

const routes = [{ path: '', component: Form }, page('a', 'a', { title: 'Page A' }), page('b', 'b')];
const layout = html`<button id="menu"></button><a id="skip" href="#part"></a><route-outlet></route-outlet>`;

const find = (id: string) => deepQueryAll(document.body, `#${id}`)[0];
const pageOf = (router) => router.entered.findLast(({ status }) => status === 'active').element;
const announced = () => [...document.querySelectorAll('[aria-live]')].map((region) => region.textContent);
function focused() {
  let element = document.activeElement!;
  while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}
// Not `equal`: a failure would try to print two whole elements.
const expectFocusOn = (element) => expect(focused() === element, `on ${focused().outerHTML}`).to.equal(true);

beforeEach(() => {
  const { title } = document;
  document.title = 'The app';
  onTeardown(() => (document.title = title));
});

describe('focus', () => {
  it('stays on the first page, and nothing is announced', async () => {
    await startApp(routes, { at: '/a' });
    expectFocusOn(document.body);
    expect(announced()).to.eql(['']);
  });

  it('moves to a new page, whose title is announced, and leaves no tabindex behind', async () => {
    const { router } = await startApp(routes, { layout });
    find('menu').focus();
    await router.navigate('/a');
    expectFocusOn(pageOf(router));
    expect(announced()).to.eql(['Page A']);
    find('menu').focus();
    expect(pageOf(router).hasAttribute('tabindex')).to.equal(false);
    await router.navigate('/b');
    expect(announced()).to.eql(['The app']);
  });

  it('moves to the page, not to its module', async () => {
    const { router } = await startApp([...routes, page('m', 'm', { children: [page('x', 'x')] })]);
    await router.navigate('/m/x');
    expect(focused().textContent.trim()).to.equal('x');
  });

  it('stays when only the query changes', async () => {
    const { router } = await startApp(routes, { layout });
    find('field').focus();
    await router.navigate('?q=1');
    expectFocusOn(find('field'));
    expect(announced()).to.eql(['']);
  });

  it('stays where the page has put it', async () => {
    class Search extends Form {
      firstUpdated() {
        find('field').focus();
      }
    }
    const { router } = await startApp([...routes, { path: 's', component: Search, title: 'Search' }], {
      layout,
    });
    find('menu').focus();
    await router.navigate('/s');
    expectFocusOn(find('field'));
    expect(announced()).to.eql(['Search']);
  });

  it('prefers an element marked autofocus', async () => {
    const render = () =>
      html`<input />
        <h1 id="heading" autofocus>Title</h1>`;
    const { router } = await startApp([...routes, { path: 'h', render }]);
    await router.navigate('/h');
    expectFocusOn(find('heading'));
  });

  it('goes to the outlet of a page that has no box', async () => {
    class Boxless extends Form {
      firstUpdated() {
        this.style.display = 'contents';
      }
    }
    const { router } = await startApp([...routes, { path: 'c', component: Boxless }]);
    await router.navigate('/c');
    // Newer browsers can focus such an element itself.
    expect([pageOf(router), pageOf(router).parentElement].includes(focused())).to.equal(true);
  });

  it('follows a skip link into a shadow root', async () => {
    const { router } = await startInBrowser(routes, { layout });
    find('skip').focus();
    click(find('skip'));
    await router.settled();
    expectFocusOn(find('part'));
  });

  for (const id of ['field', 'menu']) {
    it(`returns to the ${id} when a covered page is revealed, by pop or by Back`, async () => {
      const { router, back } = await startInBrowser(routes, { layout });
      for (const reveal of [() => router.pop(), back]) {
        find(id).focus();
        router.push('/a');
        await router.settled();
        expectFocusOn(pageOf(router));
        await reveal();
        expectFocusOn(find(id));
      }
    });
  }

  it('goes to the revealed page if what had the focus is gone', async () => {
    const { router } = await startApp(routes);
    find('field').focus();
    router.push('/a');
    await router.settled();
    find('field').disabled = true;
    await router.pop();
    expectFocusOn(pageOf(router));
  });

  it('goes to a resumed tab, not to the link by which it was left', async () => {
    const { router } = await startApp([page('', 'tab', { keepAlive: true }), page('a', 'a')], { layout });
    find('menu').focus();
    await router.navigate('/a');
    await router.navigate('/');
    expectFocusOn(pageOf(router));
  });

  it('returns to a page that a pending view hid in vain', async () => {
    const [shown, answer] = [deferred(), deferred<boolean>()];
    const slow = page('slow', 'slow', { canActivate: () => answer.promise, pending: () => shown.resolve() });
    const { router } = await startApp([...routes, slow], { pendingDelay: 0, pendingMinimum: 0 });
    find('field').focus();
    router.navigate('/slow');
    await shown.promise;
    find('field').blur();
    answer.resolve(false);
    await router.settled();
    expectFocusOn(find('field'));
  });

  it('is left alone when it is off, and the live region goes with the router', async () => {
    await (await startApp(routes)).router.dispose();
    const { router } = await startApp(routes, { layout, focus: false });
    find('menu').focus();
    await router.navigate('/a');
    expectFocusOn(find('menu'));
    expect(announced()).to.eql([]);
  });
});

describe('the title', () => {
  it("is the innermost route's, else the document's own", async () => {
    const children = [page('', 'list'), page(':id', 'item', { title: ({ params }) => `Item ${params.id}` })];
    const { router, back } = await startInBrowser([...routes, page('shop', '', { title: 'Shop', children })]);
    const titles = [document.title];
    for (const url of ['/shop', '/shop/1', '/b']) {
      await router.navigate(url);
      titles.push(document.title);
    }
    await back();
    expect([...titles, document.title]).to.eql(['The app', 'Shop', 'Item 1', 'The app', 'Item 1']);
  });

  it('follows the query, and is only ever text', async () => {
    const { router } = await startApp([
      ...routes,
      page('find', '', { title: ({ query }) => query.get('q') }),
    ]);
    await router.navigate('/find', { query: { q: '<b>bold</b>' } });
    expect([document.title, announced()]).to.eql(['<b>bold</b>', ['<b>bold</b>']]);
    await router.navigate('?q=next');
    expect(document.title).to.equal('next');
  });

  it('stays as a page has set it', async () => {
    class Own extends Form {
      firstUpdated() {
        document.title = 'My own';
      }
    }
    const { router } = await startApp([...routes, { path: 'own', component: Own }], { at: '/a' });
    document.title = '(3) Page A';
    await router.navigate('?q=1');
    expect(document.title).to.equal('(3) Page A');
    await router.navigate('/own');
    expect([document.title, announced()]).to.eql(['My own', ['My own']]);
  });

  it('is left alone by a navigator inside a page, which still announces its own', async () => {
    const render = () => html`<route-outlet id="inner" initial-route="/b"></route-outlet>`;
    await startApp([...routes, { path: 'host', title: 'Host', render }], { at: '/host' });
    await find('inner').router.settled();
    await find('inner').router.navigate('/a');
    expect([document.title, announced()]).to.eql(['Host', ['', 'Page A']]);
  });
});

describe('unsaved work', () => {
  const asks = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));

  it('has the browser ask while a route that is active or parked has some', async () => {
    const hasUnsavedWork = (scope, element) =>
      scope.name === 'form' && !!element.renderRoot.firstElementChild.value;
    const form = { path: 'form', name: 'form', component: Form, keepAlive: true, hasUnsavedWork };
    const { router } = await startApp([...routes, form], { at: '/form' });
    const answers = [asks()];
    find('field').value = 'draft';
    answers.push(asks());
    await router.navigate('/a');
    answers.push(asks());
    await router.evict();
    expect([...answers, asks()]).to.eql([false, true, true, false]);
  });

  it('has the browser ask, and reports, if the check throws', async () => {
    const error = new Error('broken');
    const hasUnsavedWork = () => {
      throw error;
    };
    const { errors } = await startApp([page('', 'home', { hasUnsavedWork })]);
    expect([asks(), errors]).to.eql([true, [error]]);
  });
});
