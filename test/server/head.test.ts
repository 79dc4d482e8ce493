import '../query/process.js';
import { expect } from '@open-wc/testing';
import { type Route, type Router, createRouter, memoryHistory, transfer } from 'scopeway';
import { bindQueryClient, resolveQuery } from 'scopeway/query';
import { QueryClient } from '@tanstack/query-core';

describe('head, in a browser', () => {
  let router: Router<string>;
  let errors: any[];
  const render = () => '';
  const tags = () => [...document.querySelectorAll('head > [data-route-head]')];
  const texts = () =>
    tags()
      .map((tag) => tag.getAttribute('content') ?? tag.getAttribute('href'))
      .sort();
  async function start(routes: Route[], url = '/') {
    errors = [];
    router = createRouter({
      routes,
      bindings: [bindQueryClient()],
      history: memoryHistory(url),
      onError: (error) => errors.push(error),
    });
    await router.start();
  }
  afterEach(() => router.dispose());

  it('follows the routes, leaves the tags that stay untouched, and ends with the router', async () => {
    const layout = () => ({
      meta: [
        { name: 'description', content: 'shop' },
        { property: 'og:image', content: 'logo' },
        { name: 'author', content: 'us', lang: undefined },
      ],
      link: [
        { rel: 'canonical', href: '/' },
        { rel: 'license', href: '/terms' },
      ],
    });
    const book = ({ params }) => ({
      meta: ['front', 'back'].map((content) => ({ property: 'og:image', content })),
      link: [
        { rel: 'canonical', href: `/${params.id}` },
        { rel: 'license', href: '/cc' },
      ],
    });
    await start([
      {
        head: layout,
        children: [
          { path: '', render },
          { path: ':id', head: book, render },
        ],
      },
    ]);
    expect(texts()).to.eql(['/', '/terms', 'logo', 'shop', 'us']);
    const author = document.querySelector('meta[name=author]')!;
    expect(author.hasAttribute('lang')).to.equal(false);
    await router.navigate('/7');
    expect(texts()).to.eql(['/7', '/cc', '/terms', 'back', 'front', 'shop', 'us']);
    expect(author.isConnected).to.equal(true);
    await router.navigate('/');
    expect(texts()).to.eql(['/', '/terms', 'logo', 'shop', 'us']);
    await router.dispose();
    expect(tags()).to.eql([]);
  });

  it('follows data that changes by a reload, and between navigations', async () => {
    let count = 0;
    const price = resolveQuery(() => ({ queryKey: ['price'], queryFn: () => `${++count}` }));
    await start([
      {
        path: '',
        resolve: { price },
        head: (route) => ({ meta: [{ name: 'price', content: route.resolved(price) }] }),
        render,
      },
    ]);
    await router.reload();
    expect(texts()).to.eql(['2']);
    router.scope.get(QueryClient).setQueryData(['price'], '9');
    while (router.current.data.price !== '9') await new Promise((resolve) => setTimeout(resolve));
    await Promise.resolve();
    expect(texts()).to.eql(['9']);
  });

  it('reports a head that is not one, and keeps no tags of the page before', async () => {
    const bad = [
      async () => ({}),
      () => ({ script: [{}] }),
      () => ({ meta: {} }),
      () => ({ meta: [null] }),
      () => ({ link: [{ onload: 'x' }] }),
      () => ({ meta: [{ 'a"><b': '' }] }),
    ];
    await start([
      { path: '', head: () => ({ meta: [{ name: 'a', content: 'a' }] }), render },
      ...bad.map((head: any, index) => ({ path: `${index}`, head, render })),
    ]);
    for (const index of bad.keys()) await router.navigate(`/${index}`);
    expect(errors.map(({ code }) => code)).to.eql(bad.map(() => 'invalid-route'));
    expect(tags()).to.eql([]);
  });

  it('enters a route with ssr: false like any other, where transfer only calls load', async () => {
    let calls = 0;
    await start([
      { path: '', ssr: false, resolve: { count: () => transfer('count', () => ++calls) }, render },
    ]);
    await router.reload();
    expect(router.current.data).to.eql({ count: 2 });
  });
});
