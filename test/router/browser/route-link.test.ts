import { expect } from '@open-wc/testing';
import { LitElement, html, nothing, render } from 'lit';
import { routeLink } from 'scopeway';
import { deepQueryAll, page, show, startApp } from '../../support/app.js';
import { deferred, errorOf, flush } from '../../support/async.js';

const routes = [
  page('', 'home'),
  page('shop', 'shop', { keepAlive: true, children: [page('', 'list'), page('items/:id', 'item')] }),
  page('shopping', 'shopping'),
  page('café', 'café'),
];

async function withLinks(links: unknown, options = {}) {
  const app = await startApp(routes, { layout: html`${links}<route-outlet></route-outlet>`, ...options });
  await flush();
  const all = () => deepQueryAll(app.container, 'a');
  return {
    ...app,
    all,
    hrefs: () => all().map((link) => link.getAttribute('href')),
    current: () => all().flatMap((link) => (link.getAttribute('aria-current') === 'page' ? link.id : [])),
  };
}

describe('routeLink', () => {
  it('finds its router when it is put in the document long after it was drawn', async () => {
    const { container, hrefs, current, router } = await withLinks('', { base: '/app' });
    const menu = document.createElement('nav');
    render(html`<a id="shop" ${routeLink('/shop')}>Shop</a>`, menu);
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await frame();
    await router.navigate('/shop');
    const changed = new Promise((resolve) =>
      new MutationObserver(resolve).observe(menu, { subtree: true, attributes: true }),
    );
    container.querySelector('route-shell')!.append(menu);
    await changed;
    expect([hrefs(), current()]).to.eql([['/app/shop'], ['shop']]);
  });

  it('fills in parameters, the query and the base, and leads there', async () => {
    const link = routeLink('/shop/items/:id', { params: { id: 'a/b c' }, query: { tag: ['x', 'y'] } });
    const { hrefs, all, router } = await withLinks(html`<a ${link}></a>`, { base: '/app' });
    expect(hrefs()).to.eql(['/app/shop/items/a%2Fb%20c?tag=x&tag=y']);
    all()[0].click();
    await router.settled();
    expect(router.current.params).to.eql({ id: 'a/b c' });
  });

  it('has its activeClass while it is current, beside its own classes', async () => {
    const { all, router } = await withLinks(html`<nav></nav>`);
    const draw = async (activeClass?: string) => {
      const link = html`<a class="tab" ${routeLink('/shop', { activeClass })}></a>`;
      render(link, deepQueryAll(document.body, 'nav')[0]);
      await flush();
      return all()[0].className;
    };
    expect(await draw('on bold')).to.equal('tab');
    await router.navigate('/shop');
    expect(all()[0].className).to.equal('tab on bold');
    expect([await draw(' bold '), await draw(), await draw('on')]).to.eql(['tab bold', 'tab', 'tab on']);
    await router.navigate('/');
    expect(all()[0].className).to.equal('tab');
  });

  it('is current on whole segments, and for / only exactly', async () => {
    const { current, router } = await withLinks(html`
      <a id="home" ${routeLink('/')}></a>
      <a id="shop" ${routeLink('/shop/')}></a>
      <a id="exact" ${routeLink('/shop', { exact: true })}></a>
      <a id="cafe" ${routeLink('/café')}></a>
    `);
    expect(current()).to.eql(['home']);
    for (const [url, expected] of [
      ['/shop?q=1#top', ['shop', 'exact']],
      ['/shop/items/1', ['shop']],
      ['/shopping', []],
      ['/caf%c3%a9', ['cafe']],
      ['/', ['home']],
    ] as const) {
      await router.navigate(url);
      expect(current(), url).to.eql(expected);
    }
  });

  it('is current only with the query values and hash that it names', async () => {
    const { current, router } = await withLinks(html`
      <a id="one" ${routeLink('/shop', { query: { page: 1 } })}></a>
      <a id="two" ${routeLink('/shop?page=2')}></a>
      <a id="all" ${routeLink('/shop', { query: { page: null } })}></a>
      <a id="end" ${routeLink('/shop#end')}></a>
    `);
    await router.navigate('/shop?sort=up&page=2');
    expect(current()).to.eql(['two']);
    await router.navigate('/shop#end');
    expect(current()).to.eql(['all', 'end']);
  });

  it('marks nothing until there is a page, and / once that is the page', async () => {
    const gate = deferred();
    const layout = html`<a id="first" ${routeLink('/')}></a><route-outlet></route-outlet>`;
    const starting = startApp([page('', 'home', { canActivate: () => gate.promise })], { layout });
    await flush();
    const link = document.getElementById('first')!;
    expect([link.getAttribute('href'), link.ariaCurrent]).to.eql(['/', null]);
    gate.resolve();
    await starting;
    expect(link.ariaCurrent).to.equal('page');
  });

  it('keeps a relative URL relative to where the app is', async () => {
    const { hrefs, router } = await withLinks(html`<a ${routeLink('?page=2')}></a>`);
    await router.navigate('/shop/items/1');
    expect(hrefs()).to.eql(['/shop/items/1?page=2']);
  });

  it('resumes a parked tab where it was left, until the tab is evicted', async () => {
    const { hrefs, current, router } = await withLinks(
      html`<a id="tab" ${routeLink('/shop', { resume: true })}></a>`,
    );
    await router.navigate('/shop/items/7?zoom=2');
    expect([hrefs(), current()]).to.eql([['/shop'], ['tab']]);
    await router.navigate('/');
    expect([hrefs(), current()]).to.eql([['/shop/items/7?zoom=2'], []]);
    await router.evict('/shop');
    expect(hrefs()).to.eql(['/shop']);
  });

  it('has its href when a page in a shadow root has rendered, and follows new arguments', async () => {
    class Page extends LitElement {
      to = '/one';
      render() {
        return html`<a ${routeLink(this.to)}></a>`;
      }
    }
    const { container } = await startApp([{ path: '', component: Page }], { base: '/app' });
    const [link] = deepQueryAll(container, 'a');
    expect(link.getAttribute('href')).to.equal('/app/one');
    const { host } = link.getRootNode();
    host.to = '/two';
    host.requestUpdate();
    await host.updateComplete;
    expect(link.getAttribute('href')).to.equal('/app/two');
  });

  it('belongs to the nearest router', async () => {
    const inner = [page('', 'start'), page('shop', 'inner shop')];
    const { current, container } = await withLinks(html`
      <a id="outer" ${routeLink('/shop')}></a>
      <route-shell .routes=${inner} initial-route="/shop">
        <a id="inner" ${routeLink('/shop')}></a><route-outlet></route-outlet>
      </route-shell>
    `);
    await container.querySelector<any>('route-shell route-shell').router.settled();
    expect(current()).to.eql(['inner']);
  });

  it('follows nothing while disconnected, and catches up afterwards', async () => {
    const { router, container } = await withLinks(html`<nav></nav>`);
    const nav = container.querySelector('nav')!;
    const part = render(
      html`<a ${routeLink('/shop', { resume: true })}></a><a ${routeLink('/shopping')}></a>`,
      nav,
    );
    const [tab, other] = nav.querySelectorAll('a');
    await router.navigate('/shop/items/1');
    await router.navigate('/');

    part.setConnected(false);
    await router.evict();
    await router.navigate('/shopping');
    expect([tab.getAttribute('href'), other.ariaCurrent]).to.eql(['/shop/items/1', null]);

    part.setConnected(true);
    await flush();
    expect([tab.getAttribute('href'), other.ariaCurrent]).to.eql(['/shop', 'page']);

    render(nothing, nav);
    await router.navigate('/');
    expect(other.ariaCurrent).to.equal('page');
  });

  it('has no href for a URL outside the app, and reports that once', async () => {
    const { hrefs, errors, router } = await withLinks(
      html`<a href="/" ${routeLink('javascript:void 0')}></a>`,
    );
    await router.navigate('/shop');
    expect(hrefs()).to.eql([null]);
    expect(errors.map(({ code }) => code)).to.eql(['invalid-url']);
  });

  it('is a plain link outside any shell', async () => {
    const container = show(html`<a ${routeLink('/items/:id', { params: { id: 1 } })}></a>`);
    await flush();
    expect(container.querySelector('a')!.getAttribute('href')).to.equal('/items/1');
  });

  it('says where it belongs when it is put in an attribute', async () => {
    const error = await errorOf(() => show(html`<a href=${routeLink('/')}></a>`));
    expect(error.code).to.equal('invalid-argument');
  });
});
