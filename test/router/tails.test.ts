import { Routes } from '@lit-labs/router/routes.js';
import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { page, startApp } from '../support/app.js';
import { flush } from '../support/async.js';

describe('a nested Routes', () => {
  class Section extends LitElement {
    routes = new Routes(this, [{ path: '*', render: (params) => `[${params[0]}]` }]);
    render = () => this.routes.outlet();
  }

  const tails = {
    '/docs/*': 'a%2Fb/c',
    '/docs/*/': 'a%2Fb/c',
    '/docs*': '/a%2Fb/c',
    '/docs{/*}?': 'a%2Fb/c',
    '/docs/*?': 'a%2Fb/c',
    '/docs/(.*)': 'a%2Fb/c',
    '/docs/:rest*': 'a%2Fb/c',
    '/docs/:rest+': 'a%2Fb/c',
    '/docs/:rest(.*)': 'a%2Fb/c',
    '/(docs|help)/*': 'a%2Fb/c',
  };
  for (const [path, tail] of Object.entries(tails)) {
    it(`gets the tail of ${path} as it stands in the URL`, async () => {
      const { router, text } = await startApp([{ path, component: Section }], { at: '/docs/a%2Fb/c' });
      const { element } = router.entered[0];
      const shownAt = async (url: string) => {
        await router.navigate(url);
        await flush();
        return text();
      };
      for (const url of ['/docs/a%2Fb/c', '/docs/a%2Fb/c/']) expect(await shownAt(url)).to.equal(`[${tail}]`);
      if (!path.endsWith('+'))
        for (const url of ['/docs', '/docs/']) expect(await shownAt(url)).to.equal('[]');
      expect(router.entered[0].element === element, 'the page is kept').to.equal(true);
    });
  }

  it('gets an unnamed group that ends the path', async () => {
    const { text } = await startApp([{ path: '/docs/(a|b)', component: Section }], { at: '/docs/b' });
    await flush();
    expect(text()).to.equal('[b]');
  });
});

describe('redirectTo', () => {
  const redirects = [
    ['/old/*', '/new/*', '/old/a%2Fb/c@d', '/new/a%2Fb/c@d'],
    ['/old/*', '/new/*', '/old', '/new'],
    ['/old/*', '/new/*/edit', '/old/a/b', '/new/a/b/edit'],
    ['/old/*', '/new?path=/*', '/old/a/b', '/new?path=/a/b'],
    ['/old/*/x/*', '/new/*', '/old/a/x/b', '/new/b'],
    ['/old/*/x/*', '/new/*/y/*', '/old/a/x/b', '/new/a/y/b'],
    ['/old{/*}?', '/new{/*}?', '/old/a%2Fb', '/new/a%2Fb'],
    ['/old/*?', '/new/*?', '/old', '/new'],
    ['/old*', '/new*', '/old/a%2Fb', '/new/a%2Fb'],
    ['/old/:rest+', '/new/:rest+', '/old/a%2Fb/c', '/new/a%2Fb/c'],
    ['/old/:rest+', '/new/:rest', '/old/a/b', '/new/a%2Fb'],
    ['/old/*/:rest+', '/new/*/:rest+', '/old/a/b', '/new/a/b'],
    ['/old/*/(a|b)', '/new/*', '/old/x/a', '/new/x'],
  ];
  for (const [path, redirectTo, at, expected] of redirects) {
    it(`${redirectTo} of ${path} takes ${at} to ${expected}`, async () => {
      const { router } = await startApp([{ path, redirectTo }, page('/new/*', 'new')], { at });
      expect(router.current.url).to.equal(expected);
    });
  }

  for (const [path, at] of [
    ['/shop{/sale}?', '/shop/sale'],
    ['/shop{/sale}?', '/shop'],
    ['/:lang?/shop', '/shop'],
    ['/shop/:path+', '/shop/a%2Fb/c'],
    ['/shop/:n(\\d)?x', '/shop/1x'],
  ]) {
    it(`starts from ${at}, the part of the URL that its parent ${path} took`, async () => {
      const children = [{ path: 'old', redirectTo: 'new' }, page('new', 'new')];
      const { router } = await startApp([{ path, children }], { at: `${at}/old` });
      expect(router.current.url).to.equal(`${at}/new`);
    });
  }
});
