import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Bind, inject, token } from 'scopeway/di';
import { Cubit } from 'scopeway/state';
import { createTestScope, mountRoutes } from 'scopeway/testing';

const Word = token<string>('Word');
const Other = token<string>('Other');
const fake = Bind.value(Word, 'fake');
class Greeter {
  word = inject(Word);
}

it('gives an eager service the override, whether or not the token is bound', async () => {
  for (const bound of [[], [Bind.value(Word, 'real')]]) {
    const scope = createTestScope({ bindings: [Bind.singleton(Greeter), bound], overrides: [fake] });
    assert.deepEqual([scope.get(Greeter).word, scope.unusedOverrides], ['fake', []]);
    await scope.dispose();
    scope.assertNothingOpen();
  }
});

it('makes an eager override once, in the scope whose binding it replaces', async () => {
  let made = 0;
  const scope = createTestScope({ overrides: [Bind.singleton(Word, () => `${inject(Other)} ${++made}`)] });
  const child = scope.child({ bindings: [Bind.value(Other, 'child'), Bind.value(Word, 'real')] });
  assert.deepEqual([child.get(Word), made], ['child 1', 1]);
  await scope.dispose();
});

it('overrides shared, keepAlive and async bindings, and those registered later', async () => {
  const real = () => assert.fail('The real factory ran.');
  for (const binding of [
    Bind.shared(Word, real),
    Bind.singleton(Word, real, { keepAlive: true }),
    Bind.singletonAsync(Word, real),
  ]) {
    const scope = createTestScope({ overrides: [fake] });
    assert.equal(scope.child({ bindings: [binding] }).get(Word), 'fake');
    scope.register(binding);
    assert.equal(scope.get(Word), 'fake');
    await scope.dispose();
  }
});

it('tells names apart, and lists the override with the wrong one', async () => {
  const scope = createTestScope({
    bindings: [Bind.value(Word, 'a', { name: 'a' }), Bind.value(Word, 'b', { name: 'b' })],
    overrides: [Bind.value(Word, 'fake', { name: 'a' }), Bind.value(Word, 'fake', { name: 'B' })],
  });
  assert.deepEqual([scope.get(Word, { name: 'a' }), scope.get(Word, { name: 'b' })], ['fake', 'b']);
  assert.deepEqual(scope.unusedOverrides, ['Word "B"']);
  await scope.dispose();
});

it('lets the later of two overrides win, over a whole list of multi bindings', async () => {
  const scope = createTestScope({
    bindings: ['a', 'b'].map((word) => Bind.value(Word, word, { multi: true })),
    overrides: [Bind.value(Word, 'first'), fake],
  });
  assert.deepEqual(scope.getAll(Word), ['fake']);
  await scope.dispose();
});

it('counts an alias and its target as used, and leaves other bindings to mapBinding', async () => {
  const scope = createTestScope({ overrides: [Bind.alias(Word, Other), Bind.value(Other, 'other')] });
  assert.deepEqual([scope.get(Word), scope.unusedOverrides], ['other', []]);
  const mapped = createTestScope({ bindings: [Bind.value(Word, 'real')], mapBinding: () => fake });
  assert.equal(mapped.get(Word), 'fake');
  await Promise.all([scope.dispose(), mapped.dispose()]);
});

it("does not hide the app's own duplicate binding", () => {
  const bindings = [Bind.value(Word, 'a'), Bind.value(Word, 'b')];
  assert.throws(() => createTestScope({ bindings, overrides: [fake] }), { code: 'duplicate-binding' });
});

it('names a disposer that never finished and a cubit made outside any scope', async () => {
  class Loose extends Cubit<number> {}
  const hangs = Bind.value(Word, '', { dispose: () => new Promise(() => {}) });
  const scope = createTestScope({ bindings: [hangs], disposeTimeout: 1 });
  new Loose(0);
  await assert.rejects(scope.dispose());
  assert.throws(() => scope.assertNothingOpen(), {
    code: 'left-open',
    message: /Loose, made outside any scope\n.*the disposer of Word in test, unfinished/,
  });
});

it('mounts routes without a DOM', async () => {
  const app = await mountRoutes({
    overrides: [fake],
    routes: [
      { path: '', render: () => 'home' },
      { path: 'admin', render: () => 'admin', canActivate: () => inject(Word) === 'real' },
    ],
  });
  assert.deepEqual(await app.navigate('/admin'), { status: 'blocked' });
  assert.throws(() => app.shell, { code: 'invalid-argument' });
  await app.dispose();
  app.assertNothingOpen();
});
