import { expect } from '@open-wc/testing';
import { Bind, Scope, inject } from 'scopeway/di';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { codeOf, never, service, throwing, tokens, watchSettling } from './support.js';

const [A, B, C] = tokens('A', 'B', 'C');
let log: string[];
beforeEach(() => (log = []));

/** An async factory that logs its start and ends when the test says. */
function gate(name: string) {
  const { promise, resolve, reject } = deferred<string>();
  return { make: () => (log.push(name), promise), open: () => (resolve(name), flush()), reject };
}

describe('start-up', () => {
  it('starts independent singletons together, the dependent after them, and onInit last', async () => {
    const [a, b, hook] = [gate('a'), gate('b'), gate('onInit')];
    const scope = new Scope({
      bindings: [
        Bind.singleton(C, () => log.push(`c ${inject(A)}`), { dependsOn: [A, { token: B, name: 'x' }] }),
        Bind.singletonAsync(A, a.make),
        Bind.lazySingletonAsync(B, b.make, { name: 'x' }),
      ],
      onInit: hook.make,
    });
    const ready = watchSettling(scope.allReady());
    await a.open();
    expect(log).to.eql(['a', 'b']);
    expect([scope.isReadySync(A), scope.isReadySync(C), scope.allReadySync()]).to.eql([true, false, false]);
    expect(await codeOf(() => scope.get(C))).to.equal('not-ready');
    await b.open();
    expect([log, ready.settled]).to.eql([['a', 'b', 'c a', 'onInit'], false]);
    await hook.open();
    expect([ready.settled, scope.allReadySync()]).to.eql([true, true]);
  });

  it('is ready at once when nothing is async', () => {
    const S = service('S', log);
    const scope = new Scope({ bindings: [Bind.singleton(S)], onInit: () => log.push('onInit') });
    expect([log, scope.allReadySync()]).to.eql([['+S', 'onInit'], true]);
  });

  for (const kind of [
    'lazySingleton',
    'factory',
    'cachedFactory',
    'shared',
    'lazySingletonAsync',
    'factoryAsync',
  ]) {
    it(`holds back a ${kind} until its dependsOn is ready`, async () => {
      const a = gate('a');
      const scope = new Scope({ bindings: [Bind.singletonAsync(A, a.make)] }).child({
        bindings: [Bind[kind](B, () => `after ${inject(A)}`, { dependsOn: [A] })],
      });
      expect(await codeOf(() => scope.get(B))).to.equal('not-ready');
      const b = scope.getAsync(B);
      await a.open();
      expect(await b).to.equal('after a');
    });
  }

  it("waits for an instance's async onInit, though get gives the instance at once", async () => {
    const init = gate('init');
    const scope = new Scope({ bindings: [Bind.singleton(A, () => ({ onInit: init.make }))] });
    const ready = watchSettling(scope.isReady(scope.get(A) as object));
    await flush();
    expect(ready.settled).to.equal(false);
    await init.open();
    expect(ready.settled).to.equal(true);
  });

  it('starts a lazy singleton for isReady, but not for allReady or isReadySync', async () => {
    const scope = new Scope({ bindings: [Bind.lazySingletonAsync(A, async () => log.push('made'))] });
    await scope.allReady();
    expect([scope.isReadySync(A), log]).to.eql([false, []]);
    await scope.isReady(A);
    expect([scope.isReadySync(A), log]).to.eql([true, ['made']]);
  });

  it('also waits for what is registered meanwhile', async () => {
    const [a, b] = [gate('a'), gate('b')];
    const scope = new Scope({ bindings: [Bind.singletonAsync(A, a.make)] });
    const ready = watchSettling(scope.allReady());
    scope.register(Bind.singletonAsync(B, b.make));
    await a.open();
    expect(ready.settled).to.equal(false);
    await b.open();
    expect(ready.settled).to.equal(true);
  });

  it('counts its progress, leaving out plain values and lazy bindings', async () => {
    const [a, b] = [gate('a'), gate('b')];
    const bindings = [Bind.singletonAsync(A, a.make), Bind.singletonAsync(B, b.make), Bind.value(C, 1)];
    const scope = new Scope({ bindings: [bindings, service('Lazy', log)] });
    const seen = [scope.progress];
    scope.onChange(() => seen.push(scope.progress));
    await b.open();
    await a.open();
    expect(seen).to.eql([0, 1, 2].map((ready) => ({ ready, total: 2 })));
  });
});

describe('waiting from inside start-up', () => {
  it("lets a scope's onInit await allReady for what it registered, before or after an await", async () => {
    for (const pause of [false, true]) {
      const onInit = async (scope) => {
        if (pause) await flush();
        scope.register(Bind.singletonAsync(A, () => flush().then(() => 'a')));
        await scope.allReady();
        log.push(scope.get(A));
      };
      await new Scope({ onInit }).allReady();
    }
    expect(log).to.eql(['a', 'a']);
  });

  it("lets a singleton's onInit await all the others", async () => {
    const a = gate('a');
    class Splash {
      async onInit(scope) {
        await flush();
        await scope.allReady();
        log.push('splash');
      }
    }
    const bindings = [Bind.singleton(Splash), Bind.singletonAsync(A, a.make)];
    const scope = new Scope({ bindings, onInit: () => log.push('onInit') });
    await flush();
    await a.open();
    await scope.allReady();
    expect(log).to.eql(['a', 'splash', 'onInit']);
  });
});

describe('signalsReady', () => {
  const signalsReady = true;

  it('holds back dependents until the signal, by token or by instance', async () => {
    const value = {};
    const scope = new Scope({
      bindings: [
        Bind.value(A, value, { signalsReady }),
        Bind.singletonAsync(B, async () => 'b', { signalsReady, name: 'x' }),
        Bind.singleton(C, () => log.push('c'), { dependsOn: [A, { token: B, name: 'x' }] }),
      ],
    });
    scope.signalReady(value);
    scope.signalReady(value);
    await flush();
    expect([log, scope.isReadySync(value), scope.isReadySync(B, { name: 'x' })]).to.eql([[], true, false]);
    scope.child().signalReady(B, { name: 'x' });
    await scope.allReady();
    expect(log).to.eql(['c']);
  });

  it('accepts a signal from the constructor, and still waits for the factory to end', async () => {
    const a = gate('a');
    class Quick {
      constructor() {
        inject(Scope).signalReady(this);
      }
    }
    const early = (scope) => (scope.signalReady(A), scope.signalReady(A), a.make());
    const scope = new Scope({
      bindings: [
        Bind.singleton(Quick, undefined, { signalsReady }),
        Bind.singletonAsync(A, early, { signalsReady }),
      ],
    });
    expect([scope.isReadySync(Quick), scope.isReadySync(A)]).to.eql([true, false]);
    await a.open();
    expect(scope.allReadySync()).to.equal(true);
  });

  it('refuses a signal that nothing awaits, but not one that comes after the scope has closed', async () => {
    const scope = new Scope({ bindings: [Bind.value(A, 1), Bind.value(B, 2, { signalsReady })] });
    for (const target of [A, C, {}])
      expect(await codeOf(() => scope.signalReady(target))).to.equal('invalid-argument');
    await scope.dispose();
    expect(() => scope.signalReady(B)).not.to.throw();
  });

  it('names in a timeout what is ready, what is pending and who waits for whom', async () => {
    const [Done, Slow] = tokens('Done', 'Slow');
    const scope = new Scope({
      name: 'app',
      bindings: [
        Bind.singleton(Done, () => 1),
        Bind.singleton(A, () => 1, { signalsReady }),
        Bind.singleton(B, () => 1, { dependsOn: [A] }),
        Bind.singletonAsync(C, (given) => given.getAsync(B)),
        Bind.singletonAsync(Slow, never),
      ],
    });
    const error = await errorOf(scope.allReady({ timeout: 1 }));
    expect(String(error).split('\n  ')).to.eql([
      'ScopewayError [ready-timeout]: Scope app was not ready within 1 ms.',
      'ready: Done',
      'pending: A waits for a call of signalReady',
      'pending: B waits for A',
      'pending: C waits for B',
      'pending: Slow waits for its own code',
    ]);
    expect(await codeOf(scope.isReady(C, { timeout: 0 }))).to.equal('ready-timeout');
    scope.signalReady(A);
    expect(await scope.getAsync(C)).to.equal(1);
  });
});

describe('a failed start-up', () => {
  const hooks = () => ({ onInit: () => log.push('onInit'), onDispose: () => log.push('onDispose') });

  it('gives the cause to every waiter and dependent, and runs neither hook', async () => {
    const a = gate('a');
    const bindings = [
      Bind.singletonAsync(A, a.make),
      Bind.singleton(B, () => log.push('b'), { dependsOn: [A] }),
    ];
    const scope = new Scope({ bindings, ...hooks() });
    const waiters = [scope.allReady(), scope.getAsync(A), scope.getAsync(B)].map(errorOf);
    a.reject('offline');
    await flush();
    waiters.push(
      errorOf(() => scope.get(B)),
      errorOf(scope.allReady()),
    );
    expect(await Promise.all(waiters)).to.eql(Array(5).fill('offline'));
    await scope.dispose();
    expect(log).to.eql(['a']);
  });

  it('starts again only what failed when asked to retry', async () => {
    let tries = 0;
    const flaky = () => (tries++ ? log.push('a') : throwing('offline')());
    const bindings = [Bind.singleton(A, flaky), Bind.singleton(B, () => log.push('b'))];
    const scope = new Scope({ bindings, ...hooks() });
    expect(await errorOf(scope.allReady())).to.equal('offline');
    await scope.allReady({ retry: true });
    await scope.dispose();
    expect(log).to.eql(['b', 'a', 'onInit', 'onDispose']);
  });

  it('runs onDispose when onInit itself threw', async () => {
    const scope = new Scope({ ...hooks(), onInit: throwing('no') });
    expect(await errorOf(scope.allReady())).to.equal('no');
    await scope.dispose();
    expect(log).to.eql(['onDispose']);
  });

  it('is logged if nobody asks about it', async () => {
    const original = console.error;
    const logged = deferred<unknown>();
    console.error = logged.resolve;
    try {
      await errorOf(new Scope({ onInit: throwing('asked') }).allReady());
      new Scope({ bindings: [Bind.singleton(A, throwing('unasked'))] });
      expect(await logged.promise).to.equal('unasked');
    } finally {
      console.error = original;
    }
  });

  it("reports a lazy instance's async onInit that fails with nobody waiting", async () => {
    const scope = new Scope({
      bindings: [Bind.lazySingleton(A, () => ({ onInit: () => Promise.reject('no') }))],
    });
    expect(await reportedDuring(() => scope.get(A))).to.eql(['no']);
  });
});
