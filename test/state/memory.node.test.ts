import assert from 'node:assert/strict';
import { it } from 'node:test';
import { Signal } from '@lit-labs/signals';
import { Scope } from 'scopeway/di';
import { reaction, toSignal } from 'scopeway/signals';
import { Cubit, ValueNotifier, dispatchState } from 'scopeway/state';
import { flush } from '../support/async.js';

async function collectGarbage() {
  for (let round = 0; round < 5; round++) {
    await flush();
    globalThis.gc!();
  }
  await flush();
}

it('lets go of a cubit that is never closed, even with a dispatcher running', async () => {
  const stop = dispatchState(new ValueNotifier(0), () => {});
  const ref = new WeakRef(new Cubit(0));
  await collectGarbage();
  assert.equal(ref.deref(), undefined);
  stop();
});

it('unsubscribes a signal that nothing holds', async () => {
  let count = 0;
  const source = { value: 1, subscribe: () => (count++, () => void count--) };
  (() => new Signal.Computed(() => toSignal(source).get()).get())();
  assert.equal(count, 1);
  await collectGarbage();
  assert.equal(count, 0);
});

it('keeps a reaction going that nothing holds', async () => {
  const source = new ValueNotifier(1);
  const seen: number[] = [];
  reaction(() => void seen.push(toSignal(source).get()));
  await collectGarbage();
  source.value = 2;
  await flush();
  assert.deepEqual(seen, [1, 2]);
});

for (const [what, open] of [
  ['cubit', () => new Cubit(0)],
  ['scope', () => new Scope()],
] as const) {
  it(`does not keep what closed a ${what} alive through its signal`, async () => {
    const closable = open();
    const { signal } = closable;
    const ref = (() => {
      const closer = { close: () => ('close' in closable ? closable.close() : closable.dispose()) };
      closer.close();
      return new WeakRef(closer);
    })();
    await collectGarbage();
    assert.deepEqual([ref.deref(), signal.reason.name], [undefined, 'AbortError']);
  });
}
