import { expect } from '@open-wc/testing';
import { Bind, Scope, inject } from 'scopeway/di';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { codeOf, never, service, throwing, tokens, watchSettling } from './support.js';

const [T, U] = tokens('T', 'U');
let log: string[];
beforeEach(() => (log = []));

describe('disposing a scope', () => {
  it('aborts, closes children newest first, runs onDispose, then closes instances newest first', async () => {
    const A = service('A', log);
    const B = service('B', log, () => [A]);
    const Late = service('Late', log);
    const root = new Scope({
      bindings: [Late, B, A],
      onDispose: (scope) => log.push(`onDispose ${scope.get(B) === inject(B)}`) && scope.get(Late),
    });
    for (const name of ['old', 'new']) root.child({ onDispose: () => log.push(name) });
    root.signal.addEventListener('abort', () => log.push(`abort ${root.disposed}`));
    root.own(() => log.push('own'));
    root.get(B);
    log.length = 0;
    await root.dispose();
    expect(log).to.eql(['abort true', 'new', 'old', 'onDispose true', '+Late', '-Late', '-B', '-A', 'own']);
  });

  it('awaits each disposer before closing what that one depends on', async () => {
    const saving = deferred();
    const Db = service('Db', log);
    const Repo = service('Repo', log, () => [Db]);
    const root = new Scope({ bindings: [Db] });
    root.child({ bindings: [Bind.singleton(Repo, undefined, { dispose: () => saving.promise })] });
    const closing = root.dispose();
    await flush();
    expect([log, root.children.length]).to.eql([['+Db', '+Repo'], 1]);
    saving.resolve();
    await closing;
    expect([log, root.children.length]).to.eql([['+Db', '+Repo', '-Db'], 0]);
  });

  it('has finished, and is unlinked, on return when no disposer is async', () => {
    const [A, B] = [service('A', log), service('B', log)];
    const root = new Scope();
    const page = root.child({ bindings: [Bind.shared(A)] });
    page.child({ bindings: [Bind.singleton(B)] }).get(A);
    page.dispose();
    expect([log, root.children]).to.eql([['+B', '+A', '-B', '-A'], []]);
  });

  it('uses the dispose option, else the first method that the instance has', async () => {
    const asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
    const keys = [
      'onDispose',
      asyncDispose,
      Symbol.dispose ?? Symbol.for('Symbol.dispose'),
      'dispose',
      'close',
    ];
    const from = (start) =>
      Object.fromEntries(keys.map((key, i) => [key, i < start || (() => log.push(`${i}`))]));
    for (const start of keys.keys())
      await new Scope({ bindings: [Bind.singleton(T, () => from(start))] }).dispose();
    await new Scope({
      bindings: [Bind.singleton(T, () => from(0), { dispose: () => log.push('option') })],
    }).dispose();
    expect(log).to.eql(['0', '1', '2', '3', '4', 'option']);
  });

  it('goes on past every failure and rejects with all of them, in order', async () => {
    const A = service('A', log);
    const root = new Scope({ bindings: [Bind.singleton(A)], onDispose: throwing('hook') });
    root.own(throwing('sync'));
    root.own(() => Promise.reject('async'));
    root.child().child({ onDispose: throwing('grandchild') });
    const error = await errorOf(root.dispose());
    expect(error).to.be.instanceOf(AggregateError);
    expect(error.errors).to.eql(['grandchild', 'hook', 'async', 'sync']);
    expect(log).to.eql(['+A', '-A']);
  });

  it('reports a disposer that never ends, goes on, and still reports its later failure', async () => {
    const stuck = deferred();
    const A = service('A', log);
    const bindings = [Bind.singleton(A), Bind.value(T, 1, { dispose: () => stuck.promise })];
    const { errors } = await errorOf(
      new Scope({ disposeTimeout: 1 }).child({ name: 'page', bindings }).dispose(),
    );
    expect(errors.map((error) => error.code)).to.eql(['dispose-timeout']);
    expect(errors[0].message).to.contain('T in scope page did not close within 1 ms');
    expect(log).to.eql(['+A', '-A']);
    expect(await reportedDuring(() => stuck.reject('late'))).to.eql(['late']);
  });

  it('waits without limit when disposeTimeout is Infinity', async () => {
    const patient = watchSettling(new Scope({ disposeTimeout: Infinity, onDispose: never }).dispose());
    await errorOf(new Scope({ disposeTimeout: 5, onDispose: never }).dispose());
    expect(patient.settled).to.equal(false);
  });

  it('closes once however often, and from wherever, it is asked to', async () => {
    const promises: unknown[] = [];
    const root = new Scope({ onDispose: (scope) => log.push('root') && void promises.push(scope.dispose()) });
    root.signal.addEventListener('abort', () => promises.push(root.dispose()));
    promises.push(root.dispose(), root.dispose());
    await root.dispose();
    expect([promises.length, new Set(promises).size, log]).to.eql([4, 1, ['root']]);
  });

  it('waits for a child that is closing already, whose errors go to its own caller', async () => {
    const slow = deferred();
    const root = new Scope({ onDispose: () => log.push('root') });
    const failure = errorOf(root.child({ onDispose: () => slow.promise }).dispose());
    const closing = root.dispose();
    await flush();
    expect(log).to.eql([]);
    slow.reject('child');
    await closing;
    expect([(await failure).errors, log]).to.eql([['child'], ['root']]);
  });

  it('keeps two scopes of the same page apart, in whichever order they close', async () => {
    const A = service('A', log);
    const root = new Scope();
    const [a, b, c] = [1, 2, 3].map(() => root.child({ name: 'page', bindings: [Bind.singleton(A)] }));
    const kept = b!.get(A);
    await Promise.all([a!.dispose(), c!.dispose(), a!.dispose()]);
    expect(log).to.eql(['+A', '+A', '+A', '-A', '-A']);
    expect([root.children.length, root.children[0] === b, b!.get(A) === kept]).to.eql([1, true, true]);
  });

  it('gives a page that is entered again a fresh instance while the last is still closing', async () => {
    const slow = deferred();
    const root = new Scope();
    const bindings = [Bind.lazySingleton(T, () => ({ close: () => slow.promise }))];
    const old = root.child({ bindings });
    const dying = old.get(T);
    const closing = old.dispose();
    expect(root.child({ bindings }).get(T)).not.to.equal(dying);
    slow.resolve();
    await closing;
  });

  it('works with await using', async () => {
    {
      await using scope = new Scope({ onDispose: async () => log.push('closed') });
      log.push(scope.name);
    }
    expect(log).to.eql(['root', 'closed']);
  });

  it('refuses further use, even of lookups that it had remembered', async () => {
    const page = new Scope({ bindings: [Bind.value(T, 1)] }).child();
    for (let i = 0; i < 50; i++) page.get(T);
    await page.dispose();
    const methods = [
      'get',
      'maybeGet',
      'getAsync',
      'getAll',
      'getAllAsync',
      'unregister',
      'reset',
      'isReady',
    ];
    for (const method of [...methods, 'register', 'child', 'allReady']) {
      expect(await codeOf(() => page[method](T)), method).to.equal('scope-disposed');
    }
    expect([page.signal.aborted, page.has(T), page.hasInstance(T)]).to.eql([true, false, false]);
  });
});

describe('ownership', () => {
  it('leaves a root singleton to the root when a child asked first', async () => {
    const A = service('A', log);
    const root = new Scope({ bindings: [A] });
    const page = root.child();
    page.get(A);
    await page.dispose();
    expect(log).to.eql(['+A']);
    await root.dispose();
    expect(log).to.eql(['+A', '-A']);
  });

  it('neither initialises nor closes what a factory only passes on', async () => {
    const hooks = (name) => ({ onInit: () => log.push(`init ${name}`), close: () => log.push(`-${name}`) });
    const root = new Scope({
      bindings: [Bind.singleton(T, () => hooks('made')), Bind.value(U, hooks('given'))],
    });
    const [A, B, C, D] = tokens('A', 'B', 'C', 'D');
    const page = root.child({
      bindings: [
        Bind.singleton(A, () => inject(T), { dispose: () => log.push('second owner') }),
        Bind.singletonAsync(B, (scope) => scope.getAsync(T)),
        Bind.singleton(C, () => inject(U)),
        Bind.singleton(D, (scope) => scope),
      ],
    });
    page.own(root.get(T) as object);
    await page.allReady();
    await page.dispose();
    expect(log).to.eql(['init made']);
    await root.dispose();
    expect(log).to.eql(['init made', '-made']);
  });

  it('treats an instance that hands itself to the scope like any other', async () => {
    const Api = service('Api', log);
    class Command {
      self = inject(Scope).own(this);
      api = inject(Api);
      onInit = () => log.push('init');
      dispose() {
        log.push('-Command');
      }
    }
    await new Scope({ bindings: [Api, Bind.singleton(Command)] }).dispose();
    expect(log).to.eql(['+Api', 'init', '-Command', '-Api']);
  });

  it('runs clean-up at once when the scope has closed already, and reports its failure', async () => {
    const scope = new Scope();
    await scope.dispose();
    scope.own(() => log.push('function'));
    scope.own({ close: () => log.push('object') });
    expect(log).to.eql(['function', 'object']);
    expect(await reportedDuring(() => scope.own(throwing('late')))).to.eql(['late']);
  });

  it('does not wait for an unfinished factory, and disposes what arrives late without starting it', async () => {
    const opening = deferred<object>();
    const scope = new Scope({ bindings: [Bind.singletonAsync(T, () => opening.promise)] });
    const waiters = [scope.getAsync(T), scope.allReady()].map(codeOf);
    await scope.dispose();
    expect(await Promise.all(waiters)).to.eql(['scope-disposed', 'scope-disposed']);
    opening.resolve({ onInit: () => log.push('init'), close: () => log.push('close') });
    await flush();
    expect(log).to.eql(['close']);
  });

  it('keeps quiet about a factory that rejects because its scope was left', async () => {
    const opening = deferred();
    const scope = new Scope({ bindings: [Bind.singletonAsync(T, () => opening.promise)] });
    await scope.dispose();
    expect(await reportedDuring(() => opening.reject('aborted'))).to.eql([]);
  });

  it('closes an instance whose onInit threw', async () => {
    const make = () => ({ onInit: throwing('no'), close: () => log.push('close') });
    const scope = new Scope({ bindings: [Bind.lazySingleton(T, make)] });
    expect(await errorOf(() => scope.get(T))).to.equal('no');
    await scope.dispose();
    expect(log).to.eql(['close']);
  });

  it('stops opening when a constructor disposes the scope', async () => {
    const Next = service('Next', log);
    const quit = (scope) => {
      scope.dispose();
      return { onInit: () => log.push('init'), close: () => log.push('close') };
    };
    const root = new Scope();
    root.child({ bindings: [Bind.singleton(T, quit), Bind.singleton(Next)] });
    expect([log, root.children]).to.eql([['close'], []]);
  });
});

describe('an instance that two factories give', () => {
  const kinds = {
    'a plain object': (dispose) => ({ dispose }),
    'a frozen object': (dispose) => Object.freeze({ dispose }),
    'a proxy': (dispose) => new Proxy({ dispose }, { defineProperty: throwing(new Error('changed')) }),
    'a window': (dispose) => {
      const frame = document.body.appendChild(document.createElement('iframe'));
      return Object.assign(frame.contentWindow!, { dispose: () => (dispose(), frame.remove()) });
    },
  };
  for (const [kind, make] of Object.entries(kinds)) {
    it(`is disposed once, and gains no key, if it is ${kind}`, async () => {
      let count = 0;
      const instance = make(() => count++);
      const keys = Reflect.ownKeys(instance);
      const both = tokens('A', 'B');
      const scope = new Scope({ bindings: both.map((each) => Bind.singleton(each, () => instance)) });
      expect(Reflect.ownKeys(instance).filter((key) => !keys.includes(key))).to.eql([]);
      await scope.dispose();
      expect(count).to.equal(1);
    });
  }
});
