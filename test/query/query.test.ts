import './process.js';
import { expect } from '@open-wc/testing';
import { createQueryController } from '@tanstack/lit-query';
import { QueryClient, focusManager } from '@tanstack/query-core';
import { LitElement } from 'lit';
import { Bind, deferred, inject, notFound, redirect, token } from 'scopeway';
import { bindQueryClient, resolveQuery } from 'scopeway/query';
import { mountRoutes } from 'scopeway/testing';
import {
  counter,
  forbidUnhandledRejections,
  held,
  routeOf,
  showing,
  statusOf,
  thrownBy,
} from '../router/data/support.js';
import { page, startApp, visibleText } from '../support/app.js';
import { errorOf, flush } from '../support/async.js';

const KEY = ['book', '1'];
const bookOf = (fetch: any, more = {}) =>
  resolveQuery(({ params }) => ({
    queryKey: ['book', params.id],
    queryFn: ({ signal }) => fetch({ signal }),
    ...more,
  }));

/** An app at its home page, with a book's page whose fetches the test answers. */
async function shop({ query = {}, route = (_: any) => ({}), config = undefined, ...options }: any = {}) {
  const fetch = held();
  const book = bookOf(fetch, query);
  const routes = [page('/', 'home'), showing('books/:id', 'book', book, route(book))];
  const app = await startApp(routes, { bindings: [bindQueryClient(config)], ...options });
  const client: QueryClient = app.router.scope.get(QueryClient);
  const observers = () => client.getQueryCache().find({ queryKey: KEY })?.getObserversCount();
  return { ...app, fetch, book, client, observers };
}

/** The same, on the page of a book called Emma. */
async function atBook(options = {}) {
  const app = await shop(options);
  const entering = app.router.navigate('/books/1');
  await app.fetch.answer(0, 'Emma');
  await entering;
  return app;
}

describe('resolveQuery', () => {
  forbidUnhandledRejections();

  it('waits when nothing is cached, and not for what is fresh', async () => {
    const { router, text, fetch, book } = await shop({ query: { staleTime: Infinity } });
    const entering = router.navigate('/books/1');
    await fetch.call(0);
    expect(text()).to.equal('home');
    await fetch.answer(0, 'Emma');
    await entering;
    await router.navigate('/');
    await router.navigate('/books/1');
    expect([text(), routeOf(router, 'book').resolved(book), fetch.calls.length]).to.eql([
      'book=Emma',
      'Emma',
      1,
    ]);
  });

  it('shows what is stale at once, and then what is new', async () => {
    const { router, text, fetch } = await atBook();
    await router.navigate('/');
    await router.navigate('/books/1');
    expect(text()).to.equal('book=Emma');
    await fetch.answer(1, 'Persuasion');
    expect([text(), router.current.data.book]).to.eql(['book=Persuasion', 'Persuasion']);
  });

  it('keeps the data current, for routes below and for props too', async () => {
    class Child extends LitElement {
      static override properties = { book: {} };
      override render = () => (this as any).book;
    }
    const { text, fetch, client } = await atBook({
      route: () => ({ render: undefined, children: [{ path: '', component: Child, props: true }] }),
    });
    client.setQueryData(KEY, 'edited');
    await flush();
    expect(text()).to.equal('edited');
    void client.invalidateQueries({ queryKey: ['book'] });
    await fetch.answer(1, 'saved');
    expect(text()).to.equal('saved');
  });

  it('takes an update that comes while other resolvers run', async () => {
    const slow = held();
    const { router, fetch, client, text } = await shop({ route: (book) => ({ resolve: { book, slow } }) });
    void router.navigate('/books/1');
    await fetch.answer(0, 'old');
    client.setQueryData(KEY, 'new');
    await slow.answer(0);
    expect(text()).to.equal('book=new');
  });

  it('is up to date when a parked or covered route is shown again', async () => {
    const { router, text, client } = await atBook({ route: () => ({ keepAlive: true }) });
    await router.navigate('/');
    client.setQueryData(KEY, 'parked');
    await router.navigate('/books/1');
    expect(text()).to.equal('book=parked');
    void router.push('/');
    await router.settled();
    client.setQueryData(KEY, 'covered');
    await router.pop();
    expect(text()).to.equal('book=covered');
  });

  it('unsubscribes when the route is left, or reused for another key', async () => {
    const { router, observers, fetch, client, text } = await atBook({ route: () => ({ reuse: true }) });
    expect(observers()).to.equal(1);
    void router.navigate('/books/2');
    await fetch.answer(1, 'Persuasion');
    client.setQueryData(KEY, 'other');
    expect([observers(), text()]).to.eql([0, 'book=Persuasion']);
    await router.navigate('/');
    expect(client.getQueryCache().findAll({ type: 'active' })).to.eql([]);
  });

  it('cancels the fetch of an overtaken navigation, and fetches again for the next', async () => {
    const { router, fetch, text, errors, observers } = await shop();
    void router.navigate('/books/1');
    const { signal } = (await fetch.call(0)).context;
    void router.navigate('/books/1?again');
    await fetch.answer(1, 'Emma');
    expect([signal.aborted, text(), errors, observers()]).to.eql([true, 'book=Emma', [], 1]);
  });

  describe('in a reload', () => {
    const query = { staleTime: Infinity };

    for (const fresh of [false, true])
      it(`waits for new data, however fresh the cache is${fresh ? ', with fresh too' : ''}`, async () => {
        const { router, fetch, text, observers } = await atBook({ query });
        const reloaded = router.reload({ fresh }).then(text);
        await fetch.answer(1, 'saved');
        expect([await reloaded, observers(), fetch.calls.length]).to.eql(['book=saved', 1, 2]);
      });

    it('does not make do with a fetch that began before it', async () => {
      const { router, fetch, text, client } = await atBook({ query });
      void client.refetchQueries();
      void router.reload();
      await fetch.answer(2, 'after');
      await fetch.answer(1, 'before');
      expect(text()).to.equal('book=after');
    });

    it('that is overtaken has the next navigation fetch', async () => {
      const { router, fetch, text } = await atBook({ query });
      void router.reload();
      const arrived = router.navigate('?tab=2').then(text);
      await fetch.answer(1, 'saved');
      expect(await arrived).to.equal('book=saved');
    });

    it('that fails keeps the old data, and goes on following it', async () => {
      const { router, fetch, text, client, observers } = await atBook({ query });
      const reloading = router.reload();
      (await fetch.call(1)).reject('down');
      expect([await statusOf(reloading), text(), observers()]).to.eql(['failed', 'book=Emma', 1]);
      client.setQueryData(KEY, 'later');
      expect(text()).to.equal('book=later');
    });

    it('is not what reloadOn asks for: that uses the cache', async () => {
      const { router, fetch } = await atBook({ query, route: () => ({ reloadOn: ['page'] }) });
      await router.updateQuery({ page: 2 });
      expect(fetch.calls.length).to.equal(1);
    });
  });

  describe('with errors', () => {
    it('fails the navigation at once, and tries again at the next', async () => {
      const { router, fetch, errors, text } = await shop();
      const entering = router.navigate('/books/1');
      (await fetch.call(0)).reject('down');
      expect([await statusOf(entering), errors, fetch.calls.length]).to.eql(['failed', ['down'], 1]);
      void router.navigate('/books/1');
      await fetch.answer(1, 'Emma');
      expect(text()).to.equal('book=Emma');
    });

    it('retries if asked to, but never a notFound()', async () => {
      const { router, fetch, errors, text } = await shop({
        config: { defaultOptions: { queries: { retry: 5, retryDelay: 0 } } },
      });
      const entering = router.navigate('/books/1');
      (await fetch.call(0)).reject('down');
      (await fetch.call(1)).reject(thrownBy(notFound));
      await entering;
      expect([text(), errors, fetch.calls.length]).to.eql(['Page not found.', [], 2]);
    });

    it('keeps the data when a fetch in the background fails', async () => {
      const { fetch, errors, text, client } = await atBook();
      void client.refetchQueries();
      (await fetch.call(1)).reject('down');
      await flush();
      expect([text(), errors, fetch.calls.length]).to.eql(['book=Emma', [], 2]);
    });

    const detours = { 'Page not found.': notFound, home: () => redirect('/') };
    for (const [shown, detour] of Object.entries(detours))
      it(`shows "${shown}" when a fetch in the background says so`, async () => {
        const { router, fetch, errors, text, client } = await atBook();
        void client.refetchQueries();
        for (const index of [1, 2]) (await fetch.call(index)).reject(thrownBy(detour));
        await router.settled();
        expect([text(), errors, fetch.calls.length]).to.eql([shown, [], 3]);
      });

    it('fetches once for a reload that finds nothing, and shows the old record no more', async () => {
      const { router, fetch, text } = await atBook();
      void router.reload();
      (await fetch.call(1)).reject(thrownBy(notFound));
      await router.settled();
      expect([text(), fetch.calls.length]).to.eql(['Page not found.', 2]);
      const arrived = router.navigate('/books/1?again').then(text);
      await fetch.answer(2, 'restored');
      expect(await arrived).to.equal('book=restored');
    });

    it('fails with what select throws', async () => {
      const { errors } = await atBook({ query: { select: () => JSON.parse('{') } });
      expect(errors.map(({ name }) => name)).to.eql(['SyntaxError']);
    });

    it('names what is missing', async () => {
      const codeOf = async (resolver, bindings = [bindQueryClient()]) =>
        (await startApp([showing('/', 'a', resolver)], { bindings })).started.error.code;
      expect([
        (await errorOf(() => resolveQuery({ queryKey: [] } as any))).code,
        await codeOf(resolveQuery((() => Promise.resolve({ queryKey: [] })) as any)),
        await codeOf(bookOf(counter()), []),
      ]).to.eql(['invalid-argument', 'invalid-argument', 'missing-binding']);
    });
  });

  it('lets a queryFn inject, in the background and after its route too', async () => {
    const Next = token<() => number>('Next');
    const book = bookOf(() => inject(Next)());
    const { router } = await startApp([page('/', 'home'), showing(':id', 'book', book)], {
      at: '/1',
      bindings: [bindQueryClient(), Bind.value(Next, counter())],
    });
    await router.navigate('/');
    const client = router.scope.get(QueryClient);
    await client.refetchQueries();
    expect(client.getQueryData(KEY)).to.equal(2);
  });

  it('as prefetch fetches beside the code, and the resolver joins that fetch', async () => {
    const load = held();
    const { router, fetch, text } = await shop({ route: (book) => ({ load, prefetch: book }) });
    void router.navigate('/books/1');
    await fetch.call(0);
    await load.answer(0, { data: {} });
    await fetch.answer(0, 'Emma');
    expect([text(), fetch.calls.length]).to.eql(['book=Emma', 1]);
  });

  it('called by other code gives its data once, and never overwrites what that made of it', async () => {
    const route = (book) => ({
      canActivate: async (context) => (await book(context)) === 'Emma',
      resolve: { book: async (context) => (await book(context)).length },
    });
    const { text, client, observers } = await atBook({
      query: { staleTime: Infinity },
      route,
      strictGuards: true,
    });
    client.setQueryData(KEY, 'edited');
    expect([text(), observers()]).to.eql(['book=4', 0]);
  });

  it('inside deferred keeps the snapshot current', async () => {
    const { router, fetch, client, observers } = await shop({
      route: (book) => ({ resolve: { book: deferred(book) } }),
    });
    await router.navigate('/books/1');
    const snapshots = router.current.data.book;
    const seen = [snapshots.value];
    snapshots.subscribe((snapshot) => seen.push(snapshot));
    await fetch.answer(0, 'Emma');
    client.setQueryData(KEY, 'edited');
    expect(router.current.data.book).to.equal(snapshots);
    await router.navigate('/');
    expect([seen.map(({ status, data }) => data ?? status), observers()]).to.eql([
      ['waiting', 'Emma', 'edited'],
      0,
    ]);
  });
});

describe('bindQueryClient', () => {
  forbidUnhandledRejections();

  it('mounts the client, so that stale data is fetched when the window regains focus', async () => {
    const { fetch, text, router } = await atBook();
    focusManager.setFocused(false);
    focusManager.setFocused(true);
    await fetch.answer(1, 'new');
    focusManager.setFocused(undefined);
    expect(text()).to.equal('book=new');
    await router.dispose();
    expect(focusManager.hasListeners()).to.equal(false);
  });

  it("ends a login's cache with the login", async () => {
    const bindings = [bindQueryClient()];
    const routes = [showing(':id', 'book', bookOf(counter(), { staleTime: Infinity }))];
    const { router, text } = await startApp(routes, { at: '/1', bindings });
    await router.locator.pushScope({ bindings });
    await router.settled();
    const client = router.locator.current.get(QueryClient);
    expect(text()).to.equal('book=2');
    await router.locator.popScope();
    await router.settled();
    expect([text(), client.getQueryCache().getAll()]).to.eql(['book=1', []]);
  });

  class Title extends LitElement {
    query = createQueryController(this, { queryKey: KEY, queryFn: () => 'fetched', staleTime: Infinity });
    override render = () => this.query().data;
  }

  it('serves the components of @tanstack/lit-query, from the nearest scope', async () => {
    const onInit = () => inject(QueryClient).setQueryData(KEY, 'cached');
    const routes = [
      { path: 'app', component: Title },
      { path: 'own', component: Title, bindings: [bindQueryClient()], onInit },
    ];
    const { router, text } = await startApp(routes, { at: '/own', bindings: [bindQueryClient()] });
    await flush();
    expect(text()).to.equal('cached');
    await router.navigate('/app');
    await flush();
    expect(router.scope.get(QueryClient).getQueryData(KEY)).to.equal('fetched');
  });

  it('can be overridden in a test', async () => {
    const client = new QueryClient();
    client.setQueryData(KEY, 'seeded');
    const app = await mountRoutes({
      routes: [showing(':id', 'book', bookOf(held()))],
      url: '/1',
      bindings: [bindQueryClient()],
      overrides: [Bind.value(QueryClient, client)],
    });
    expect(visibleText(app.shell)).to.equal('book=seeded');
    await app.dispose();
    app.assertNothingOpen();
    client.clear();
  });
});
