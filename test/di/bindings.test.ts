import { expect } from '@open-wc/testing';
import { Bind, Scope, allOf, anyOf, inject, injectionScope, token } from 'scopeway/di';
import { deferred, errorOf, flush } from '../support/async.js';
import { codeOf, service, throwing, tokens } from './support.js';

let log: string[];
beforeEach(() => (log = []));

describe('values and singletons', () => {
  it('gives a value back whatever it is, and neither initialises nor closes it', async () => {
    const [T] = tokens('T');
    const object = { onInit: () => log.push('init'), dispose: () => log.push('dispose') };
    for (const value of [undefined, null, 0, '', false, () => 1, Promise.resolve(1), object]) {
      const scope = new Scope({ bindings: [Bind.value(T, value)] });
      expect(scope.get(T)).to.equal(value);
      await scope.dispose();
    }
    expect(log).to.eql([]);
  });

  it('closes a value that has the dispose option, even if nobody asked for it', async () => {
    const Url = token<string>('Url');
    await new Scope({ bindings: [Bind.value(Url, '/api', { dispose: (url) => log.push(url) })] }).dispose();
    expect(log).to.eql(['/api']);
  });

  it('makes eager singletons on opening, dependencies first, and lazy ones once on demand', () => {
    const Lazy = service('Lazy', log);
    const B = service('B', log);
    const A = service('A', log, () => [B]);
    const scope = new Scope({ bindings: [Lazy, [[Bind.singleton(A)], Bind.singleton(B)]] });
    expect(log).to.eql(['+B', '+A']);
    expect(scope.hasInstance(Lazy)).to.equal(false);
    expect(scope.get(Lazy)).to.equal(scope.child().get(Lazy));
    expect(scope.hasInstance(Lazy)).to.equal(true);
    expect(log).to.eql(['+B', '+A', '+Lazy']);
  });

  it('lets the nearest binding shadow the rest, but resolves a singleton from the scope that binds it', () => {
    const [Name, Greeting] = tokens('Name', 'Greeting');
    const root = new Scope({
      bindings: [Bind.value(Name, 'root'), Bind.lazySingleton(Greeting, () => `hello ${inject(Name)}`)],
    });
    const page = root.child({ bindings: [Bind.value(Name, 'page')] }).child();
    expect([page.get(Name), page.get(Greeting), root.get(Name)]).to.eql(['page', 'hello root', 'root']);
  });

  it('tries a lazy singleton again after its constructor threw', async () => {
    const [T] = tokens('T');
    const cause = new Error('once');
    let tries = 0;
    const scope = new Scope({
      bindings: [Bind.lazySingleton(T, () => (tries++ ? 'made' : throwing(cause)()))],
    });
    expect(await errorOf(() => scope.get(T))).to.equal(cause);
    expect(scope.get(T)).to.equal('made');
  });

  it('calls onCreated and then onInit once, in the injection context', () => {
    class Service {
      onInit(scope) {
        log.push(`init ${scope === root} ${inject(Scope) === root}`);
      }
    }
    const onCreated = (instance) => void log.push(`created ${instance instanceof Service}`);
    const root = new Scope({ bindings: [Bind.lazySingleton(Service, undefined, { onCreated })] });
    root.child().get(Service);
    root.get(Service);
    expect(log).to.eql(['created true', 'init true true']);
  });
});

describe('factories', () => {
  class Row {
    scope = inject(Scope);
    constructor(readonly id = 0) {}
    close() {
      log.push(`-${this.id}`);
    }
  }

  it('makes a product for each get, with its arguments, in the scope that asked', async () => {
    const root = new Scope({ bindings: [Bind.factory(Row)] });
    const page = root.child();
    const rows = [1, 1, 2].map((id) => page.get(Row, { args: [id] }));
    expect(new Set(rows).size).to.equal(3);
    expect(rows.every((row) => row.scope === page)).to.equal(true);
    await page.dispose();
    expect(log).to.eql(['-2', '-1', '-1']);
  });

  it('gives the same product for the same tag, downwards but not to siblings', () => {
    const root = new Scope({ bindings: [Bind.factory(Row)] });
    const page = root.child();
    const row = page.get(Row, { tag: 0 });
    expect(page.child().get(Row, { tag: 0 })).to.equal(row);
    expect(page.get(Row, { tag: 1 })).not.to.equal(row);
    expect(root.child().get(Row, { tag: 0 })).not.to.equal(row);
  });

  it('releases one tagged product, or all, and leaves the untagged', async () => {
    const root = new Scope({ bindings: [Bind.factory(Row)] });
    const first = root.get(Row, { tag: 'a', args: [1] });
    root.child().get(Row, { tag: 'b', args: [2] });
    root.get(Row, { args: [3] });
    await root.reset(Row, { tag: 'unknown' });
    await root.reset(Row, { tag: 'a' });
    expect(root.get(Row, { tag: 'a', args: [4] })).not.to.equal(first);
    await root.reset(Row);
    expect(log).to.eql(['-1', '-2', '-4']);
    await root.dispose();
    expect(log).to.eql(['-1', '-2', '-4', '-3']);
  });

  it('gives a cached product again only while the arguments are the same', () => {
    const scope = new Scope({ bindings: [Bind.cachedFactory(Row)] });
    const [a, b, c, d] = [1, 1, 2, 1].map((id) => scope.get(Row, { args: [id] }));
    expect([a === b, b === c, a === d]).to.eql([true, false, false]);
  });

  it('makes async products for each call, and cached ones once', async () => {
    const [Each, Cached] = tokens('Each', 'Cached');
    const make = async (_, id?) => ({ id });
    const scope = new Scope({
      bindings: [Bind.factoryAsync(Each, make), Bind.cachedFactoryAsync(Cached, make)],
    });
    const [a, b, c, d] = await Promise.all(
      [Each, Each, Cached, Cached].map((each) => scope.getAsync(each, { args: [7] })),
    );
    expect([a, a === b, c === d]).to.eql([{ id: 7 }, false, true]);
    expect(await codeOf(() => scope.get(Each))).to.equal('not-ready');
  });
});

describe('lazy async singletons', () => {
  const [Db] = tokens('Db');

  it('is made once when several callers ask at the same time', async () => {
    const opening = deferred<object>();
    const scope = new Scope({
      bindings: [Bind.lazySingletonAsync(Db, () => (log.push('open'), opening.promise))],
    });
    expect(await codeOf(() => scope.get(Db))).to.equal('not-ready');
    expect(log).to.eql([]);
    const callers = [scope.getAsync(Db), scope.child().getAsync(Db)];
    const db = {};
    opening.resolve(db);
    for (const each of [...(await Promise.all(callers)), scope.get(Db)]) expect(each).to.equal(db);
    expect(log).to.eql(['open']);
  });

  it('rejects every waiter with the cause, and is tried again next time', async () => {
    const attempts = [deferred<string>(), deferred<string>()];
    let tries = 0;
    const scope = new Scope({ bindings: [Bind.lazySingletonAsync(Db, () => attempts[tries++]!.promise)] });
    const waiters = [scope.getAsync(Db), scope.getAsync(Db), scope.isReady(Db)].map(errorOf);
    const cause = new Error('offline');
    attempts[0]!.reject(cause);
    for (const error of await Promise.all(waiters)) expect(error).to.equal(cause);
    attempts[1]!.resolve('open');
    expect(await scope.getAsync(Db)).to.equal('open');
  });
});

describe('shared', () => {
  it('is one instance for all scopes that list it, closed with the last, and made afresh after that', async () => {
    const Cart = service('Cart', log);
    const Page = service('Page', log, () => [Cart]);
    const root = new Scope();
    const open = () => root.child({ bindings: [Page, Bind.shared(Cart)] });
    const [a, b] = [open(), open()];
    a.get(Page);
    expect(b.get(Page).dependencies[0]).to.equal(a.get(Cart));
    expect([root.has(Cart), root.children.length]).to.eql([false, 2]);
    await a.dispose();
    expect(log.splice(0)).to.eql(['+Cart', '+Page', '+Page', '-Page']);
    await b.dispose();
    open().get(Cart);
    expect(log).to.eql(['-Page', '-Cart', '+Cart']);
  });

  it('resolves from the root, and closes before what it got there', async () => {
    const Api = service('Api', log);
    const Cart = service('Cart', log, () => [Api]);
    for (const inRoot of [[], [Bind.shared(Cart)]]) {
      const root = new Scope({ bindings: [Api, inRoot] });
      const page = root.child({ bindings: [Api, Bind.shared(Cart)] });
      expect(page.get(Cart).dependencies[0]).to.equal(root.get(Api));
      expect(root.maybeGet(Cart) === page.get(Cart)).to.equal(inRoot.length > 0);
      await root.dispose();
      expect(log.splice(0)).to.eql(['+Api', '+Cart', '-Cart', '-Api']);
    }
  });

  it('closes before what it got from the root, when the root lists it after a child has', async () => {
    const Api = service('Api', log);
    const Cart = service('Cart', log, () => [Api]);
    for (const isMadeFirst of [false, true]) {
      const root = new Scope({ bindings: [Api] });
      const page = root.child({ bindings: [Bind.shared(Cart)] });
      if (isMadeFirst) page.get(Cart);
      root.register(Bind.shared(Cart));
      const cart = page.get(Cart);
      await page.dispose();
      expect(root.child({ bindings: [Bind.shared(Cart)] }).get(Cart)).to.equal(cart);
      expect(root.get(Cart)).to.equal(cart);
      await root.dispose();
      expect(log.splice(0)).to.eql(['+Api', '+Cart', '-Cart', '-Api']);
    }
  });

  it('never hands out an instance that only a closing scope holds', async () => {
    const Cart = service('Cart', log);
    const root = new Scope();
    const slow = deferred();
    const old = root.child({ bindings: [Bind.shared(Cart)], onDispose: () => slow.promise });
    const dying = old.get(Cart);
    const closing = old.dispose();
    expect(root.child({ bindings: [Bind.shared(Cart)] }).get(Cart)).not.to.equal(dying);
    slow.resolve();
    await closing;
    expect(log).to.eql(['+Cart', '+Cart', '-Cart']);
  });

  it("gives its disposer's error to the last scope, and is released by unregister", async () => {
    const [T] = tokens('T');
    const cause = new Error('stuck');
    const root = new Scope();
    const bindings = [Bind.shared(T, () => ({ dispose: throwing(cause) }))];
    const [a, b] = [root.child({ bindings }), root.child({ bindings })];
    a.get(T);
    await a.unregister(T);
    expect((await errorOf(b.dispose())).errors).to.eql([cause]);
  });

  it('keeps names and separate trees apart', () => {
    const Cart = service('Cart', log);
    const bindings = [Bind.shared(Cart), Bind.shared(Cart, undefined, { name: 'gift' })];
    const [a, b] = [new Scope().child({ bindings }), new Scope().child({ bindings })];
    expect(new Set([a.get(Cart), a.get(Cart, { name: 'gift' }), b.get(Cart)]).size).to.equal(3);
  });
});

describe('keepAlive', () => {
  it('is made once, resolves from the root and closes only with it', async () => {
    const Api = service('Api', log);
    const Player = service('Player', log, () => [Api]);
    const root = new Scope({ bindings: [Api] });
    const bindings = [Api, Bind.singleton(Player, undefined, { keepAlive: true })];
    const first = root.child({ bindings });
    const player = first.get(Player);
    await first.dispose();
    expect(root.child({ bindings }).get(Player)).to.equal(player);
    expect(root.get(Player).dependencies[0]).to.equal(root.get(Api));
    await root.dispose();
    expect(log).to.eql(['+Api', '+Player', '-Player', '-Api']);
  });

  it('outlives a scope that closes while it starts, and is tried again after a failure', async () => {
    const [Db] = tokens('Db');
    const attempts = [deferred<string>(), deferred<string>()];
    let tries = 0;
    const root = new Scope();
    const bindings = [Bind.singletonAsync(Db, () => attempts[tries++]!.promise, { keepAlive: true })];
    const failure = errorOf(root.child({ bindings }).allReady());
    attempts[0]!.reject('offline');
    expect(await failure).to.equal('offline');
    await root.child({ bindings }).dispose();
    attempts[1]!.resolve('open');
    await flush();
    expect(root.get(Db)).to.equal('open');
  });

  it('refuses a token that the root binds for itself', async () => {
    const A = service('A', log);
    const root = new Scope({ bindings: [A] });
    const bindings = [Bind.singleton(A, undefined, { keepAlive: true })];
    expect(await codeOf(() => root.child({ bindings }))).to.equal('duplicate-binding');
    expect(root.children).to.eql([]);
  });
});

describe('aliases, names and multi', () => {
  const [Plugin, Other] = tokens('Plugin', 'Other');

  it('answers for an alias with the same instance, closed once', async () => {
    const A = service('A', log);
    const scope = new Scope({ bindings: [Bind.alias(Other, Plugin), Bind.alias(Plugin, A), A] });
    expect(scope.child({ bindings: [A] }).get(Other)).to.equal(scope.get(A));
    await scope.dispose();
    expect(log).to.eql(['+A', '-A']);
  });

  it('keeps named instances apart and renames one without remaking it', async () => {
    const scope = new Scope({
      bindings: ['a', 'b'].map((name) => Bind.lazySingleton(Plugin, () => ({ name }), { name })),
    });
    const a = scope.get(Plugin, { name: 'a' });
    expect(scope.has(Plugin)).to.equal(false);
    expect(await codeOf(() => scope.rename(a as object, { to: 'b' }))).to.equal('duplicate-binding');
    scope.rename(Plugin, { name: 'a', to: 'c' });
    expect(scope.maybeGet(Plugin, { name: 'a' })).to.equal(undefined);
    expect(scope.get(Plugin, { name: 'c' })).to.equal(a);
    scope.rename(a as object, { to: undefined });
    expect(scope.get(Plugin)).to.equal(a);
  });

  it('collects from the nearest scope that binds the token, or from all', async () => {
    const multi = { multi: true };
    const root = new Scope({ bindings: [Bind.value(Plugin, 1, multi), Bind.value(Plugin, 2, multi)] });
    const page = root.child({
      bindings: [Bind.value(Plugin, 3, { name: 'x' }), Bind.factory(Plugin, (_, n?) => n)],
    });
    expect([root.get(Plugin), root.child().getAll(Plugin), root.getAll(Other)]).to.eql([2, [1, 2], []]);
    expect(page.getAll(Plugin, { args: [4] })).to.eql([3, 4]);
    expect(page.getAll(Plugin, { args: [4], allScopes: true })).to.eql([3, 4, 1, 2]);
    root.register(Bind.lazySingletonAsync(Plugin, async () => 5, multi));
    expect(await codeOf(() => root.getAll(Plugin))).to.equal('not-ready');
    expect(await root.getAllAsync(Plugin)).to.eql([1, 2, 5]);
  });
});

describe('settings', () => {
  const [T] = tokens('T');

  it('filters bindings by any of, all of, or a function of their env', () => {
    const bindings = [undefined, 'dev', 'prod', ['dev', 'web']].map((env, index) =>
      Bind.value(T, index, { env, multi: true }),
    );
    const under = (env) => new Scope({ env }).child({ env: undefined, bindings }).getAll(T);
    expect(under(undefined)).to.eql([0]);
    expect(under('dev')).to.eql([0, 1, 3]);
    expect(under(['prod', 'web'])).to.eql([0, 2, 3]);
    expect(under(anyOf('prod', 'web'))).to.eql([0, 2, 3]);
    expect(under(allOf('dev', 'web'))).to.eql([0, 3]);
    expect(under((envs) => !envs.includes('web'))).to.eql([0, 1, 2]);
  });

  it('swaps bindings at any depth with mapBinding', () => {
    const root = new Scope({
      mapBinding: (binding) => (binding.token === T ? Bind.value(T, 'fake') : binding),
    });
    const bindings = [Bind.singleton(T, throwing('real'))];
    expect(root.child().child({ bindings }).get(T)).to.equal('fake');
  });
});

describe('inject', () => {
  const [T, Missing] = tokens('T', 'Missing');

  it('takes a name, and gives undefined for an optional token that nothing binds', () => {
    const scope = new Scope({ bindings: [Bind.value(T, 1, { name: 'one' })] });
    const got = scope.run(() => [inject(T, { name: 'one' }), inject(Missing, { optional: true })]);
    expect(got).to.eql([1, undefined]);
  });

  it('gives the scope itself for Scope', async () => {
    const scope = new Scope().child();
    const ways = [
      scope.get(Scope),
      scope.maybeGet(Scope),
      await scope.getAsync(Scope),
      scope.run(injectionScope),
    ];
    for (const each of ways) expect(each).to.equal(scope);
  });

  it('restores the outer context after an inner one throws', async () => {
    const [outer, inner] = [new Scope(), new Scope({ bindings: [Bind.factory(T, throwing('no'))] })];
    outer.run(() => {
      expect(() => inner.get(T)).to.throw();
      expect(inject(Scope)).to.equal(outer);
    });
    expect(injectionScope()).to.equal(undefined);
  });
});
