import { expect } from '@open-wc/testing';
import { ActivatedRoute, WatchingElement, deferred, inject, notFound, redirect } from 'scopeway';
import { page, startApp } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';
import { forbidUnhandledRejections, held, statusOf } from './support.js';

async function open(fields: any = {}, options = {}) {
  const fetch = held();
  const reviews = deferred(fetch);
  class Book extends WatchingElement {
    #route = inject(ActivatedRoute);
    override render() {
      const { status, data, error } = this.watch(this.watch(this.#route, (route) => route.resolved(reviews)));
      return `${status} ${String(data ?? error ?? '')}`;
    }
  }
  const book = { path: 'book', component: Book, ...fields, resolve: { reviews, ...fields.resolve } };
  const app = await startApp([page('/', 'home'), book], options);
  const result = await app.router.navigate('/book');
  return { ...app, fetch, result, aborted: () => fetch.calls.map(({ context }) => context.signal.aborted) };
}

/** A resolver that passes the first time, and then does as it is told. */
function later(action: (context: any) => unknown) {
  let calls = 0;
  return { other: (context) => calls++ && action(context) };
}

describe('deferred', () => {
  forbidUnhandledRejections();

  it('does not hold the page, which draws it when it comes', async () => {
    const { text, fetch } = await open();
    expect(text()).to.equal('waiting');
    await fetch.answer(0, 'five stars');
    expect(text()).to.equal('data five stars');
  });

  it('gives its failure to the page alone', async () => {
    const { text, fetch, errors } = await open();
    fetch.calls[0]!.reject('down');
    await flush();
    expect([text(), errors]).to.eql(['error down', []]);
  });

  it("runs in the route's scope, and turns a throw into an error snapshot", async () => {
    const resolve = { path: deferred(() => inject(ActivatedRoute).path), missing: deferred(notFound) };
    const { router, text } = await startApp([page('/', 'home', { resolve })]);
    const { path, missing } = router.current.data;
    expect([text(), path.value.data, missing.value.error.code]).to.eql(['home', '/', 'navigation-detour']);
  });

  it('lasts through a new query, a blocked navigation and being covered, until the route is left', async () => {
    const { router, aborted } = await open({}, { canActivate: ({ hash }) => !hash });
    await router.updateQuery({ a: 1 });
    await router.navigate('/#refused');
    void router.push('/');
    await router.settled();
    await router.pop();
    expect(aborted()).to.eql([false]);
    await router.navigate('/');
    expect(aborted()).to.eql([true]);
  });

  it('arrives while its tab is parked, and ends when that is evicted', async () => {
    const { router, fetch, text, aborted } = await open({ keepAlive: true });
    await router.navigate('/');
    await fetch.answer(0, 'kept');
    await router.navigate('/book');
    expect(text()).to.equal('data kept');
    await router.navigate('/');
    await router.evict();
    expect(aborted()).to.eql([true]);
  });

  it('starts again at a reload, and the older answer is never shown', async () => {
    const { router, fetch, text, aborted } = await open();
    await router.reload();
    await fetch.answer(1, 'new');
    await fetch.answer(0, 'old');
    expect([text(), aborted()]).to.eql(['data new', [true, false]]);
  });

  it('goes on if the reload fails', async () => {
    const { router, fetch, text, aborted } = await open({ resolve: later(() => Promise.reject('down')) });
    expect([await statusOf(router.reload()), aborted()]).to.eql(['failed', [false, true]]);
    await fetch.answer(1, 'unused');
    await fetch.answer(0, 'first');
    expect(text()).to.equal('data first');
  });

  it('ends for a reload that is overtaken or redirected', async () => {
    const slow = held();
    const { router, aborted } = await open({ resolve: later(slow) });
    void router.reload();
    await slow.call(0);
    void router.reload();
    (await slow.call(1)).resolve(Promise.resolve().then(() => redirect('/book?moved')));
    await slow.answer(2);
    expect(aborted()).to.eql([true, true, true, false]);
  });

  const endings = {
    fails: () => Promise.reject('down'),
    redirects: () => redirect('/'),
    'finds nothing': notFound,
  };
  for (const [name, other] of Object.entries(endings))
    it(`ends when the navigation ${name}`, async () => {
      const { aborted, fetch } = await open({ resolve: { other } });
      expect(aborted()).to.eql([true]);
      fetch.calls[0]!.reject('aborted');
    });

  it('starts again at a sign-in, and ends with the router', async () => {
    const { router, aborted } = await open();
    await router.locator.pushScope({});
    await router.settled();
    expect(aborted()).to.eql([true, false]);
    await router.dispose();
    expect(aborted()).to.eql([true, true]);
  });

  it('takes only a function, and works only as a resolver', async () => {
    expect((await errorOf(() => deferred(Promise.resolve() as any))).code).to.equal('invalid-argument');
    const { started } = await startApp([page('/', 'home', { canActivate: deferred(() => true) })]);
    expect(started.error.code).to.equal('invalid-argument');
  });
});
