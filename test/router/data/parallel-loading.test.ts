import { expect } from '@open-wc/testing';
import { ActivatedRoute, inject, notFound, redirect } from 'scopeway';
import { logged, page, scopeTree, startApp } from '../../support/app.js';
import { errorOf, flush } from '../../support/async.js';
import { counter, forbidUnhandledRejections, held, showing, statusOf, thrownBy } from './support.js';

/** Starts at the home page, and sets out for the innermost of three levels. */
async function deepLink(level: (name: string, rest: object) => object, options = {}) {
  const nested = level('a', { children: [level('b', { children: [level('c', {})] })] });
  const app = await startApp([page('/', 'home'), nested], { loading: 'parallel', ...options });
  const result = app.router.navigate('/a/b/c');
  await flush();
  return { ...app, result };
}
const three = () => ({ a: held(), b: held(), c: held() });
const counts = (asks: ReturnType<typeof three>) => Object.values(asks).map(({ calls }) => calls.length);

async function resolving(fields: any = {}, options = {}) {
  const data = three();
  const level = (name, rest) => showing(name, name, data[name], { ...rest, ...fields[name] });
  return { data, ...(await deepLink(level, options)) };
}

describe("loading: 'parallel'", () => {
  forbidUnhandledRejections();

  it('starts the resolvers of all levels at once, which the default does not', async () => {
    expect(counts((await resolving({}, { loading: undefined })).data)).to.eql([1, 0, 0]);
    const { data, result, text, router } = await resolving();
    expect(counts(data)).to.eql([1, 1, 1]);
    for (const name of 'cba') await data[name].answer(0, name);
    await result;
    expect([text(), router.current.data]).to.eql(['a=a b=b c=c', { a: 'a', b: 'b', c: 'c' }]);
    void router.reload();
    await flush();
    expect(counts(data)).to.eql([2, 2, 2]);
  });

  it('fetches the code of all levels at once', async () => {
    const code = three();
    const { result, text } = await deepLink((name, rest) => ({ path: name, load: code[name], ...rest }));
    expect(counts(code)).to.eql([1, 1, 1]);
    for (const name of 'bca')
      await code[name].answer(0, { render: page('', name, { children: name !== 'c' || undefined }).render });
    await result;
    expect([text(), counts(code)]).to.eql(['a b c', [1, 1, 1]]);
  });

  it('gives resolvers and guards the data above through parentData', async () => {
    const canActivate = async ({ parentData }) => (await parentData).a === 1;
    const resolve = { c: async ({ parentData }) => JSON.stringify(await parentData) };
    const { data, result, text } = await resolving({ c: { canActivate, resolve } }, { strictGuards: true });
    await data.b.answer(0, 2);
    await data.a.answer(0, 1);
    await result;
    expect(text()).to.equal('a=1 b=2 c={"a":1,"b":2}');
  });

  it('makes no element before the data above it has come', async () => {
    const seen: unknown[] = [];
    const { data } = await resolving({ c: { render: () => void seen.push(inject(ActivatedRoute).data) } });
    for (const name of 'cba') await data[name].answer(0, 1);
    expect(seen[0]).to.eql({ a: 1, b: 1, c: 1 });
  });

  for (const guard of ['canMatch', 'canActivate', 'enter'])
    it(`fetches, opens and resolves nothing behind ${guard} until that allows`, async () => {
      const log: string[] = [];
      const gate = held();
      const note = (what: string, value?: unknown) => () => (log.push(what), Promise.resolve(value));
      const level = (name, rest) => ({
        path: name,
        prefetch: note(`prefetch ${name}`),
        onInit: note(`open ${name}`),
        resolve: { [name]: note(`resolve ${name}`) },
        // As in `@lit-labs/router`, `enter` is asked once the code is there.
        ...(guard !== 'enter' && { load: note(`load ${name}`, { render: () => name }) }),
        ...(name === 'b' && { [guard]: gate }),
        ...rest,
      });
      const { result } = await deepLink(level);
      await gate.answer(0, false);
      await result;
      expect(log.filter((line) => !line.endsWith(' a'))).to.eql([]);
    });

  it("starts nothing before the router's own guard allows, and everything once it has", async () => {
    const [gate, code, warm] = [held(), three(), three()];
    const canActivate = (context) => context.path === '/' || gate(context);
    await deepLink((name, rest) => ({ path: name, load: code[name], prefetch: warm[name], ...rest }), {
      canActivate,
    });
    expect([counts(code), counts(warm)].flat()).to.eql([0, 0, 0, 0, 0, 0]);
    await gate.answer(0, true);
    expect([counts(code), counts(warm)].flat()).to.eql([1, 1, 1, 1, 1, 1]);
  });

  it('opens outermost first, and rolls back as one, innermost first', async () => {
    const log: string[] = [];
    const data = three();
    const level = (name, rest) => logged(log, name, name, { resolve: { [name]: data[name] }, ...rest });
    const { result, router, errors } = await deepLink(level);
    data.a.calls[0]!.reject('down');
    await result;
    await router.settled();
    const order = (what: string) => log.flatMap((line) => (line.endsWith(what) ? line[0] : [])).join('');
    expect([order('service made'), order('service closed'), order('element made')]).to.eql([
      'abc',
      'cba',
      '',
    ]);
    expect(data.c.calls[0]!.context.signal.aborted).to.equal(true);
    data.c.calls[0]!.reject('later');
    await flush();
    expect(errors).to.eql(['down']);
  });

  it('lets what a parent makes of the URL come first, whichever ends first', async () => {
    const { data, result, router, errors } = await resolving();
    data.c.calls[0]!.reject('no such thing');
    await flush();
    data.a.calls[0]!.reject(thrownBy(() => redirect('/?login')));
    await result;
    await data.b.answer(0);
    await router.settled();
    expect([router.current.url, errors, scopeTree(router.scope)]).to.eql(['/?login', [], ['/']]);
  });

  it('keeps the parent, and its data, for a notFound() in the middle', async () => {
    const { data, result, router, text } = await resolving({
      c: { resolve: { c: ({ parentData }) => parentData } },
    });
    data.b.calls[0]!.reject(thrownBy(notFound));
    await data.a.answer(0, 1);
    await result;
    await router.settled();
    expect([text(), counts(data)[0], scopeTree(router.scope)]).to.eql([
      'a=1 Page not found.',
      1,
      ['a', '  not found'],
    ]);
  });

  it('opens nothing behind a slow guard once a parent has failed', async () => {
    const [gate, onInit] = [held(), held()];
    const { data, result } = await resolving({ b: { canActivate: gate, onInit } });
    data.a.calls[0]!.reject('down');
    await flush();
    await gate.answer(0, true);
    expect([onInit.calls.length, await statusOf(result)]).to.eql([0, 'failed']);
  });

  it('opens nothing for a guard that answers after a parent has redirected', async () => {
    const [gate, onInit, target] = [held(), held(), held()];
    const canActivate = (context) => context.query.size === 0 || target(context);
    const { data, router } = await resolving({ b: { canActivate: gate, onInit } }, { canActivate });
    data.a.calls[0]!.reject(thrownBy(() => redirect('/?login')));
    await target.call(0);
    await gate.answer(0, true);
    await target.answer(0, true);
    await router.settled();
    expect([onInit.calls.length, router.current.url, scopeTree(router.scope)]).to.eql([0, '/?login', ['/']]);
  });

  it('fails as soon as a parent has, without waiting for a slow child to open', async () => {
    const { data, result } = await resolving({ b: { onInit: held() } });
    data.a.calls[0]!.reject('down');
    expect(await statusOf(result)).to.equal('failed');
  });

  it('leaves nothing of a navigation that is overtaken', async () => {
    const { data, router, text, errors } = await resolving();
    await router.navigate('/?again');
    await data.a.answer(0);
    data.b.calls[0]!.reject('late');
    await router.settled();
    expect([text(), errors, scopeTree(router.scope)]).to.eql(['home', [], ['/']]);
  });

  it('fails once for code that cannot be fetched, and fetches only that again', async () => {
    const code = three();
    const { result, router, errors } = await deepLink((name, rest) => ({
      path: name,
      load: code[name],
      ...rest,
    }));
    code.c.calls[0]!.reject('offline');
    for (const name of 'ab') await code[name].answer(0, { data: {} });
    expect([await statusOf(result), errors]).to.eql(['failed', ['offline']]);
    void router.navigate('/a/b/c');
    await flush();
    expect(counts(code)).to.eql([1, 1, 2]);
  });

  it("resolves a guarded lazy route's parents once, beside its code", async () => {
    const load = held();
    const { data, result, text } = await resolving({ c: { canActivate: () => true, load } });
    expect([counts(data), load.calls.length]).to.eql([[1, 1, 0], 1]);
    await load.answer(0, { data: {} });
    for (const name of 'abc') await data[name].answer(0, 1);
    await result;
    expect([text(), counts(data)]).to.eql(['a=1 b=1 c=1', [1, 1, 1]]);
  });

  it('is the only other value', async () => {
    expect((await errorOf(startApp([], { loading: 'eager' }))).code).to.equal('invalid-argument');
  });
});

describe('prefetch', () => {
  forbidUnhandledRejections();

  for (const loading of ['sequential', 'parallel'])
    it(`starts once, beside the code, in the nearest open scope, loading ${loading}`, async () => {
      const [load, prefetch] = [held(), held()];
      const children = [page('', 'index'), { path: 'books/:id', load, prefetch }];
      const { router } = await startApp([page('shop', 'shop', { children })], { at: '/shop', loading });
      const result = router.navigate('/shop/books/7');
      const { params, scope } = (await prefetch.call(0)).context;
      expect([params.id, scope.name]).to.eql(['7', '/shop']);
      await load.answer(0, { render: () => 'book' });
      expect(await statusOf(result)).to.equal('completed');
      await router.updateQuery({ a: 1 });
      expect(prefetch.calls.length).to.equal(1);
    });

  it('does not start for a navigation that was overtaken just as its guard allowed', async () => {
    const late: number[] = [];
    let early = 0;
    for (let ticks = 0; ticks < 8; ticks++) {
      const guard = held();
      const prefetch = ({ signal }) => (signal.aborted ? late.push(ticks) : early++);
      const { router } = await startApp([
        page('/', 'home'),
        page('a', 'a', { canActivate: guard, prefetch }),
      ]);
      void router.navigate('/a');
      (await guard.call(0)).resolve(true);
      for (let left = ticks; left; left--) await Promise.resolve();
      await router.navigate('/');
    }
    expect([late, early > 0]).to.eql([[], true]);
  });

  it('leaves its failure to the resolver', async () => {
    for (const prefetch of [notFound, () => Promise.reject('down')]) {
      const { text, errors } = await startApp([showing('/', 'a', counter(), { prefetch })]);
      expect([text(), errors]).to.eql(['a=1', []]);
    }
  });
});
