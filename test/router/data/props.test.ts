import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { Bind, inject, token } from 'scopeway';
import { page, startApp } from '../../support/app.js';
import { counter } from './support.js';

class Book extends LitElement {
  static override properties = {
    isbn: {},
    page: { type: Number },
    book: {},
    isAdmin: {},
    secret: { state: true },
  };
  declare isbn: string;
  declare page: number;
  declare book: unknown;
  declare isAdmin: unknown;
  declare secret: unknown;
  atInit: unknown;

  constructor() {
    super();
    this.page = 1;
  }

  onInit() {
    this.atInit = [this.isbn, this.book];
  }
}

async function open(fields: any, at: string, options = {}) {
  const app = await startApp([{ component: Book, props: true, ...fields }, page('away', 'away')], {
    at,
    ...options,
  });
  return { ...app, element: app.router.entered[0]?.element };
}

describe('props', () => {
  it('sets declared properties from params and data, before onInit', async () => {
    const { element } = await open({ path: 'b/:isbn/:page', resolve: { book: () => 'Emma' } }, '/b/007/12');
    expect([element.atInit, element.page]).to.eql([['007', 'Emma'], 12]);
  });

  it('sets nothing that is undeclared, private, or from the query', async () => {
    const { element } = await open({ path: 'b/:innerHTML/:secret' }, '/b/x/y?isAdmin=1');
    expect([element.innerHTML, element.secret, element.isAdmin]).to.eql(['', undefined, undefined]);
  });

  it('keeps them current, and restores a default when its param goes', async () => {
    const { element, router } = await open(
      { path: 'b/:page?', reuse: true, resolve: { book: counter() } },
      '/b/5',
    );
    await router.reload();
    expect([element.page, element.book]).to.eql([5, 2]);
    await router.navigate('/b');
    expect([element.page, element.book]).to.eql([1, 3]);
  });

  it("leaves the page's own edit until the value changes", async () => {
    const { element, router } = await open({ path: 'b', resolve: { book: counter() } }, '/b');
    element.book = 'edited';
    await router.updateQuery({ tab: 2 });
    expect(element.book).to.equal('edited');
    await router.reload();
    expect(element.book).to.equal(2);
  });

  it("takes a function, which runs in the route's scope, and stands still while parked", async () => {
    const Prefix = token<string>('Prefix');
    const props = ({ query }) => ({ book: inject(Prefix) + query.get('q') });
    const bindings = [Bind.value(Prefix, '#')];
    const { element, router } = await open({ path: 'b', props, bindings, keepAlive: true }, '/b?q=1');
    await router.updateQuery({ q: 2 });
    await router.navigate('/away?q=3');
    expect(element.book).to.equal('#2');
  });

  it('fails the navigation if its function throws at first, and reports it later', async () => {
    const props = ({ query }) => JSON.parse(query.get('q'));
    expect((await open({ path: 'b', props }, '/b?q={')).started.status).to.equal('failed');
    const { router, errors } = await open({ path: 'b', props }, '/b?q=null');
    expect([(await router.navigate('?q={')).status, errors.length]).to.eql(['completed', 1]);
  });

  it('sets the observed attributes of a plain custom element as properties', async () => {
    class Plain extends HTMLElement {
      static observedAttributes = ['isbn'];
    }
    const { element } = await open({ path: 'b/:isbn/:other', component: Plain }, '/b/1/2');
    expect([element.isbn, element.other]).to.eql(['1', undefined]);
  });
});

describe('breadcrumbs', () => {
  it('have the title and URL of each entered route, kept current', async () => {
    const title = ({ data }) => `Book ${data.n}`;
    const book = page('books/:id', 'book', {
      title,
      resolve: { n: counter() },
      children: [page('*', 'rest')],
    });
    const { router } = await startApp(
      [page('shop', 'shop', { title: 'Shop', children: [{ children: [book] }] })],
      {
        at: '/shop/books/a%2Fb/x/y?q',
      },
    );
    await router.reload();
    expect(router.entered.map(({ title, url }) => [title, url])).to.eql([
      ['Shop', '/shop'],
      [undefined, '/shop'],
      ['Book 2', '/shop/books/a%2Fb'],
      [undefined, '/shop/books/a%2Fb/x/y'],
    ]);
  });
});
