import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { ScopewayError, createRouter, memoryHistory } from 'scopeway';

const seed = 20261221;
const word = fc.constantFrom('a', 'b', 'ab', '1', '42', 'a.b', 'a-b', 'x%20y', '%C3%A9', '%2F', '100%25');
const SEGMENTS = [
  'a',
  'b',
  'ab',
  '42',
  ':N',
  ':N',
  ':N',
  '*',
  ':N?',
  ':N+',
  ':N*',
  ':N(\\d+)',
  ':N.:M',
  'a-:N',
  '(a|b)',
  'a{b}?',
  'a{/:N}?',
];
const segments = fc
  .array(fc.constantFrom(...SEGMENTS), { minLength: 1, maxLength: 4 })
  .map((list) => list.map((segment, index) => segment.replace('N', `n${index}`).replace('M', `m${index}`)));
const path = fc.array(word, { maxLength: 4 }).map((list) => `/${list.join('/')}`);

/** The parameters with which a router shows `url`, if it does. */
async function paramsOf(routes: any[], url: string) {
  const router = createRouter({
    routes,
    history: memoryHistory(url),
    scroll: false,
    focus: false,
    onError() {},
  });
  const { status, error } = await router.start();
  const { params, data } = router.current;
  await router.dispose();
  if (status !== 'completed' && (error as any).code !== 'route-not-found') throw error;
  return status === 'completed' ? { params, data } : undefined;
}

/** What URLPattern makes of it, under the two rules of ours: a trailing slash changes nothing, and values are decoded. */
function expectedParams(pattern: string, url: string) {
  const exec = (pathname: string) =>
    new URLPattern({ pathname: pattern }).exec({ pathname })?.pathname.groups;
  const groups = exec(url) ?? exec(url === '/' ? '' : `${url}/`);
  const taken = Object.entries(groups ?? {}).filter(([, value]) => value !== undefined);
  return groups && Object.fromEntries(taken.map(([name, value]) => [name, decodeURIComponent(value!)]));
}

describe('the matcher', () => {
  before(() => import('urlpattern-polyfill'));

  it('agrees with URLPattern on whether a path matches and on its parameters, however the route is nested', async () => {
    let matches = 0;
    const agrees = fc.asyncProperty(segments, fc.nat(3), path, async (list, cut, url) => {
      const routes = [
        { path: list.slice(0, cut).join('/'), children: [{ path: list.slice(cut).join('/') }] },
      ];
      const expected = expectedParams(`/${list.join('/')}`, url);
      expect((await paramsOf(routes, url))?.params).to.eql(expected);
      if (expected) matches++;
    });
    await fc.assert(agrees, { seed, numRuns: 3000 });
    expect(matches).to.be.above(300);
  });

  it('picks one of the routes that URLPattern accepts, and one whenever there is any', async () => {
    const picks = fc.asyncProperty(
      fc.array(segments, { minLength: 2, maxLength: 8 }),
      path,
      async (lists, url) => {
        const patterns = lists.map((list) => `/${list.join('/')}`);
        const routes = patterns.map((pattern) => ({
          path: pattern,
          canMatch: () => true,
          data: { pattern },
        }));
        const accepting = patterns.filter((pattern) => expectedParams(pattern, url));
        expect((await paramsOf(routes, url))?.data.pattern).to.be.oneOf(
          accepting.length ? accepting : [undefined],
        );
      },
    );
    await fc.assert(picks, { seed, numRuns: 500 });
  });
});

// A case that took exponential or quadratic time would run into the test runner's own limit.
describe('fuzzed input gives a result or a coded error', () => {
  const PIECES = [
    ...'/\\:*?+(){}[]#%&=.@^$| \t\n\0aé0',
    '//',
    '..',
    '%2e',
    '%2F',
    '%zz',
    '%00',
    '\ud800',
    '😀',
    ':id',
    '(.*)',
    'javascript:',
    'http://',
    '__proto__',
  ];
  const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((list) => list.join(''));
  const long = fc
    .tuple(noise, noise, fc.constantFrom(500, 4000, 16_000))
    .map(([unit, end, length]) => unit.repeat(length / (unit.length || 1)) + end);
  const input = fc.oneof(
    { arbitrary: noise, weight: 20 },
    { arbitrary: fc.string({ unit: 'binary' }), weight: 5 },
    { arbitrary: long, weight: 1 },
  );
  const expectCoded = (error: unknown, codes: string[]) => {
    expect(error, String(error)).to.be.instanceOf(ScopewayError);
    expect((error as ScopewayError).code).to.be.oneOf(codes);
  };

  it('as a URL, and never leaves the app', async function () {
    this.timeout(120_000);
    const routes = ['', ':a', ':a/:b(\\d+)?', 'a/*', 'a/:rest+/é'].map((pattern) => ({ path: pattern }));
    const router = createRouter({
      routes: [...routes, { path: 'a/a/:to', redirectTo: '/:to' }],
      history: memoryHistory(),
      onError() {},
    });
    const holds = fc.asyncProperty(
      input,
      fc.option(fc.dictionary(fc.constantFrom('id', 'a', '0'), noise), { nil: undefined }),
      async (url, params) => {
        const { status, error } = await router.navigate(url, { params });
        if (status !== 'completed') return expectCoded(error, ['invalid-url', 'route-not-found']);
        expect(new URL(router.href(router.current.url), location.href).origin).to.equal(location.origin);
      },
    );
    await fc.assert(holds, { seed, numRuns: 4000 });
    await router.dispose();
  });

  it('as a pattern', async () => {
    const holds = fc.asyncProperty(input, noise, path, async (parent, child, url) => {
      const routes = [
        { path: parent, keepAlive: true, children: [{ path: child }, { path: 'to', redirectTo: child }] },
      ];
      await paramsOf(routes, url).catch((error) =>
        expectCoded(error, ['invalid-route', 'invalid-url', 'redirect-loop']),
      );
    });
    await fc.assert(holds, { seed, numRuns: 2000 });
  });
});
