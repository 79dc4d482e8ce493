import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { Bind, inject, preloadRoutes, token } from 'scopeway';
import { page, scopeTree, show, startApp } from '../../support/app.js';
import { flush } from '../../support/async.js';
import { replace } from './support.js';

let calls: string[];
const prefetch = ({ url }) => calls.push(url);

async function start(routes: any[], options = {}) {
  calls = [];
  const app = await startApp([page('', 'home'), ...routes], options);
  preloadRoutes(app.router);
  return app;
}

async function focus(href: string) {
  show(html`<a href=${href}>link</a>`)
    .querySelector('a')!
    .focus();
  await flush();
}

describe("preloading a link's data", () => {
  it('calls prefetch in the nearest open scope, with the location, and opens none', async () => {
    const Api = token<string>('Api');
    const item = page(':id', 'item', {
      bindings: [Bind.value(Api, 'own')],
      prefetch: ({ params, query, from }) =>
        calls.push([inject(Api), params.id, query.get('tab'), from.path].join()),
    });
    const shop = page('shop', 'shop', {
      bindings: [Bind.value(Api, 'shop')],
      prefetch,
      children: [page('', ''), item],
    });
    const { router } = await start([shop], { at: '/shop' });
    const scopes = scopeTree(router.scope);
    calls = [];
    await focus('/shop/7?tab=reviews');
    expect([calls, scopeTree(router.scope)]).to.eql([['shop,7,reviews,/shop'], scopes]);
  });

  it("calls a lazy route's beside its code, and those that the code brings, once each", async () => {
    const load = async () => (calls.push('load'), [page('x', 'x', { prefetch: () => calls.push('inner') })]);
    await start([{ path: 'a', load, prefetch }]);
    await focus('/a/x');
    expect(calls).to.eql(['/a/x', 'load', 'inner']);
  });

  it('calls none behind a guard that has not allowed these parameters', async () => {
    const allow = () => true;
    const children = [page('', ''), page('x', 'x', { prefetch })];
    const { router } = await start([
      page('a', '', { prefetch, canActivate: allow, preload: true }),
      page('b', '', { prefetch, canMatch: allow }),
      page('c', '', { prefetch, enter: allow }),
      page('d', '', { prefetch, preload: false }),
      { path: 'e', load: async () => ({ canActivate: allow, children }) },
      page('users/:id', '', { canActivate: allow, keepAlive: true, children }),
    ]);
    await router.navigate('/users/2');
    await router.navigate('/users/1');
    for (const href of ['/a', '/b', '/c', '/d', '/e/x', '/users/2/x', '/users/3/x', '/users/1/x'])
      await focus(href);
    expect(calls).to.eql(['/users/1/x']);
  });

  it("calls none behind the router's own guard", async () => {
    await start([page('a', '', { prefetch })], { canActivate: () => true });
    await focus('/a');
    expect(calls).to.eql([]);
  });

  it('ignores one that fails', async () => {
    const fails = () => Promise.reject(new Error('no'));
    const { errors } = await start([
      page('a', '', { prefetch: fails, children: [page('', '', { prefetch })] }),
    ]);
    await focus('/a');
    expect([calls, errors]).to.eql([['/a'], []]);
  });
});

describe("preloading a link's code", () => {
  it('waits until the browser is online', async () => {
    await start([{ path: 'a', load: async () => (calls.push('load'), [page('', 'a')]) }]);
    const restore = replace(navigator, 'onLine', false);
    await focus('/a');
    expect(calls).to.eql([]);
    restore();
    await focus('/a');
    expect(calls).to.eql(['load']);
  });

  /** A module whose default export is this `load`, as written: the test runner would rewrite it. */
  const compile = async (source: string) => {
    const code = `const call = (load) => load(); export default ${source}`;
    return (await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))).default;
  };

  async function navigateAfterFailure(name: string, source: string) {
    const url = `${location.origin}/__flaky/${name}.js`;
    const load = await compile(source.replace('FILE', url));
    const app = await start([{ path: 'a', load }]);
    await focus('/a');
    // It fails with the preload, or after it.
    expect(await load().catch((error) => error)).to.be.instanceOf(TypeError);
    await fetch(url, { method: 'POST' });
    return { ...app, result: await app.router.navigate('/a') };
  }

  const sources = { plain: "() => import('FILE')", bundled: '()=>call(()=>import(`FILE`),[])' };
  for (const [name, source] of Object.entries(sources)) {
    it(`does not spoil the navigation after a ${name} import has failed`, async () => {
      const { result, text, errors } = await navigateAfterFailure(name, source);
      expect([result, text(), errors]).to.eql([{ status: 'completed' }, 'arrived', []]);
    });
  }

  it('never takes the bare module for what a load makes of it', async () => {
    const source = "() => import('FILE').then(() => [{ path: '', render: () => 'mapped' }])";
    const { result, text } = await navigateAfterFailure('mapped', source);
    expect(text()).to.equal(result.status === 'completed' ? 'mapped' : 'home');
  });
});
