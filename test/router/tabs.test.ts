import { expect } from '@open-wc/testing';
import { LitElement, css, html } from 'lit';
import { logged, page, scopeTree, startApp } from '../support/app.js';
import { deferred, flush } from '../support/async.js';

async function tabsApp(options = {}, tabA = {}) {
  const log: string[] = [];
  const a = logged(log, 'a', 'a', {
    keepAlive: true,
    children: [logged(log, '', 'list'), logged(log, ':id', 'detail')],
    ...tabA,
  });
  const tabs = [
    a,
    logged(log, 'b', 'b', { keepAlive: true }),
    logged(log, 'c/:id', 'c', { keepAlive: true }),
    logged(log, 'plain', 'plain'),
  ];
  const app = await startApp([page('/tabs', 'tabs', { children: tabs }), page('/out', 'out')], {
    at: '/tabs/a/1?x=1',
    ...options,
  });
  log.length = 0;
  const statuses = () => app.router.entered.map(({ scope, status }) => `${scope.name} ${status}`);
  return { ...app, statuses, take: (pattern = /./) => log.splice(0).filter((line) => pattern.test(line)) };
}

describe('keepAlive', () => {
  it('parks a branch without closing it or asking to leave, and resumes it after its guards', async () => {
    const { router, take, text, statuses } = await tabsApp();
    await router.navigate('/tabs/b');
    expect(take(/^(a|detail) /)).to.eql(['detail element onHide', 'a element onHide']);
    expect([text(), statuses()]).to.eql([
      'tabs b',
      ['/tabs active', 'a parked', 'detail parked', 'b active'],
    ]);
    await router.navigate('/tabs/a/1');
    expect(take()).to.eql([
      'a canActivate',
      'detail canActivate',
      'b element onHide',
      'a element onShow',
      'detail element onShow',
    ]);
    expect(text()).to.equal('tabs a detail');
  });

  it('keeps typed text, and hides and disables the page whatever its own styles say', async () => {
    class Form extends LitElement {
      static styles = css`
        :host {
          display: flex;
        }
      `;
      render = () => html`<input />`;
    }
    const { router } = await startApp([{ path: '/', component: Form, keepAlive: true }, page('/b', 'b')]);
    const form = router.entered[0].element;
    form.shadowRoot.querySelector('input').value = 'typed';
    await router.navigate('/b');
    expect([getComputedStyle(form).display, form.inert, form.isConnected]).to.eql(['none', true, true]);
    await router.navigate('/');
    expect([getComputedStyle(form).display, form.inert, form.shadowRoot.querySelector('input').value]).to.eql(
      ['flex', false, 'typed'],
    );
  });

  it("leaves a parked route's location as it was", async () => {
    const { router } = await tabsApp();
    await router.navigate('/tabs/b?y=2');
    expect(router.entered.map(({ activatedRoute }) => activatedRoute.value.url)).to.eql([
      '/tabs/b?y=2',
      '/tabs/a/1?x=1',
      '/tabs/a/1?x=1',
      '/tabs/b?y=2',
    ]);
  });

  it("resumes a tab's last URL while it is parked, and goes to the tab's root otherwise", async () => {
    const { router, text } = await tabsApp();
    expect(router.href('/tabs/a', { resume: true })).to.equal('/tabs/a');
    await router.navigate('/tabs/b', { resume: true });
    expect(router.href('/tabs/a', { resume: true })).to.equal('/tabs/a/1?x=1');
    await router.navigate('/tabs/a', { resume: true });
    expect([router.current.url, text()]).to.eql(['/tabs/a/1?x=1', 'tabs a detail']);
  });

  it('closes the parked page of a tab that is entered at another one', async () => {
    const { router, statuses } = await tabsApp();
    await router.navigate('/tabs/plain');
    await router.navigate('/tabs/a');
    expect(statuses()).to.eql(['/tabs active', 'a active', 'list active']);
  });

  it('closes parked branches with their parent, after asking them', async () => {
    const { router, take } = await tabsApp();
    await router.navigate('/tabs/b');
    take();
    await router.navigate('/out');
    expect(take(/canDeactivate|closed/)).to.eql([
      'b canDeactivate',
      'detail canDeactivate',
      'a canDeactivate',
      'b service closed',
      'detail service closed',
      'a service closed',
    ]);
    expect(scopeTree(router.scope)).to.eql(['/out']);
  });

  it('stays parked when its guard refuses the return', async () => {
    let isAllowed = true;
    const { router, statuses } = await tabsApp({}, { canActivate: () => isAllowed });
    await router.navigate('/tabs/b');
    isAllowed = false;
    expect(await router.navigate('/tabs/a/1')).to.eql({ status: 'blocked' });
    expect(statuses()).to.eql(['/tabs active', 'a parked', 'detail parked', 'b active']);
  });

  it('closes the least recently shown branch beyond maxParked', async () => {
    const { router, take, container } = await tabsApp({ maxParked: 2 });
    for (const url of ['/tabs/c/1', '/tabs/a/1', '/tabs/c/2']) await router.navigate(url);
    expect(take(/closed/)).to.eql([]);
    await router.navigate('/tabs/c/3');
    expect(take(/closed/)).to.eql(['c service closed']);
    await router.navigate('/tabs/plain');
    expect(take(/onDispose|closed/)).to.eql(
      ['detail', 'a'].flatMap((name) => [
        `${name} element onDispose`,
        `${name} onDispose`,
        `${name} service closed`,
      ]),
    );
    expect(container.querySelectorAll('[hidden]')).to.have.length(2);
  });

  it('evicts by path, or everything parked, but never what is on show', async () => {
    const { router, statuses } = await tabsApp();
    for (const url of ['/tabs/c/1', '/tabs/c/2', '/tabs/b']) await router.navigate(url);
    await router.evict('/tabs/c/1');
    expect(statuses().filter((line) => line.endsWith('parked'))).to.eql([
      'a parked',
      'detail parked',
      'c parked',
    ]);
    await router.evict();
    expect(scopeTree(router.scope)).to.eql(['/tabs', '  b']);
  });

  it('evicts and resumes by paths as navigate takes them, whatever a wildcard holds', async () => {
    const tab = (path: string) => page(path, 'tab', { keepAlive: true });
    const { router } = await startApp([page('/', 'home'), tab('/café'), tab('/files/*')], { at: '/café' });
    for (const url of ['/files/..%2Fb', '/']) await router.navigate(url);
    expect(router.href('/files?x=1', { resume: true })).to.equal('/files/..%2Fb?x=1');
    await router.evict('/café/');
    expect(scopeTree(router.scope)).to.eql(['/files/*', '/']);
  });

  it("closes what is parked below a reused route when that route's parameters change", async () => {
    const posts = page('posts', 'posts', { keepAlive: true, resolve: { owner: ({ params }) => params.id } });
    const { router } = await startApp(
      [page('/:id', 'user', { reuse: true, children: [posts, page('info', 'info')] })],
      { at: '/1/posts' },
    );
    for (const url of ['/1/info', '/2/info', '/2/posts']) await router.navigate(url);
    expect(router.current.data).to.eql({ owner: '2' });
  });

  it('resumes the parked entry of a reused route, instead of making its twin', async () => {
    const { router } = await startApp(
      [page('/', 'home'), page('/:id', 'item', { keepAlive: true, reuse: true })],
      { at: '/1' },
    );
    for (const url of ['/', '/2', '/1']) await router.navigate(url);
    expect(router.entered.map(({ activatedRoute, status }) => `${activatedRoute.path} ${status}`)).to.eql([
      '/1 active',
      '/2 parked',
    ]);
  });

  it('enters a tab afresh that is evicted while it is being resumed', async () => {
    let gate: Promise<void> | undefined = undefined;
    const { router, text, take } = await tabsApp({}, { canActivate: () => gate });
    await router.navigate('/tabs/b');
    const slow = deferred();
    gate = slow.promise;
    const navigation = router.navigate('/tabs/a/1');
    await flush();
    router.evict();
    slow.resolve();
    expect([await navigation, text()]).to.eql([{ status: 'completed' }, 'tabs a detail']);
    expect(take(/^a service/)).to.eql(['a service closed', 'a service made']);
  });
});
