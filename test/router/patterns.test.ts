import { expect } from '@open-wc/testing';
import { createRouter, memoryHistory } from 'scopeway';
import { onTeardown, page, startApp } from '../support/app.js';
import { errorOf } from '../support/async.js';
import { PRODUCTION } from '../support/build.js';

const tableOf = (paths: string[]) => ({ routes: paths.map((path) => ({ path })), history: memoryHistory() });

describe('a pattern', () => {
  // The parameters that each URL gives, or null if it does not match.
  const constructs: Record<string, Record<string, object | null>> = {
    '/shop/:größe': { '/shop/xl': { größe: 'xl' }, '/shop': null },
    '/shop/:page?/all': { '/shop/all': {}, '/shop/2/all': { page: '2' }, '/shop/all/all': { page: 'all' } },
    '/:lang?/*': { '/de': { 0: 'de' }, '/de/a': { lang: 'de', 0: 'a' } },
    '/shop/:page?.json': { '/shop.json': {}, '/shop/2.json': { page: '2' } },
    '/tree/:path+': { '/tree/a/b%20c': { path: 'a/b c' }, '/tree': null },
    '/tree/:path*/edit': { '/tree/edit': {}, '/tree/a/b/edit': { path: 'a/b' } },
    '/tree/:path(.*)': { '/tree': { path: '' }, '/tree/a/b': { path: 'a/b' } },
    '/tree/*/edit': { '/tree/a/b/edit': { 0: 'a/b' }, '/tree//edit': { 0: '' }, '/tree/edit': null },
    '/tree*': { '/tree': { 0: '' }, '/trees/a': { 0: 's/a' } },
    '/tree/*?': { '/tree': {}, '/tree/a': { 0: 'a' } },
    '/(en|de)/(\\d+)': { '/de/7': { 0: 'de', 1: '7' }, '/fr/7': null },
    '/([^\\/]+)/raw': { '/a%2Fb/raw': { 0: 'a/b' } },
    '/on/:day(\\d+/\\d+)': { '/on/24/12': { day: '24/12' } },
    '/at/:time(\\d+:\\d+)': { '/at/12:30': { time: '12:30' } },
    '/:unit((?:p(?:x|t))|em)': { '/pt': { unit: 'pt' }, '/p': null },
    '/:year((?<century>\\d\\d)\\d\\d)/:title': { '/1984/a': { year: '1984', title: 'a' } },
    '/:slug([\\w-]+)': { '/a-b': { slug: 'a-b' }, '/a.b': null },
    '/:code([[a-z]--x])': { '/a': { code: 'a' }, '/x': null },
    '/:from/:to(\\1)': { '/a/a': { from: 'a', to: 'a' }, '/a/b': null },
    '/:kind/:id((?<=s/)\\d)': { '/books/1': { kind: 'books', id: '1' }, '/book/1': null },
    '/:name.:type': { '/a.b.c': { name: 'a', type: 'b.c' }, '/a': null },
    '/.:dotfile': { '/.env': { dotfile: 'env' }, '/env': null },
    '/report{-:year}?.pdf': { '/report.pdf': {}, '/report-2026.pdf': { year: '2026' }, '/reportxpdf': null },
    '/{:width}px': { '/12px': { width: '12' } },
    '/years{/:year(\\d{4})/all}?': {
      '/years': {},
      '/years/2026/all': { year: '2026' },
      '/years/1/all': null,
    },
    '/tags/{:tag;}+': { '/tags/a;': { tag: 'a' }, '/tags/a': null },
    '/colo{u}?r': { '/color': {}, '/colour': {}, '/colouur': null },
    '/go{/on}+': { '/go/on/on': {}, '/go': null },
    '/go{/on}*': { '/go/on/on': {}, '/go': {} },
    '/a{/b/c}/d{/}?': { '/a/b/c/d': {}, '/a/d': null },
    '{/:lang}?': { '/': {}, '/de': { lang: 'de' } },
    '/c\\+\\+/\\:id/\\(:n\\)': { '/c++/:id/(1)': { n: '1' }, '/c++/7/(1)': null },
    '/why\\?-:n': { '/why%3F-1': { n: '1' } },
    '/thé-:n': { '/th%c3%a9-1': { n: '1' } },
  };
  for (const [pattern, urls] of Object.entries(constructs)) {
    it(`${pattern} matches, and href leads back to the same parameters`, async () => {
      const { router } = await startApp([{ path: pattern }]);
      const paramsAt = async (url: string) =>
        (await router.navigate(url)).error ? null : router.current.params;
      for (const [url, params] of Object.entries(urls)) {
        expect(await paramsAt(url), url).to.eql(params);
        if (params) expect(await paramsAt(router.href(pattern, { params })), url).to.eql(params);
      }
    });
  }

  it('is refused at once if its syntax is wrong', async () => {
    const wrong = '/a? /a+ /: /:1 /a\\ /{a /a} /{{a}} /{:a:b} /() /(?:a) /(a /a) /(é) /([) /:a?? /:a/{:a}x';
    for (const path of wrong.split(' '))
      expect((await errorOf(() => createRouter(tableOf([path])))).code, path).to.equal('invalid-route');
  });

  it('gives way to an earlier one that is only spelt differently, with a warning', async () => {
    const { warn } = console;
    onTeardown(() => (console.warn = warn));
    for (const [url, ...paths] of [
      ['/a/b', '/a/*', '/a/:rest(.*)'],
      ['/a/b', '/a/:größe?', '/a{/:b}?'],
      ['/a/b', '/a/b', '/a/{b}'],
      ['/1', '/:a(\\d+)', '/(\\d+)'],
    ]) {
      const warnings: string[] = [];
      console.warn = (text) => warnings.push(text);
      const { router } = await startApp(
        paths.map((path) => ({ path, render: () => '' })),
        { at: url },
      );
      expect(router.entered.at(-1)!.pattern).to.equal(paths[0]);
      expect(warnings.filter((text) => text.includes('twice'))).to.have.length(PRODUCTION ? 0 : 1);
    }
  });

  it('is no duplicate of one that differs after a colon', async () => {
    const { router, text } = await startApp(
      ['/x\\:a', '/x\\:b', '/((?:a))', '/((?:b))'].map((path) => page(path, path)),
      { at: '/x:b' },
    );
    expect(text()).to.equal('/x\\:b');
    await router.navigate('/b');
    expect(text()).to.equal('/((?:b))');
  });

  // Either would run into the test runner's own limit if it took quadratic or exponential time.
  it('is read, and fails to match, without trying every split', async () => {
    for (const unit of ['(', '{', '{(', '{a', ':a?', '-*']) {
      const error = await errorOf(() => createRouter(tableOf([`${unit.repeat(250_000)}/:a/:a`])));
      expect(error.code).to.equal('invalid-route');
    }
    const { router } = await startApp([{ path: '/a-:b+/end' }, { path: '/*+/end' }]);
    const { error } = await router.navigate(`/a-${'b'.repeat(200)}${'/c'.repeat(200)}`);
    expect(error.code).to.equal('route-not-found');
  });
});

describe('rank', () => {
  const contests = [
    ['/dashboard/x', '/:a/x', '/:a*'],
    ['/dashboard/x', '/dashboard/:b', '/dashboard*'],
    ['/dashboard', '/dashboard', '/dashboard*'],
    ['/dashboards', '/:a', '/dashboard*'],
    ['/c++', '/c\\+\\+', '/:a'],
    ['/colour', '/colo{u}?r', '/:a'],
    ['/a/1', '/a/:id([0-9]+)', '/a/:rest(.*)'],
    ['/a/1', '/a/([0-9]+)', '/a/:rest(.+)'],
    ['/a/v1/x', '/a/v:n/*', '/a/*'],
    ['/x/x', '/:a/x', '/*/x'],
    ['/x/x', '/x/:b', '/:a(\\w)/x'],
    ['/a/b/edit', '/*/edit', '/*'],
    ['/a', '/a', '/a/:b?'],
    ['/a/b', '/a/b', '/a{/b}+'],
  ];
  for (const [at, winner, loser] of contests) {
    it(`puts ${winner} before ${loser} at ${at}, in either order`, async () => {
      const routes = [page(winner, 'winner'), page(loser, 'loser')];
      for (const table of [routes, routes.toReversed()])
        expect((await startApp(table, { at })).text()).to.equal('winner');
    });
  }
});

describe('href', () => {
  it('tells a question mark that is a modifier from one that starts the query', async () => {
    const { router } = await startApp([page('*', 'any')]);
    const expected = {
      '/a/:id?edit': '/a/1?edit',
      '/a/:id?q=:id': '/a/1?q=:id',
      '/a/:id?[a]=b': '/a/1?[a]=b',
      '/a{/:id}?q=2': '/a/1?q=2',
      '/a/:none??q=2': '/a?q=2',
      '/a/:none?#top': '/a#top',
      '/a/:none?/b?q=2': '/a/b?q=2',
      '/a/:none?-:id': '/a-1',
      '/a/{:none-}?b': '/a/b',
      '/a/:id((?:1|#))?q=2': '/a/1?q=2',
      '/a?/:id': '/a?/:id',
      '/c++/12:30/a(b/:id?q=2': '/c++/12:30/a(b/1?q=2',
    };
    for (const [url, href] of Object.entries(expected))
      expect(router.href(url, { params: { id: 1 } }), url).to.equal(href);
  });

  it('refuses a missing value, and one that would climb the path', async () => {
    const { router } = await startApp([page('*', 'any')]);
    for (const [url, params] of [
      ['/a/:b+', {}],
      ['/a/:b+', { b: '' }],
      ['/a/:b(\\d+)', { b: '' }],
      ['/a/:b(.*)', {}],
      ['/a/:toString', {}],
      ['/a/*', { 0: 'x/../y' }],
    ])
      expect((await errorOf(() => router.href(url, { params }))).code).to.equal('invalid-url');
  });
});
