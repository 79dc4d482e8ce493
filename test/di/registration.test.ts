import { expect } from '@open-wc/testing';
import { Bind, Scope, inject, injectionScope } from 'scopeway/di';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { codeOf, service, throwing, tokens } from './support.js';

const [T, U] = tokens('T', 'U');
let log: string[];
beforeEach(() => (log = []));

describe('register', () => {
  it('is seen at once by descendants that have often looked the token up', async () => {
    const root = new Scope();
    const middle = root.child();
    const page = middle.child();
    const often = (name?) => [...new Set(Array.from({ length: 50 }, () => page.maybeGet(T, { name })))];
    for (const name of [undefined, 'named']) {
      expect(often(name)).to.eql([undefined]);
      root.register(Bind.value(T, 'root', { name }));
      expect(often(name)).to.eql(['root']);
      middle.register(Bind.value(T, 'middle', { name }));
      expect(often(name)).to.eql(['middle']);
      await page.unregister(T, { name });
      expect(often(name)).to.eql(['root']);
    }
  });

  it('adds none of the bindings when one is refused', async () => {
    const A = service('A', log);
    const scope = new Scope({ bindings: [Bind.value(T, 1)] });
    expect(await codeOf(() => scope.register(Bind.singleton(A), Bind.value(T, 2)))).to.equal(
      'duplicate-binding',
    );
    expect([scope.has(A), scope.get(T), log]).to.eql([false, 1, []]);
  });

  it('skips or replaces when the binding or the scope says so, closing what it replaces', () => {
    const dispose = (value) => log.push(`-${value}`);
    const scope = new Scope({ ifPresent: 'replace' }).child({
      bindings: [Bind.value(T, 0, { dispose }), Bind.value(T, 1, { dispose })],
    });
    scope.register(Bind.value(T, 2, { dispose, ifPresent: 'skip' }));
    expect(scope.get(T)).to.equal(1);
    scope.register(Bind.value(T, 3));
    expect([scope.getAll(T), log]).to.eql([[3], ['-1']]);
  });

  it('reports the failure to close a replaced instance', async () => {
    const scope = new Scope({ bindings: [Bind.value(T, 1, { dispose: throwing('stuck') })] });
    const reported = await reportedDuring(() => scope.register(Bind.value(T, 2, { ifPresent: 'replace' })));
    expect(reported.map((error) => error.errors)).to.eql([['stuck']]);
  });

  it('is refused by a sealed scope once its onInit has ended, but not by its children', async () => {
    const onInit = async (scope) => {
      await flush();
      scope.register(Bind.value(T, 1));
    };
    const scope = new Scope({ sealed: true, onInit });
    await scope.allReady();
    expect(await codeOf(() => scope.register(Bind.value(U, 2)))).to.equal('scope-sealed');
    scope.child().register(Bind.value(U, 2));
    expect([scope.get(T), scope.has(U)]).to.eql([1, false]);
  });

  it('may be called by a factory that is running', () => {
    const make = (scope) => (scope.register(Bind.singleton(U, () => 'inner')), inject(U));
    expect(new Scope({ bindings: [Bind.singleton(T, make)] }).get(T)).to.equal('inner');
  });

  it('tells listeners below, outside any injection context, even if one of them throws', async () => {
    const root = new Scope();
    const page = root.child();
    page.onChange(throwing('listener'));
    const stop = page.onChange(() => log.push(`${page.get(T)} ${injectionScope()?.name}`));
    expect(await reportedDuring(() => root.run(() => root.register(Bind.value(T, 1))))).to.eql(['listener']);
    stop();
    await reportedDuring(() => root.register(Bind.value(U, 1)));
    expect(log).to.eql(['1 undefined']);
  });
});

describe('has', () => {
  it('knows an instance that is a function', () => {
    const handler = () => 1;
    expect(new Scope({ bindings: [Bind.value(T, handler)] }).has(handler)).to.equal(true);
  });

  it('knows tokens and instances of this scope and those above, and makes nothing', () => {
    const A = service('A', log);
    const root = new Scope();
    const page = root.child({ bindings: [A] });
    expect([page.child().has(A), root.has(A), page.has(A, { name: 'x' }), log]).to.eql([
      true,
      false,
      false,
      [],
    ]);
    expect([page.child().has(page.get(A)), root.has(page.get(A)), page.has(new A())]).to.eql([
      true,
      false,
      false,
    ]);
  });
});

describe('unregister, reset and clear', () => {
  it('unregisters by token or instance, and closes once', async () => {
    const [A, B] = [service('A', log), service('B', log)];
    const scope = new Scope({ bindings: [Bind.singleton(A), Bind.singleton(B)] });
    await scope.unregister(A);
    await scope.unregister(scope.get(B));
    expect([scope.has(A), scope.has(B)]).to.eql([false, false]);
    expect(await codeOf(scope.unregister(A))).to.equal('missing-binding');
    await scope.dispose();
    expect(log).to.eql(['+A', '+B', '-A', '-B']);
  });

  it('resets with the usual disposer, another, or none', async () => {
    const A = service('A', log);
    const scope = new Scope({ bindings: [A] });
    for (const dispose of [undefined, (a) => log.push(`other ${a instanceof A}`), false]) {
      scope.get(A);
      await scope.reset(A, { dispose });
      expect(scope.hasInstance(A)).to.equal(false);
    }
    await scope.reset(A, { dispose: throwing('nothing was made') });
    await scope.dispose();
    expect(log).to.eql(['+A', '-A', '+A', 'other true', '+A']);
  });

  it('lets another scope own an instance that was let go undisposed', async () => {
    const A = service('A', log);
    const [from, to] = [new Scope({ bindings: [A] }), new Scope()];
    const a = from.get(A);
    await from.unregister(a, { dispose: false });
    to.own(a);
    await to.dispose();
    expect(log).to.eql(['+A', '-A']);
  });

  it('closes with an instance what its constructor gave to the scope', async () => {
    const make = (scope) => ({ stop: scope.own(() => log.push('stop')), close: () => log.push('close') });
    const scope = new Scope({ bindings: [Bind.singleton(T, make)] });
    scope.own(() => log.push('unrelated'));
    await scope.reset(T);
    expect(log).to.eql(['close', 'stop']);
  });

  it('rejects the waiters of an unfinished instance, and closes it on arrival', async () => {
    const opening = deferred<object>();
    const scope = new Scope({ bindings: [Bind.lazySingletonAsync(T, () => opening.promise)] });
    const waiter = codeOf(scope.getAsync(T));
    await scope.unregister(T);
    opening.resolve({ close: () => log.push('close') });
    await flush();
    expect([await waiter, log]).to.eql(['scope-disposed', ['close']]);
  });

  it('keeps dependencies open until a removal that is under way has finished', async () => {
    const slow = deferred();
    const Db = service('Db', log);
    const Repo = service('Repo', log, () => [Db]);
    const scope = new Scope({
      bindings: [Db, Bind.singleton(Repo, undefined, { dispose: () => slow.promise })],
    });
    const [removal, closing] = [errorOf(scope.reset(Repo)), scope.dispose()];
    await flush();
    expect(log).to.eql(['+Db', '+Repo']);
    slow.reject('stuck');
    await closing;
    expect([(await removal).errors, log]).to.eql([['stuck'], ['+Db', '+Repo', '-Db']]);
  });

  it('clears a scope in reverse order of creation, products too, and leaves it open', async () => {
    const A = service('A', log);
    const B = service('B', log, () => [A]);
    const Product = service('Product', log, () => [B]);
    const scope = new Scope({ bindings: [Bind.factory(Product), B, A] });
    scope.get(Product);
    await scope.clear();
    expect(log.splice(0)).to.eql(['+A', '+B', '+Product', '-Product', '-B', '-A']);
    scope.register(Bind.singleton(A));
    await scope.clear({ dispose: false });
    expect(scope.has(A)).to.equal(false);
    await scope.dispose();
    expect(log).to.eql(['+A']);
  });
});
