import { expect } from '@open-wc/testing';
import { Router, inject } from 'scopeway';
import { page, startApp } from '../../support/app.js';
import { startInBrowser } from '../browser/support.js';
import { counter, forbidUnhandledRejections, held, showing, statusOf } from './support.js';

describe('updateQuery', () => {
  forbidUnhandledRejections();

  it('merges keys, removes those that are null, and keeps the hash and state', async () => {
    const { router, history } = await startApp([page('/', 'list')]);
    await router.navigate('/?a=1&b=2#top', { state: 7, replace: true });
    await router.updateQuery({ a: null, c: ['x y', 'z'] });
    await router.updateQuery(new URLSearchParams('b=3'), { replace: true });
    const { query, hash, state } = router.current;
    expect([[...query].sort().join(' '), hash, state]).to.eql(['b,3 c,x y c,z', '#top', 7]);
    expect(history.entries.length).to.equal(2);
  });

  it("counts every call of a tick, in one entry of the browser's history", async () => {
    const { router, where, back } = await startInBrowser([page('list', 'list')], { at: '/list' });
    const results = [router.updateQuery({ a: 1 }), router.updateQuery({ b: 2 }, { replace: true })];
    expect([await Promise.all(results.map(statusOf)), where()]).to.eql([
      ['completed', 'completed'],
      ['/list?a=1&b=2', 'list'],
    ]);
    await back();
    expect(where()).to.eql(['/list', 'list']);
  });

  it('takes along an update whose resolvers are still running, and shows only the newest answer', async () => {
    const list = held();
    const resolver = (context) => (context.from ? list(context) : 'all');
    const { router, text } = await startApp([showing('/', 'list', resolver, { reloadOn: ['q'] })]);
    void router.updateQuery({ q: 't', sort: 'up' });
    await list.call(0);
    void router.updateQuery({ q: 'te' });
    await list.answer(1, 'new');
    await list.answer(0, 'old');
    const { query } = router.current;
    expect([query.get('q'), query.get('sort'), text()]).to.eql(['te', 'up', 'list=new']);
  });

  it('cancels no navigation to another page, and is dropped once that is shown', async () => {
    const slow = held();
    const { router } = await startApp([page('/', 'list'), showing('slow', 'slow', slow)]);
    const results = [router.navigate('/slow'), router.updateQuery({ q: 1 })];
    await slow.answer(0);
    expect([await Promise.all(results.map(statusOf)), router.current.url]).to.eql([
      ['completed', 'superseded'],
      '/slow',
    ]);
  });

  it('is carried out if that navigation is blocked', async () => {
    const { router } = await startApp([page('/', 'list'), page('no', 'no', { canActivate: () => false })]);
    void router.navigate('/no');
    await router.updateQuery({ q: 1 });
    expect(router.current.url).to.equal('/?q=1');
  });

  it('keeps the order of calls that wait behind different navigations', async () => {
    const { router, text } = await startApp([showing('/', 'list', counter())]);
    void router.reload();
    void router.updateQuery({ q: 'old' });
    void router.reload();
    void router.updateQuery({ q: 'new' });
    await router.settled();
    expect([router.current.url, text()]).to.eql(['/?q=new', 'list=2']);
  });

  it('keeps the order of a call that waits and one made as the page renders', async () => {
    const { router } = await startApp([showing('/', 'list', counter())]);
    const stop = router.observe({ onRender: () => (stop(), void router.updateQuery({ q: 'new' })) });
    void router.reload();
    void router.updateQuery({ q: 'old' });
    await router.settled();
    expect(router.current.url).to.equal('/?q=new');
  });

  it('is not cancelled by a reload', async () => {
    const { router, text } = await startApp([showing('/', 'list', ({ url }) => url)]);
    await Promise.all([router.updateQuery({ q: 1 }), router.reload()]);
    expect(text()).to.equal('list=/?q=1');
  });

  it('from a hook changes the page being entered, and leaves one history entry', async () => {
    const onInit = () => inject(Router).updateQuery({ page: 1 });
    const { router, history, text, errors } = await startApp([
      page('/', 'home'),
      page('list', 'list', { onInit }),
    ]);
    await router.navigate('/list?q=a');
    await router.settled();
    expect([history.entries, text(), errors]).to.eql([['/', '/list?q=a&page=1'], 'list', []]);
  });

  it('keeps a pushed page on its stack', async () => {
    const { router } = await startApp([page('/', 'home'), page('pick', 'pick')]);
    const picked = router.push('/pick');
    await router.settled();
    await router.updateQuery({ q: 1 });
    await router.updateQuery({ q: 2 }, { replace: true });
    await router.pop('tea');
    expect([await picked, router.current.url]).to.eql(['tea', '/']);
  });

  it('survives a sign-in', async () => {
    const { router } = await startApp([page('/', 'home')]);
    const results = [router.updateQuery({ a: 1 })];
    await router.locator.pushScope({});
    results.push(router.updateQuery({ b: 2 }));
    await Promise.all(results);
    expect(router.current.url).to.equal('/?a=1&b=2');
  });

  it('refuses what is no patch, and disturbs nothing', async () => {
    const { router, errors } = await startApp([page('/', 'home')]);
    const good = router.updateQuery({ a: 1 });
    for (const patch of ['a=2', null])
      expect((await router.updateQuery(patch)).error.code).to.equal('invalid-argument');
    expect([await statusOf(good), router.current.url, errors.length]).to.eql(['completed', '/?a=1', 2]);
  });
});
