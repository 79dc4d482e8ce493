import { expect } from '@open-wc/testing';
import { LitElement, html } from 'lit';
import { type Route, deferred, memoryHistory, notFound } from 'scopeway';
import { page, routeModule, routesOf } from 'scopeway/annotations';
import * as core from 'scopeway/core';
import { mountRoutes } from 'scopeway/testing';
import { onTeardown, show, visibleText } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';

class Book extends LitElement {
  static override properties = { isbn: {}, book: {}, reviews: {} };
  declare isbn: string;
  declare book: string;
  declare reviews: any;
  override render = () => `${this.isbn} ${this.book} ${this.reviews.value.status}`;
}
customElements.define('declared-book', Book);

function parts() {
  const prefetched: unknown[] = [];
  const resolve = {
    book: ({ params, query }) => (params.isbn === '1' ? `edition ${query.get('edition') ?? 1}` : notFound()),
    reviews: deferred(() => new Promise(() => {})),
  };
  const book = { path: ':isbn', resolve, reloadOn: ['edition'], props: true };
  return { prefetched, book: { ...book, prefetch: ({ params }) => prefetched.push(params.isbn) } };
}
const missing = () => 'no such book';
const options = { loading: 'parallel', strictGuards: true } as const;

async function mounted(routes: readonly Route[]) {
  const app = await mountRoutes({ routes, url: '/shop/1', ...options });
  onTeardown(async () => {
    await app.dispose();
    app.assertNothingOpen();
  });
  return app;
}

const ways = {
  objects: (book) => mounted([{ path: 'shop', notFound: missing, children: [{ ...book, component: Book }] }]),
  annotations(book) {
    class Shop extends LitElement {
      override render = () => html`<route-outlet></route-outlet>`;
    }
    class Annotated extends Book {}
    routeModule({ path: 'shop', notFound: missing })(Shop);
    page({ ...book, parent: Shop })(Annotated);
    return mounted(routesOf([Annotated]));
  },
  async markup({ resolve, reloadOn, prefetch }) {
    const shell: any = show(
      html`<route-shell .options=${{ ...options, history: memoryHistory('/shop/1') }}>
        <route-module path="shop" .notFound=${missing}>
          <route-page
            path=":isbn"
            component="declared-book"
            props
            .resolve=${resolve}
            .reloadOn=${reloadOn}
            .prefetch=${prefetch}
          ></route-page>
        </route-module>
        <route-outlet></route-outlet>
      </route-shell>`,
    ).firstElementChild;
    await flush();
    await shell.router.settled();
    return { shell, router: shell.router };
  },
};

describe('route data', () => {
  for (const [name, declare] of Object.entries(ways))
    it(`works in ${name}`, async () => {
      const { book, prefetched } = parts();
      const { router, shell } = await declare(book);
      const seen = [visibleText(shell)];
      await router.updateQuery({ edition: 2 });
      seen.push(visibleText(shell));
      await router.navigate('/shop/2');
      expect([...seen, visibleText(shell), prefetched]).to.eql([
        '1 edition 1 waiting',
        '1 edition 2 waiting',
        'no such book',
        ['1', '2'],
      ]);
    });

  it('names the feature that the core lacks', async () => {
    const make = (route = {}, more = {}) => {
      const router = core.createRouter({
        routes: [{ path: '/', ...route }],
        history: memoryHistory(),
        onError() {},
        ...more,
      });
      onTeardown(() => router.dispose());
      return router;
    };
    const uses: [string, () => unknown][] = [
      ['withReload', () => make().reload()],
      ['withReload', () => make({ reloadOn: [] })],
      ['withQueryUpdates', () => make().updateQuery({})],
      ['withAddedRoutes', () => make().addRoutes([])],
      ['withProps', () => make({ props: true })],
      ['withParallelLoading', () => make({ prefetch() {} })],
      ['withParallelLoading', () => make({}, { loading: 'parallel' })],
      ['withNotFound', () => make({}, { notFound: missing })],
      [
        'withNotFound',
        () =>
          make({ onInit: notFound })
            .start()
            .then(({ error }) => Promise.reject(error)),
      ],
    ];
    for (const [feature, use] of uses) {
      const { code, message } = await errorOf(use);
      expect([code, message.includes(`${feature}()`)]).to.eql(['missing-feature', true]);
    }
  });
});
