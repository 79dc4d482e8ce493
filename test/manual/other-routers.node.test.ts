// What docs/from-other-routers.md shows and claims.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { firstValueFrom, of } from 'rxjs';
import type { Route } from 'scopeway/router';
import { mountRoutes } from 'scopeway/testing';
import { examplesUnder, serveExample } from './example-app.js';

const PAGE = 'docs/from-other-routers.md';

it('runs the app that was ported from Vaadin Router', async (test) => {
  const main = `
    window.session = {};
    window.fetchName = async (id) => ({ 1: 'Ada', 2: 'Grace' })[id];
    window.importAdmin = async () => ({ routes: [{ path: '/stats', render: () => html\`<h1>Stats</h1>\` }] });
    for (const tag of ['login-page', 'not-found'])
      customElements.define(tag, class extends HTMLElement { connectedCallback() { this.innerHTML = '<h1>' + tag + '</h1>'; } });
    ${examplesUnder(PAGE, 'Vaadin Router')[0]}`;
  const user = await serveExample(test, { main });
  const go = (url: string) => user.read(`probe.router.navigate('${url}').then(({ status }) => status)`);

  await user.open('people/2');
  await user.sees('label', 'Grace');
  await user.isAt('users/2');
  for (const url of ['/users/3', '/admin/stats']) {
    await go(url);
    await user.isAt('login');
    await user.sees('h1', 'login-page');
  }
  await user.read(`session.user = 'Ada'`);
  await go('/admin/stats');
  await user.sees('h1', 'Stats');
  await go('/Users/1');
  await user.sees('h1', 'not-found');
  await user.click('First user');
  await user.type('Ada', 'Hello');
  assert.equal(await go('/login'), 'blocked');
});

it('leaves the URL alone when a nested Routes is told to goto', async (test) => {
  const main = `${examplesUnder(PAGE, '`@lit-labs/router`')[0]!.replaceAll('#routes', 'nested')}
    import { render } from 'lit';
    render(html\`<route-shell .router=\${router}><route-outlet></route-outlet></route-shell>\`, document.body);`;
  const user = await serveExample(test, { main });
  await user.open('settings/profile');
  await user.isAt('settings/profile');
  const shown = await user.read(`(async () => {
    const page = probe.router.entered.at(-1).element;
    page.nested.routes.push({ path: 'privacy', render: () => 'Privacy' });
    await page.nested.goto('privacy');
    await page.updateComplete;
    return page.shadowRoot.textContent;
  })()`);
  assert.equal(shown, 'Privacy');
  await user.isAt('settings/profile');
});

it('matches /foo with /foo/*, unless /foo has a route', async () => {
  const wildcard: Route = { path: '/foo/*', name: 'wildcard' };
  for (const [routes, scope, params] of [
    [[wildcard], 'wildcard', { 0: '' }],
    [[wildcard, { path: '/foo', name: 'own' }], 'own', {}],
  ] as const) {
    const app = await mountRoutes({ routes, url: '/foo' });
    assert.deepEqual([app.openScopes, { ...app.router.current.params }], [[scope], params]);
    await app.dispose();
  }
});

it("does not await a guard's observable", async () => {
  async function statusWith(strictGuards: boolean, canActivate: () => unknown) {
    const app = await mountRoutes({ strictGuards, routes: [{ path: '/' }, { path: '/admin', canActivate }] });
    const { status } = await app.navigate('/admin');
    await app.dispose();
    return status;
  }
  assert.equal(await statusWith(false, () => of(false)), 'completed');
  assert.equal(await statusWith(true, () => of(true)), 'blocked');
  assert.equal(await statusWith(true, () => firstValueFrom(of(true))), 'completed');
  assert.equal(await statusWith(false, () => firstValueFrom(of(false))), 'blocked');
});
