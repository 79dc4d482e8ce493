import { expect } from '@open-wc/testing';
import { Bind, Locator, Scope, locator as defaultLocator } from 'scopeway/di';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { codeOf, never, service, throwing, tokens } from './support.js';

const [User, Other] = tokens('User', 'Other');
let log: string[];
let locator: Locator;

const push = (name, options = {}) =>
  locator.pushScope({
    name,
    bindings: [Bind.value(User, name)],
    onDispose: () => log.push(`close ${name}`),
    ...options,
  });

async function pushAll(...names) {
  for (const name of names) await push(name);
  log.length = 0;
}

describe('Locator', () => {
  beforeEach(() => {
    log = [];
    locator = new Locator({ bindings: [Bind.value(User, 'guest')] });
    locator.onScopeChange(({ type, scope }) => log.push(`${type} ${scope.name}`));
  });

  it('has a default instance, apart from others, and can hang from a scope', () => {
    expect([defaultLocator instanceof Locator, defaultLocator.has(User)]).to.eql([true, false]);
    expect(new Locator({ parent: locator.root }).get(User)).to.equal('guest');
  });

  it('looks up and registers at the top, and uncovers the rest on pop', async () => {
    const session = await push('session');
    locator.register(Bind.value(Other, 1));
    expect([locator.get(User), locator.currentScopeName, session.has(Other)]).to.eql([
      'session',
      'session',
      true,
    ]);
    expect(await locator.getAllAsync(User, { allScopes: true })).to.eql(['session', 'guest']);
    const popping = locator.popScope();
    expect([locator.get(User), locator.maybeGet(Other), locator.hasScope('session')]).to.eql([
      'guest',
      undefined,
      false,
    ]);
    await popping;
    expect(log).to.eql(['push session', 'pop session', 'close session']);
  });

  it('announces a push only after an async onInit, which registers in the new scope', async () => {
    const loading = deferred();
    const onInit = () => (locator.register(Bind.value(Other, 1)), loading.promise);
    const pushing = push('session', { onInit });
    await flush();
    expect([log, locator.root.has(Other), locator.allReadySync()]).to.eql([[], false, false]);
    expect(locator.progress).to.eql({ ready: 0, total: 1 });
    loading.resolve();
    await locator.allReady();
    expect((await pushing).has(Other)).to.equal(true);
    expect(log).to.eql(['push session']);
  });

  it('rolls back a push that fails or times out, and announces nothing', async () => {
    const bindings = [Bind.singleton(service('A', log))];
    expect(await errorOf(push('a', { bindings, onInit: () => Promise.reject('denied') }))).to.equal('denied');
    expect(await codeOf(push('b', { onInit: never, timeout: 1 }))).to.equal('ready-timeout');
    expect(await codeOf(push('c', { bindings: [{}] }))).to.equal('invalid-binding');
    expect(log).to.eql(['+A', 'close a', '-A', 'close b']);
    expect([locator.currentScopeName, locator.root.children]).to.eql(['root', []]);
  });

  it('rejects with the cause when rolling back fails too, and reports that', async () => {
    const reported = await reportedDuring(async () => {
      expect(await errorOf(push('a', { onInit: throwing('cause'), onDispose: throwing('also') }))).to.equal(
        'cause',
      );
    });
    expect(reported.map((error) => error.errors)).to.eql([['also']]);
  });

  it('pops till a name, from the top, with or without that scope', async () => {
    await pushAll('a', 'b', 'c', 'd');
    expect(await locator.popScopesTill('unknown')).to.equal(false);
    expect(await locator.popScopesTill('d', { inclusive: false })).to.equal(true);
    await locator.popScopesTill('b', { inclusive: false });
    expect(log.splice(0)).to.eql(['pop d', 'pop c', 'close d', 'close c']);
    await locator.popScopesTill('a');
    expect([log, locator.get(User)]).to.eql([['pop b', 'pop a', 'close b', 'close a'], 'guest']);
  });

  it('drops a scope from the middle and keeps those above', async () => {
    await push('a', { bindings: [Bind.value(Other, 1)] });
    await pushAll('b');
    for (let i = 0; i < 50; i++) locator.get(Other);
    await locator.dropScope('a');
    expect([log, locator.has(Other), locator.maybeGet(Other)]).to.eql([
      ['pop a', 'close a'],
      false,
      undefined,
    ]);
    expect([locator.get(User), locator.current.parent === locator.root]).to.eql(['b', true]);
  });

  it('refuses to pop the root, to drop an unknown scope, and to push a name twice', async () => {
    for (const action of [locator.popScope(), locator.dropScope('root'), locator.dropScope('unknown')].map(
      codeOf,
    )) {
      expect(await action).to.equal('missing-scope');
    }
    await push('a', { sealed: true });
    expect(await codeOf(push('a'))).to.equal('duplicate-scope');
    expect(await codeOf(() => locator.register(Bind.value(Other, 1)))).to.equal('scope-sealed');
  });

  it('closes each scope once, top first, when pops overlap and fail', async () => {
    const slow = deferred();
    await push('a');
    await push('b', { onDispose: () => slow.promise });
    const [first, second] = [errorOf(locator.popScope()), locator.popScope()];
    await push('b');
    expect(log).to.eql(['push a', 'push b', 'pop b', 'pop a', 'push b']);
    slow.reject('stuck');
    await second;
    expect([(await first).errors, log.slice(5), locator.get(User)]).to.eql([['stuck'], ['close a'], 'b']);
  });

  it('fails a push that is popped before it is ready', async () => {
    const pushing = codeOf(push('a', { onInit: never }));
    await locator.popScope();
    expect([await pushing, log]).to.eql(['scope-disposed', ['close a']]);
  });

  it('announces overlapping pushes in the order of the stack, or closes both if the lower fails', async () => {
    for (const [outcome, expected, user] of [
      ['resolve', ['push a', 'push b'], 'b'],
      ['reject', ['close b', 'close a'], 'guest'],
    ] as const) {
      const slow = deferred();
      const first = push('a', { onInit: () => slow.promise }).catch(() => undefined);
      await push('b');
      expect(log).to.eql([]);
      slow[outcome]();
      await first;
      expect([log, locator.get(User)]).to.eql([expected, user]);
      await locator.popScopesTill('root');
      log.length = 0;
    }
  });

  it('forgets a scope that is disposed by its handle, and those above it', async () => {
    const a = await push('a');
    await pushAll('b');
    await a.dispose();
    expect([log, locator.get(User)]).to.eql([['pop b', 'pop a', 'close b', 'close a'], 'guest']);
  });

  it('announces nothing when the root itself closes', async () => {
    await pushAll('a', 'b');
    await locator.root.dispose();
    expect(log).to.eql(['close b', 'close a']);
  });

  it('clears everything, with or without disposal, and loses no error', async () => {
    const A = service('A', log);
    for (const dispose of [true, false]) {
      locator.register(Bind.singleton(A));
      await push('a', { bindings: [Bind.singleton(A)] });
      log.length = 0;
      await locator.clear({ dispose });
      expect(log).to.eql(['pop a', 'close a', ...(dispose ? ['-A', '-A'] : [])]);
      expect([locator.has(A), locator.has(User)]).to.eql([false, false]);
    }
    locator.register(Bind.value(User, 1, { dispose: throwing('root') }));
    await push('a', { onDispose: throwing('pushed') });
    expect((await errorOf(locator.clear())).errors).to.eql(['pushed', 'root']);
  });

  it('goes on when a listener throws, and stops calling one that has unsubscribed', async () => {
    const stop = locator.onScopeChange(throwing('listener'));
    expect(await reportedDuring(() => push('a'))).to.eql(['listener']);
    stop();
    expect(await reportedDuring(() => locator.popScope())).to.eql([]);
  });

  describe('shadowing', () => {
    const user = (name) => ({
      name,
      onGetShadowed: (by) => log.push(`${name} hidden by ${by?.name}`),
      onLeaveShadow: (by) => log.push(`${name} freed of ${by?.name}`),
    });
    beforeEach(() => (locator = new Locator({ bindings: [Bind.singleton(User, () => user('guest'))] })));

    it('tells each instance once when it is hidden and uncovered', async () => {
      await locator.pushScope({ bindings: [Bind.lazySingleton(User, () => user('member'))] });
      await locator.pushScope({ bindings: [Bind.value(User, user('admin'))] });
      await locator.popScope();
      await locator.popScope();
      expect(log).to.eql([
        'guest hidden by member',
        'member hidden by admin',
        'member freed of admin',
        'guest freed of member',
      ]);
    });

    it('follows register and unregister, but not other names or scopes off the stack', async () => {
      const top: Scope = await locator.pushScope({
        bindings: [Bind.value(User, user('other'), { name: 'x' })],
      });
      top.child({ bindings: [Bind.value(User, user('page'))] });
      locator.register(Bind.value(User, user('member')));
      await locator.unregister(User);
      expect(log).to.eql(['guest hidden by member', 'guest freed of member']);
    });
  });
});
