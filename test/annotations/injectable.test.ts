import { expect } from '@open-wc/testing';
import {
  bindingsOf,
  disposeMethod,
  factoryMethod,
  injectable,
  lazySingleton,
  postConstruct,
  singleton,
} from 'scopeway/annotations';
import { Scope, inject, token } from 'scopeway/di';
import { deferred, errorOf, flush } from '../support/async.js';
import { advice } from '../support/build.js';

describe('binding annotations', () => {
  it('give a class that is listed bare its lifetime', () => {
    const made: string[] = [];
    @injectable()
    class Each {}
    @singleton()
    class Eager {
      order = made.push('eager');
    }
    @lazySingleton()
    class Lazy {
      order = made.push('lazy');
    }
    const scope = new Scope({ bindings: [Each, Lazy, Eager] });
    expect(made).to.eql(['eager']);
    expect(scope.get(Lazy)).to.equal(scope.get(Lazy));
    expect(scope.get(Each)).not.to.equal(scope.get(Each));
  });

  it('bind under another token, with a name that is given or taken from the class', () => {
    abstract class Store {}
    @lazySingleton({ as: Store, name: 'fast' })
    class Memory extends Store {}
    @lazySingleton({ as: Store, name: true })
    class Disk extends Store {}
    const scope = new Scope({ bindings: [Memory, Disk] });
    expect(scope.get(Store, { name: 'fast' })).to.be.instanceOf(Memory);
    expect(scope.get(Store, { name: 'Disk' })).to.be.instanceOf(Disk);
    expect(scope.has(Disk, { name: 'Disk' })).to.equal(false);
  });

  it('are not inherited', () => {
    @injectable()
    class Base {}
    class Derived extends Base {}
    const scope = new Scope({ bindings: [Derived] });
    expect(scope.get(Derived)).to.equal(scope.get(Derived));
  });

  it('bind the class that a later decorator puts in its place', () => {
    const extended = (base): any => class extends base {};
    @extended
    @injectable()
    class Api {}
    const scope = new Scope({ bindings: [Api] });
    expect(scope.get(Api)).to.be.instanceOf(Api).and.not.equal(scope.get(Api));
  });

  it('pass arguments to a constructor and to a factory method', () => {
    @injectable()
    class Direct {
      constructor(readonly id: number) {}
    }
    @injectable()
    class Made {
      constructor(readonly id: number) {}
      @factoryMethod
      static create(id: number) {
        return new this(inject(Direct, { args: [id] }).id * 2);
      }
    }
    expect(new Scope({ bindings: [Direct, Made] }).get(Made, { args: [21] }).id).to.equal(42);
  });

  it('hold a scope back until a signal', async () => {
    @singleton({ signalsReady: true })
    class Socket {}
    const scope = new Scope({ bindings: [Socket] });
    expect(scope.allReadySync()).to.equal(false);
    scope.signalReady(Socket);
    expect(scope.allReadySync()).to.equal(true);
  });

  it('close by the dispose option, else by the marked method, inherited or overridden', async () => {
    const closed: string[] = [];
    class Base {
      @disposeMethod
      stop() {
        closed.push('base');
      }
      close() {
        closed.push('close');
      }
    }
    @singleton()
    class Inherits extends Base {}
    @singleton()
    class Overrides extends Base {
      stop() {
        closed.push('override');
      }
    }
    @singleton({ dispose: () => closed.push('option') })
    class Told extends Base {}
    await new Scope({ bindings: [Inherits, Overrides, Told] }).dispose();
    expect(closed).to.eql(['option', 'override', 'base']);
  });

  it('bind static methods, getters and fields', async () => {
    const Url = token<string>('Url');
    const Client = token<{ url: string }>('Client');
    const Link = token<string, [string]>('Link');
    const Settings = token<number>('Settings');
    const Shared = token<{ close(): void }>('Shared');
    let closings = 0;
    class ThirdParty {
      @singleton({ as: Url }) static url = '/api';
      @singleton({ as: Shared }) static shared = { close: () => void closings++ };
      @lazySingleton({ as: Client }) static get client() {
        return { url: inject(Url) };
      }
      @injectable({ as: Link }) static link(path: string) {
        return inject(Client).url + path;
      }
      @singleton({ as: Settings }) static async settings() {
        return 7;
      }
    }
    const scope = new Scope({ bindings: [ThirdParty] });
    await scope.allReady();
    expect([scope.get(Link, { args: ['/a'] }), scope.get(Settings), scope.has(ThirdParty)]).to.eql([
      '/api/a',
      7,
      false,
    ]);
    await scope.dispose();
    expect(closings).to.equal(0);
  });
});

describe('postConstruct and factoryMethod', () => {
  it('run the steps of base classes first, where inject works, even after an await', async () => {
    class Log {
      lines: string[] = [];
    }
    class Base {
      @postConstruct
      async open() {
        inject(Log).lines.push('base');
      }
    }
    @lazySingleton()
    class Db extends Base {
      @postConstruct()
      migrate() {
        inject(Log).lines.push('own');
      }
    }
    const scope = new Scope({ bindings: [Log, Db] });
    expect((await errorOf(() => scope.get(Db))).code).to.equal('not-ready');
    await scope.getAsync(Db);
    expect(scope.get(Log).lines).to.eql(['base', 'own']);
  });

  it('make the scope wait for what is pre-resolved', async () => {
    const opening = deferred();
    @injectable()
    class Db {
      @factoryMethod({ preResolve: true })
      static open() {
        return opening.promise.then(() => new Db());
      }
    }
    @singleton({ dependsOn: [Db] })
    class Repository {
      db = inject(Db);
    }
    const scope = new Scope({ bindings: [Repository, Db] });
    await flush();
    expect(scope.allReadySync()).to.equal(false);
    opening.resolve();
    await scope.allReady();
    expect(scope.get(Repository).db).to.equal(scope.get(Db));
  });

  it('close an instance whose preparation fails, and pass the error on', async () => {
    const failure = new Error('no disk');
    let closings = 0;
    class Base {
      close() {
        closings++;
      }
    }
    @lazySingleton()
    class Now extends Base {
      @postConstruct start() {
        throw failure;
      }
    }
    @lazySingleton()
    class Later extends Base {
      @postConstruct async start() {
        throw failure;
      }
    }
    const scope = new Scope({ bindings: [Now, Later] });
    expect(await errorOf(() => scope.get(Now))).to.equal(failure);
    expect(await errorOf(scope.getAsync(Later))).to.equal(failure);
    await scope.dispose();
    expect(closings).to.equal(2);
  });

  it('refuse a promise from a method that is not declared async', async () => {
    @lazySingleton()
    class Db {
      @factoryMethod static open() {
        return Promise.resolve(new Db());
      }
    }
    const error = await errorOf(() => new Scope({ bindings: [Db] }).get(Db));
    expect(error.code).to.equal('invalid-binding');
    expect(error.message).to.include('Db.open').and.include('{ async: true }');
  });
});

describe('bindingsOf', () => {
  const started: string[] = [];
  @singleton({ order: 1 })
  class Last {
    at = started.push('last');
  }
  @singleton({ order: -1 })
  class First {
    at = started.push('first');
  }
  @lazySingleton({ scope: 'session' })
  class User {}
  @lazySingleton({ env: ['dev', 'test'] })
  class Fake {}
  class Plain {}
  const classes = [Last, First, User, Fake, Plain, Plain];
  const bound = (scope: Scope) => classes.slice(0, 5).filter((each) => scope.has(each));

  it('sorts by order and leaves named groups out', () => {
    started.length = 0;
    expect(bound(new Scope({ bindings: bindingsOf(classes) }))).to.eql([Last, First, Plain]);
    expect(started).to.eql(['first', 'last']);
  });

  it('takes one group', () => {
    expect(bound(new Scope({ bindings: bindingsOf(classes, { scope: 'session' }) }))).to.eql([User]);
  });

  it("filters by the scope's environment, or by its own", () => {
    expect(new Scope({ env: 'test', bindings: bindingsOf(classes) }).has(Fake)).to.equal(true);
    expect(new Scope({ bindings: bindingsOf(classes, { env: 'dev' }) }).has(Fake)).to.equal(true);
    expect(new Scope({ env: 'dev', bindings: bindingsOf(classes, { env: 'prod' }) }).has(Fake)).to.equal(
      false,
    );
  });
});

describe('a misused annotation', () => {
  const wrapped =
    (method): any =>
    (...args) =>
      method(...args);
  const misuses: [string, () => unknown][] = [
    ['needs parentheses', () => (singleton as any)(class {}, { kind: 'class' })],
    [advice('circular import') || 'A token is undefined', () => singleton({ as: undefined })],
    ['item 0 is undefined', () => bindingsOf([undefined as any])],
    [
      'needs a static member and a token',
      () =>
        class {
          @singleton() static make() {}
        },
    ],
    [
      'belongs on a static method',
      () =>
        class {
          @factoryMethod make() {}
        },
    ],
    [
      'belongs on an instance method',
      () =>
        class {
          @disposeMethod static stop() {}
        },
    ],
    [
      'Remove the #',
      () =>
        class {
          @postConstruct #start() {}
          start = this.#start;
        },
    ],
    [
      'more than one @disposeMethod',
      () =>
        bindingsOf([
          class {
            @disposeMethod a() {}
            @disposeMethod b() {}
          },
        ]),
    ],
    [
      'Put it above the other decorators',
      () =>
        new (class {
          @wrapped @disposeMethod stop() {}
        })(),
    ],
  ];
  for (const [message, misuse] of misuses) {
    it(`says: ${message}`, async () => {
      const error = await errorOf(misuse);
      expect(error.name).to.equal('ScopewayError');
      expect(error.message).to.include(message);
    });
  }
});
