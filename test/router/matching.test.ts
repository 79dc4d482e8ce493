import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { ActivatedRoute, createRouter, memoryHistory } from 'scopeway';
import * as v from 'valibot';
import { z } from 'zod';
import { page, startApp } from '../support/app.js';
import { errorOf } from '../support/async.js';

/** Which page each URL shows. */
async function shown(routes: any[], urls: string[]) {
  const { router, text } = await startApp(routes);
  const pages = {};
  for (const url of urls) pages[url] = (await router.navigate(url)).error?.code ?? text();
  return pages;
}

async function expectPages(routes: any[], expected: Record<string, string>) {
  expect(await shown(routes, Object.keys(expected))).to.eql(expected);
}

describe('matching', () => {
  it('prefers static to parameter to wildcard, in whatever order they are declared', async () => {
    const routes = [
      page('*', 'rest'),
      page('/a/*', 'a-rest'),
      page('/:x/b', 'x-b'),
      page('/a/:y', 'a-y'),
      page('/a/b', 'a-b'),
    ];
    const expected = {
      '/a/b': 'a-b',
      '/a/c': 'a-y',
      '/z/b': 'x-b',
      '/a/c/d': 'a-rest',
      '/a': 'a-rest',
      '/z': 'rest',
      '/': 'rest',
    };
    await expectPages(routes, expected);
    await expectPages(routes.toReversed(), expected);
  });

  it('ranks the rest of the URLPattern syntax the same way, with ties in declaration order', () =>
    expectPages(
      [
        page('/files/:path+', 'many'),
        page('/files/:id(\\d+)', 'number'),
        page('/files/:name', 'name'),
        page('/:slug', 'slug'),
        page('/:lang?/about', 'about'),
        page('/docs{/:page}?', 'docs'),
      ],
      {
        '/files/7': 'number',
        '/files/x': 'name',
        '/files/x/y': 'many',
        '/about': 'about',
        '/de/about': 'about',
        '/docs': 'docs',
        '/docs/a': 'docs',
        '/x': 'slug',
      },
    ));

  it('tries siblings and the fallback when a parent has no matching child', () =>
    expectPages(
      [
        page('/a', 'first', { children: [page('x', 'x')] }),
        page('/a', 'second', { children: [page('y', 'y')] }),
        page('*', 'lost'),
      ],
      { '/a/x': 'first x', '/a/y': 'second y', '/a/z': 'lost' },
    ));

  it('knows index, pathless and viewless routes, and ignores leading and trailing slashes', () =>
    expectPages(
      [
        page(undefined, 'frame', {
          children: [{ path: 'a/', children: [page('', 'index'), page('/b', 'b')] }],
        }),
        page('/bare', 'bare', { children: [page('child', 'child')] }),
      ],
      {
        '/a': 'frame index',
        '/a/': 'frame index',
        '/a/b/': 'frame b',
        '/bare': 'bare',
        '/': 'route-not-found',
        '/a//b': 'route-not-found',
      },
    ));

  it('matches a pattern that starts with an optional group', () =>
    expectPages([{ path: '{/:lang}?', children: [page('', 'home'), page('about', 'about')] }], {
      '/': 'home',
      '/en': 'home',
      '/about': 'about',
      '/en/about': 'about',
    }));

  it('enters the whole tree when a nested URL is opened directly', async () => {
    const { text } = await startApp(
      [page('/a', 'a', { children: [page('b', 'b', { children: [page(':c', 'c')] })] })],
      { at: '/a/b/1' },
    );
    expect(text()).to.equal('a b c');
  });

  for (const path of ['/p/:value', '/p/:value([^\\/]+)']) {
    it(`encodes and decodes a parameter of ${path} once`, async () => {
      const { router } = await startApp([page('/', 'home'), page(path, 'p')]);
      for (const value of ['100%', '%25', 'a/b', 'a b', 'é', '?#&', '<b>', '😀', '__proto__']) {
        await router.navigate('/p/:value', { params: { value } });
        expect([router.current.path, router.current.params]).to.eql([
          `/p/${encodeURIComponent(value)}`,
          { value },
        ]);
      }
      for (const malformed of ['%', '%zz', '%e0%a4%a']) {
        await router.navigate(`/p/${malformed}`);
        expect(router.current.params.value).to.equal(malformed);
      }
    });
  }

  it('matches accents however they are escaped', () =>
    expectPages([page('/café', 'plain'), page('/thé/:id(\\d+)/é', 'pattern')], {
      '/café': 'plain',
      '/caf%c3%a9': 'plain',
      '/th%c3%a9/1/%c3%a9': 'pattern',
    }));

  it('fills optional, repeated, grouped and unnamed parameters', async () => {
    const { router } = await startApp([page('*', 'any')]);
    const href = (pattern, params) => router.href(pattern, { params });
    expect(href('/a/:b?', {})).to.equal('/a');
    expect(href('/a/:b?/c', { b: 0 })).to.equal('/a/0/c');
    expect(href('/a/:b+', { b: 'x y/z' })).to.equal('/a/x%20y/z');
    expect(href('/a{/v:b}?/:c(\\d+)', { c: 1 })).to.equal('/a/1');
    expect(href('/a{/v:b}?/*', { b: 2, 0: 'x/y' })).to.equal('/a/v2/x/y');
    expect(href('/a/:b?q=:b#:b', { b: 1 })).to.equal('/a/1?q=:b#:b');
    for (const b of [undefined, '', '.', '..', '\ud800']) {
      expect((await errorOf(() => href('/a/:b', { b }))).code).to.equal('invalid-url');
    }
  });

  it('lets canMatch choose between pages on one path', async () => {
    let isAdmin = false;
    const { router, text } = await startApp([
      page('/', 'admin', { canMatch: [() => true, async () => isAdmin] }),
      page('/', 'guest'),
    ]);
    expect(text()).to.equal('guest');
    isAdmin = true;
    await router.navigate('/');
    expect(text()).to.equal('admin');
  });

  it('keeps query values strings unless the route parses them', async () => {
    const parseQuery = z.object({ page: z.coerce.number().default(1), tag: z.array(z.string()).optional() });
    const { router, errors } = await startApp([page('/', 'list', { parseQuery })], {
      at: '/?page=007&tag=a&tag=b',
    });
    const route = router.entered[0].scope.get(ActivatedRoute);
    expect([route.query.get('page'), route.parsed(parseQuery)]).to.eql(['007', { page: 7, tag: ['a', 'b'] }]);
    await router.navigate('/');
    expect(route.parsed(parseQuery)).to.eql({ page: 1 });
    expect((await router.navigate('?page=x')).status).to.equal('failed');
    expect([errors[0].code, router.current.url]).to.eql(['invalid-url', '/']);
    expect(errors[0].message).to.contain('page: ');
    expect((await errorOf(() => route.parsed(() => 1))).code).to.equal('invalid-argument');
  });

  it('passes over a route whose parameters do not parse', async () => {
    const schema = v.object({ id: v.pipe(v.string(), v.digits(), v.transform(Number)) });
    const shout = ({ id }) => id.toUpperCase();
    const { router, text } = await startApp(
      [page('/:id', 'number', { parseParams: schema }), page('/:id', 'word', { parseParams: shout })],
      { at: '/12' },
    );
    const route = router.scope.get(ActivatedRoute);
    expect([text(), route.parsed(schema)]).to.eql(['number', { id: 12 }]);
    await router.navigate('/ab');
    expect([text(), route.parsed(shout)]).to.eql(['word', 'AB']);
  });
});

describe('redirects', () => {
  it('fill in parameters, start from the parent, and keep the query and hash', async () => {
    const { router, history } = await startApp([
      page('/', 'home'),
      { path: '/old/:id', redirectTo: '/shop/a b/items/:id' },
      { path: '/legacy/*', redirectTo: '/shop/*' },
      { path: '/by-query', redirectTo: async ({ query }) => `/shop/${query.get('shop')}?from=query` },
      { path: '/shop/:shop', children: [{ path: '', redirectTo: 'items/1' }, page('items/:id', 'item')] },
    ]);
    for (const url of ['/old/a%2Fb?x=1#y', '/legacy/s/items/2', '/by-query?shop=t'])
      await router.navigate(url);
    expect(history.entries).to.eql([
      '/',
      '/shop/a%20b/items/a%2Fb?x=1#y',
      '/shop/s/items/2',
      '/shop/t/items/1?from=query',
    ]);
  });

  it('fill a query value or hash that is a parameter, as text', async () => {
    const { router, history } = await startApp([
      page('/', 'home'),
      page('/search', 'search'),
      { path: '/tag/:term', redirectTo: '/search?q=:term&at=12:term&other=:other#:term' },
    ]);
    await router.navigate('/tag/a%26b=c');
    expect(history.entries[1]).to.equal('/search?q=a%26b%3Dc&at=12:term&other=:other#a%26b%3Dc');
    expect(router.current.query.get('q')).to.equal('a&b=c');
  });

  it("from a page's guard roll its module back, so that the module is asked about and made for the new URL", async () => {
    const log: string[] = [];
    const hooks = { onInit: () => log.push('init'), onDispose: () => log.push('dispose') };
    const children = [
      page('near', 'near', { canActivate: () => 'ok' }),
      page('far', 'far', { canActivate: () => '/far' }),
      page('ok', 'ok'),
    ];
    const { router, text } = await startApp([
      page('/', 'home'),
      page('/far', 'away'),
      page('/m', 'm', { ...hooks, children }),
    ]);
    await router.navigate('/m/far');
    expect([text(), log.splice(0)]).to.eql(['away', ['init', 'dispose']]);
    await router.navigate('/m/near');
    expect([text(), log]).to.eql(['m ok', ['init', 'dispose', 'init']]);
  });

  it("pass a wildcard on as it is spelt, and may stand on a module for the module's own path", async () => {
    const { router, history } = await startApp([
      page('/', 'home'),
      { path: 'old/*', redirectTo: '/new/*' },
      { path: 'new', redirectTo: 'new/a/b', children: [page(':a/:b', 'x')] },
    ]);
    for (const url of ['/old/a%2Fb/c:(1)', '/new']) await router.navigate(url);
    expect(history.entries).to.eql(['/', '/new/a%2Fb/c:(1)', '/new/a/b']);
  });

  it('in a circle are a redirect-loop with the chain', async () => {
    const { router, text } = await startApp([
      page('/', 'home'),
      page('/a', 'a', { canActivate: () => '/b' }),
      { path: '/b', redirectTo: '/a' },
    ]);
    const { error } = await router.navigate('/a');
    expect([error.code, text()]).to.eql(['redirect-loop', 'home']);
    expect(error.message).to.contain(': /a -> /b -> /a.');
  });

  it('from canDeactivate do not ask it again', async () => {
    const { router, text } = await startApp([
      page('/', 'form', { canDeactivate: () => '/saved' }),
      page('/:other', 'other'),
    ]);
    await router.navigate('/x');
    expect([router.current.path, text()]).to.eql(['/saved', 'other']);
  });
});

describe('an invalid route table', () => {
  class Recursive extends LitElement {
    static routes = [{ path: 'again', component: Recursive }];
  }
  const tables = {
    'a bad pattern': [[page('/a/:id(', 'a')], '/a/:id('],
    'a repeated parameter': [[{ path: '/:id', children: [page(':id', 'a')] }], '/:id/:id'],
    'two pages on one path': [[page('/a/:x', 'a'), { path: 'a', children: [page(':y/', 'b')] }], '/a/:y'],
    'a guarded page behind an unguarded one': [
      [page('/a', 'a'), page('/a', 'b', { canMatch: () => true })],
      '/a',
    ],
    'an undefined component': [[{ path: '/a', component: undefined }], '/a'],
    'an undefined tag': [[{ path: '/a', component: 'no-such-page' }], '/a'],
    'component and render': [[page('/a', 'a', { component: class extends LitElement {} })], '/a'],
    'an undefined guard': [[page('/a', 'a', { canActivate: [undefined] })], '/a'],
    'a misspelt guard': [[page('/a', 'a', { canActivte: () => false })], '/a'],
    'a guard on its component': [
      [
        {
          path: '/a',
          component: class extends LitElement {
            static canActivate = () => false;
          },
        },
      ],
      '/a',
    ],
    'a class that is no element': [[{ path: '/a', component: class {} }], '/a'],
    'an import as its component': [[{ path: '/a', component: () => Promise.resolve({}) }], '/a'],
    'a promise as its load': [[{ path: '/a', load: Promise.resolve({}) }], '/a'],
    'a template as its render': [[{ path: '/a', render: {} }], '/a'],
    'an async render': [[{ path: '/', render: async () => 'a' }], '/'],
    'one function as its resolve': [[page('/a', 'a', { resolve: () => ({}) })], '/a'],
    'an object as its parser': [[page('/a', 'a', { parseParams: { id: Number } })], '/a'],
    'an undefined child': [[{ path: '/a', children: [undefined] }], '/a'],
    'a component that contains itself': [[{ path: '/a', component: Recursive }], '/a'],
  };
  for (const [what, [routes, named]] of Object.entries<any>(tables)) {
    it(`names the route with ${what}`, async () => {
      // Where URLPattern has to be fetched, a bad pattern shows at the first navigation.
      const error = await errorOf(async () => {
        const router = createRouter({ routes, history: memoryHistory(), onError() {} });
        const { error } = await router.start();
        await router.dispose();
        throw error;
      });
      expect(error.code).to.equal('invalid-route');
      expect(error.message).to.contain(`Route ${named} `);
    });
  }
});

describe('wrong options', () => {
  it('are an invalid-argument that names the option', async () => {
    for (const options of [
      { history: null },
      { history: memoryHistory },
      { observers: {} },
      { providers: [] },
    ] as any[]) {
      const error = await errorOf(() => createRouter({ routes: [], ...options }));
      expect([error.code, error.message.includes(Object.keys(options)[0])]).to.eql([
        'invalid-argument',
        true,
      ]);
    }
    const { router } = await startApp([page('/', 'home')]);
    expect((await router.navigate('/', { query: 'a=1' })).error.code).to.equal('invalid-argument');
  });
});
