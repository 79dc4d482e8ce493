import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Bind, Scope, inject } from 'scopeway/di';
import { flush } from '../support/async.js';
import { never, tokens } from './support.js';

const [T, U, V] = tokens('T', 'U', 'V');
const weakly = (value: unknown) => new WeakRef(value as object);

/** Which of the objects survive a collection. A WeakRef holds on until the task that used it has ended. */
async function survivors(...refs: WeakRef<object>[]) {
  await flush();
  gc!();
  return refs.map((ref) => ref.deref() !== undefined);
}

it('loads and works with no DOM', async () => {
  assert.equal(typeof document, 'undefined');
  await using scope = new Scope({ bindings: [Bind.singletonAsync(T, async () => 'open')] });
  assert.equal(await scope.getAsync(T), 'open');
});

describe('weak bindings', () => {
  const kinds = {
    lazySingleton: (make) => Bind.lazySingleton(T, make, { weak: true }),
    lazySingletonAsync: (make) => Bind.lazySingletonAsync(T, make, { weak: true }),
    cachedFactory: (make) => Bind.cachedFactory(T, make),
    cachedFactoryAsync: (make) => Bind.cachedFactoryAsync(T, make),
  };
  for (const [kind, bind] of Object.entries(kinds)) {
    it(`gives the same ${kind} while it is held, and another once it is collected`, async () => {
      let made = 0;
      const scope = new Scope({ bindings: [bind(() => ({ number: ++made }))] });
      const held: unknown[] = [];
      await scope.getAsync(T).then((value) => void held.push(value));
      await survivors();
      assert.ok(await scope.getAsync(T).then((value) => value === held.pop()));
      await survivors();
      assert.equal(scope.hasInstance(T), false);
      assert.deepEqual(await scope.getAsync(T), { number: 2 });
    });
  }

  it('holds a disposable one until it has been closed', async () => {
    let closed = 0;
    const scope = new Scope({ bindings: [kinds.lazySingleton(() => ({ close: () => closed++ }))] });
    const ref = weakly(scope.get(T));
    assert.deepEqual(await survivors(ref), [true]);
    await scope.dispose();
    assert.deepEqual([await survivors(ref), closed], [[false], 1]);
  });
});

describe('what scopes keep alive', () => {
  const disposable = () => ({ close() {} });

  it('keeps the disposable products of a factory, and no others', async () => {
    const scope = new Scope({ bindings: [Bind.factory(T, disposable), Bind.factory(U, () => ({}))] });
    assert.deepEqual(await survivors(weakly(scope.get(T)), weakly(scope.get(U))), [true, false]);
    await scope.dispose();
  });

  it('does not keep a closed child, whatever that asked of the root', async () => {
    const root = new Scope({
      bindings: [Bind.lazySingleton(T, disposable), Bind.factory(U, () => [inject(T)])],
    });
    const bindings = [Bind.shared(V, disposable)];
    const sibling = root.child({ bindings });
    const visit = async () => {
      const page = root.child({ bindings });
      page.run(() => [inject(U, { tag: 1 }), inject(V)]);
      await page.dispose();
      return weakly(page);
    };
    assert.deepEqual(await survivors(await visit()), [false]);
    assert.deepEqual(root.children, [sibling]);
  });

  it('keeps nothing through a closed scope that is still referred to', async () => {
    const refs: WeakRef<object>[] = [];
    const watched = <Value>(value: Value) => (refs.push(weakly(value)), value);
    const open = () => {
      const page = new Scope().child({
        bindings: [
          Bind.value(T, watched({})),
          Bind.singleton(U, () => watched(disposable())),
          Bind.factory(V, () => watched({})),
          Bind.singletonAsync(T, watched(never.bind(null)), { name: 'pending' }),
        ],
        onInit: watched(never.bind(null)),
        onDispose: watched(disposable.bind(null)),
      });
      for (let i = 0; i < 50; i++) for (const key of [T, U, V]) page.get(key, { tag: 1 });
      page.onChange(watched(disposable.bind(null)));
      page.own(watched(disposable()));
      watched(page.child());
      return page;
    };
    const page = open();
    assert.deepEqual(await survivors(...refs), Array(9).fill(true));
    await page.dispose();
    assert.deepEqual(await survivors(...refs), Array(9).fill(false));
    assert.ok(page.disposed);
  });
});
