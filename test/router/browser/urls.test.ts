import { expect } from '@open-wc/testing';
import { html } from 'lit';
import { page } from '../../support/app.js';
import { errorOf } from '../../support/async.js';
import { click, inHead, startInBrowser } from './support.js';

const routes = [
  page('', 'home'),
  page('shop', 'shop'),
  page('shop/items/:id', 'item'),
  { path: 'old', redirectTo: '/shop' },
  page('login', 'login', { canActivate: ({ query }) => query.get('next') }),
  { path: 'jump', redirectTo: ({ query }) => query.get('next') },
];

const bases = {
  'base: /app': () => ({ base: '/app' }),
  'base: /app/': () => ({ base: '/app/' }),
  '<base href="/app/">': () => inHead('base', { href: '/app/' }),
  '<base href="/app/index.html">': () => inHead('base', { href: '/app/index.html' }),
  'base, over <base href>': () => (inHead('base', { href: '/assets/' }), { base: '/app' }),
};

for (const [name, setUp] of Object.entries(bases)) {
  describe(`an app under ${name}`, () => {
    const start = (options = {}) => startInBrowser(routes, { at: '/app', ...setUp()!, ...options });

    it('keeps the base in the address and out of the routes', async () => {
      const { router, where, back } = await start({ at: '/app/shop?q=1' });
      expect([router.current.url, router.href('/shop/items/1')]).to.eql(['/shop?q=1', '/app/shop/items/1']);
      await router.navigate('/');
      expect(where()).to.eql(['/app/', 'home']);
      await back();
      expect(where()).to.eql(['/app/shop?q=1', 'shop']);
    });

    it('redirects inside it', async () => {
      const { router, where } = await start({ at: '/app/old' });
      expect(where()).to.eql(['/app/shop', 'shop']);
      await router.navigate('/login?next=/shop/items/1');
      expect(where()).to.eql(['/app/shop/items/1', 'item']);
    });

    it('follows only the links below it', async () => {
      const hrefs = ['/shop', '/application/shop', '/app/shop', '#end'];
      const layout = html`${hrefs.map((href) => html`<a href=${href}></a>`)}<route-outlet></route-outlet>`;
      const { router, where, container } = await start({ layout });
      const taken: boolean[] = [];
      for (const link of container.querySelectorAll('a')) {
        taken.push(click(link));
        await router.settled();
      }
      expect([taken, where()]).to.eql([
        [false, false, true, true],
        ['/app/shop#end', 'shop'],
      ]);
    });

    it('takes a full address below it, and refuses one beside it', async () => {
      const { router, where } = await start();
      await router.navigate(new URL('/app/shop', location.href));
      const { error } = await router.navigate(`${location.origin}/shop`);
      expect([where(), error.code]).to.eql([['/app/shop', 'shop'], 'invalid-url']);
    });
  });
}

describe('URLs', () => {
  it('says so when the page is opened outside the base', async () => {
    const { started, where } = await startInBrowser(routes, { base: '/app', at: '/elsewhere' });
    expect([started.error.code, where()[0]]).to.eql(['invalid-url', '/elsewhere']);
  });

  it('resolves relative URLs as a browser does', async () => {
    const { router, where } = await startInBrowser(routes, { base: '/app', at: '/app/shop/items/1' });
    for (const [url, expected] of [
      ['2', '/shop/items/2'],
      ['?a=1', '/shop/items/2?a=1'],
      ['#x', '/shop/items/2?a=1#x'],
      ['./3/', '/shop/items/3'],
      ['..', '/shop'],
      ['../../..', '/'],
    ]) {
      await router.navigate(url);
      expect(where()[0], url).to.equal(`/app${expected}`);
    }
  });

  for (const mode of ['browser', 'hash']) {
    it(`brings odd parameters back unchanged through ${mode} history`, async () => {
      const { router, back } = await startInBrowser(routes, { history: mode });
      const id = '50% a/é?#%41"';
      await router.navigate('/shop/items/:id', { params: { id }, query: { q: id } });
      const { url } = router.current;
      await router.navigate('/');
      await back();
      const { params, query } = router.current;
      expect([params.id, query.get('q'), router.current.url]).to.eql([id, id, url]);
    });
  }

  const outside = [
    'javascript:void 0',
    ' JaVa\tScript:void 0',
    'data:text/html,x',
    'mailto:a@host.invalid',
    'https://host.invalid/shop',
    '//host.invalid/shop',
    '/\\host.invalid/shop',
    '\\\\host.invalid',
    '/\t/host.invalid',
    '/.//host.invalid',
    '/shop/..//host.invalid',
    '/%2e//host.invalid',
    '//app.invalid/shop',
    'http://app.invalid/shop',
    'http://[',
    `${location.origin}//host.invalid`,
    `${location.origin}@host.invalid/`,
    `blob:${location.origin}/shop`,
  ];
  for (const url of outside) {
    it(`refuses ${JSON.stringify(url.replace(location.origin, 'ORIGIN'))} everywhere`, async () => {
      const { router, where } = await startInBrowser(routes);
      const results = [
        await router.navigate(url),
        await router.navigate('/login', { query: { next: url } }),
        await router.navigate('/jump', { query: { next: url } }),
        { error: await errorOf(() => router.href(url)) },
      ];
      expect(results.map(({ error }) => error?.code)).to.eql(Array(4).fill('invalid-url'));
      expect(where()).to.eql(['/', 'home']);
    });
  }

  it('refuses what is no URL', async () => {
    const { router } = await startInBrowser(routes);
    for (const value of [undefined, null, 5, {}, Object.create(null)])
      expect((await router.navigate(value)).error.code).to.equal('invalid-url');
  });

  it('takes 16,384 characters and no more, however the URL came to be', async () => {
    const long = '/shop?q='.padEnd(16_384, 'x');
    const { router, where } = await startInBrowser([...routes, { path: 'far', redirectTo: `${long}x` }]);
    const results = [
      await router.navigate(`${long}x`),
      await router.navigate('/shop', { query: { q: long } }),
      await router.navigate('/shop/items/:id', { params: { id: 'é'.repeat(3000) } }),
      await router.navigate('/far'),
    ];
    expect(results.map(({ error }) => error.code)).to.eql(Array(4).fill('invalid-url'));
    expect(results[0].error.message.length).to.be.below(400);
    await router.navigate(long);
    expect(where()).to.eql([long, 'shop']);
  });

  for (const [mode, at] of [
    ['browser', `${location.origin}//host.invalid/shop`],
    ['hash', '/#//host.invalid/shop'],
    ['hash', '/#/\\host.invalid/shop'],
  ]) {
    it(`refuses to start at ${at.replace(location.origin, '')}`, async () => {
      const { started } = await startInBrowser(routes, { history: mode, at });
      expect(started.error.code).to.equal('invalid-url');
    });
  }
});
