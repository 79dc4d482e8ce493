import { expect } from '@open-wc/testing';
import { Bind, Scope, inject } from 'scopeway/di';
import { errorOf, flush } from '../support/async.js';
import { manyTokens, tokens } from './support.js';

const [A, B, C, Entry] = tokens('A', 'B', 'C', 'Entry');
const later = (next) => async (scope) => (await Promise.resolve(), scope.getAsync(next));

/** Each way for a binding to need the next one. */
const links = {
  'lazy singletons': (key, next) => Bind.lazySingleton(key, () => inject(next)),
  'eager singletons': (key, next) => Bind.singleton(key, () => inject(next)),
  factories: (key, next) => Bind.factory(key, () => inject(next)),
  aliases: (key, next) => Bind.alias(key, next),
  'eager dependsOn': (key, next) => Bind.singleton(key, () => inject(next), { dependsOn: [next] }),
  'lazy dependsOn': (key, next) => Bind.lazySingleton(key, () => inject(next), { dependsOn: [next] }),
  'async singletons that ask at once': (key, next) =>
    Bind.singletonAsync(key, (scope) => scope.getAsync(next)),
  'async singletons that ask later': (key, next) => Bind.singletonAsync(key, later(next)),
  'lazy async singletons': (key, next) => Bind.lazySingletonAsync(key, later(next)),
  'async factories': (key, next) => Bind.factoryAsync(key, later(next)),
};

const ring = (keys, link) => keys.map((key, index) => link(key, keys[(index + 1) % keys.length]));
const line = (keys, link) =>
  keys.map((key, i) => (keys[i + 1] ? link(key, keys[i + 1]) : Bind.value(key, 'end')));

async function cycleOf(action) {
  const error = await errorOf(action);
  expect(error.code, String(error)).to.equal('circular-dependency');
  return /each other: (.*)\./.exec(error.message)?.[1];
}

describe('cycles', () => {
  // Eager members of a ring that nobody asks about log their failure.
  const original = console.error;
  before(() => (console.error = () => undefined));
  after(() => new Promise((resolve) => setTimeout(resolve)).then(() => (console.error = original)));

  for (const [kind, link] of Object.entries(links)) {
    it(`names the whole of a cycle of ${kind}, and stays usable`, async () => {
      const scope = new Scope({ bindings: [ring([A, B, C], link), link(Entry, Entry)] });
      expect(await cycleOf(scope.getAsync(A))).to.equal('A -> B -> C -> A');
      expect(await cycleOf(scope.getAsync(Entry))).to.equal('Entry -> Entry');
      await scope.clear();
      scope.register(line([A, B, C], link));
      expect(await scope.getAsync(A)).to.equal('end');
    });

    it(`follows a chain of 500 ${kind}, and names all of such a cycle`, async () => {
      const keys = manyTokens(500);
      expect(await new Scope({ bindings: line(keys, link) }).getAsync(keys[0])).to.equal('end');
      const cycle = await cycleOf(new Scope({ bindings: ring(keys, link) }).getAsync(keys[0]));
      expect(cycle).to.equal([...keys, keys[0]].map((key) => key.name).join(' -> '));
    });

    it(`does not overflow the stack on a cycle of 10,000 ${kind}`, async () => {
      const keys = manyTokens(10_000);
      await cycleOf(new Scope({ bindings: ring(keys, link) }).getAsync(keys[0]));
    });
  }

  it('follows 10,000 dependsOn in either order, and closes as many async disposers', async () => {
    const keys = manyTokens(10_000);
    let closed = 0;
    const link = (key, next) =>
      Bind.singletonAsync(key, async () => inject(next), {
        dependsOn: [next],
        dispose: async () => closed++,
      });
    for (const bindings of [line(keys, link), line(keys, link).reverse()]) {
      const scope = new Scope({ bindings });
      expect(await scope.getAsync(keys[0])).to.equal('end');
      await scope.dispose();
    }
    expect(closed).to.equal(2 * 9999);
  });

  it('finds a cycle of lazy dependsOn from a synchronous get', async () => {
    const scope = new Scope({ bindings: ring([A, B, C], links['lazy dependsOn']) });
    expect(await cycleOf(() => scope.get(A))).to.equal('A -> B -> C -> A');
  });

  it('finds a cycle through different kinds of need, and says who led into it', async () => {
    const scope = new Scope({
      bindings: [
        links.factories(Entry, A),
        links['lazy singletons'](A, B),
        links.factories(B, C),
        links['lazy dependsOn'](C, A),
      ],
    });
    const { message } = await errorOf(() => scope.get(Entry));
    expect(message).to.contain('A -> B -> C -> A.').and.contain('needed by: Entry -> A');
  });

  it('finds async onInit hooks that await each other', async () => {
    const link = (key, next) => Bind.singleton(key, () => ({ onInit: later(next) }));
    expect(await cycleOf(new Scope({ bindings: ring([A, B], link) }).allReady())).to.equal('A -> B -> A');
  });

  it('ends factories that recurse for ever with new arguments or in new scopes', async () => {
    const spawn = Bind.singleton(C, (scope) => scope.child({ bindings: [spawn] }).get(C));
    const scope = new Scope({
      bindings: [
        Bind.factory(A, (given) => given.get(A, { args: [{}] })),
        Bind.factoryAsync(B, async (given) => (await Promise.resolve(), given.getAsync(B, { args: [{}] }))),
        spawn,
      ],
    });
    for (const key of [A, B, C]) await cycleOf(scope.getAsync(key));
  });
});

describe('what is no cycle', () => {
  it('allows a diamond of async singletons', async () => {
    const both = (scope) => Promise.all([later(A)(scope), later(B)(scope)]);
    const scope = new Scope({
      bindings: [
        Bind.singletonAsync(Entry, both),
        [A, B].map((key) => Bind.lazySingletonAsync(key, later(C))),
        Bind.lazySingletonAsync(C, () => flush().then(() => 'c')),
      ],
    });
    expect(await scope.getAsync(Entry)).to.eql(['c', 'c']);
  });

  it('allows a factory that builds a tree', () => {
    const make = (scope, depth?) => (depth ? (scope.get(A, { args: [depth - 1] }) as number) + 1 : 0);
    expect(new Scope({ bindings: [Bind.factory(A, make)] }).get(A, { args: [300] })).to.equal(300);
  });

  it('allows a factory to ask for its own product in the scope above', () => {
    const path = Bind.factory(A, (scope) => `${(scope.parent?.get(A) as string) ?? ''}/${scope.name}`);
    expect(new Scope({ bindings: [path] }).child({ name: 'page' }).get(A)).to.equal('/root/page');
  });

  it("allows a binding to wrap its parent's binding of the same token", () => {
    const root = new Scope({ bindings: [Bind.lazySingleton(A, () => 'a')] });
    const bindings = [Bind.lazySingleton(A, (scope) => [scope.parent?.get(A)])];
    expect(root.child({ bindings }).get(A)).to.eql(['a']);
  });

  it("allows an instance's onInit to get what injects that instance", () => {
    class Owner {
      helper;
      onInit() {
        this.helper = inject(A);
      }
    }
    const scope = new Scope({ bindings: [Owner, Bind.factory(A, () => ({ owner: inject(Owner) }))] });
    const { owner } = scope.get(A) as any;
    expect(owner.helper.owner).to.equal(owner);
  });

  it('allows a constructor to set going something that waits for it', async () => {
    const scope = new Scope({
      bindings: [
        Bind.lazySingleton(A, (given) => ({ b: given.getAsync(B) })),
        Bind.lazySingletonAsync(B, async () => 'b', { dependsOn: [A] }),
      ],
    });
    expect(await (scope.get(A) as any).b).to.equal('b');
  });
});
