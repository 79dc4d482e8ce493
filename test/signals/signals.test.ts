import { SignalWatcher, computed, signal } from '@lit-labs/signals';
import { defineCE, expect, fixture } from '@open-wc/testing';
import { LitElement } from 'lit';
import { Scope } from 'scopeway/di';
import { fromSignal, reaction, toSignal } from 'scopeway/signals';
import { ChangeNotifier, Cubit, ValueNotifier } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { errorOf, flush, reportedDuring } from '../support/async.js';

describe('toSignal', () => {
  it('keeps a computed value current, watched or not', () => {
    const [price, count] = [new ValueNotifier(2), new Cubit(3)];
    const total = computed(() => toSignal(price).get() * toSignal(count).get());
    expect(total.get()).to.equal(6);
    count.emit(5);
    expect([total.get(), toSignal(count) === toSignal(count)]).to.eql([10, true]);
  });

  it('passes on each notification of a ChangeNotifier', () => {
    const model = Object.assign(new ChangeNotifier(), { title: 'a' });
    const title = computed(() => toSignal(model).get().title);
    title.get();
    model.title = 'b';
    model.notifyListeners();
    expect(title.get()).to.equal('b');
  });

  it('renders a SignalWatcher element again', async () => {
    const count = new Cubit(1);
    const tag = defineCE(
      class extends SignalWatcher(LitElement) {
        render() {
          return toSignal(count).get();
        }
      },
    );
    const element = await fixture(`<${tag}></${tag}>`);
    count.emit(2);
    await flush();
    expect(element.shadowRoot!.textContent).to.equal('2');
  });

  it('unsubscribes when its scope closes', async () => {
    let count = 0;
    const scope = new Scope();
    const held = scope.run(() => toSignal({ value: 1, subscribe: () => (count++, () => void count--) }));
    expect([count, held.get()]).to.eql([1, 1]);
    await scope.dispose();
    expect(count).to.equal(0);
  });
});

describe('fromSignal', () => {
  it('is current at once, and tells listeners the latest change in a microtask', async () => {
    const count = signal(1);
    const isBig = fromSignal(computed(() => count.get() > 5));
    const seen = collect(isBig);
    for (const value of [2, 6, 7, 1]) {
      count.set(value);
      expect(isBig.value).to.equal(value > 5);
      await flush();
    }
    seen.stop();
    count.set(9);
    await flush();
    expect(seen.values).to.eql([true, false]);
  });

  it('says nothing of a change that was undone before the microtask', async () => {
    const count = signal(1);
    const seen = collect(fromSignal(count));
    count.set(2);
    count.set(1);
    await flush();
    expect(seen.values).to.eql([]);
  });
});

describe('reaction', () => {
  it('runs now, then once for a burst of changes to what it last read', async () => {
    const [isOn, count] = [signal(true), new Cubit(1)];
    const seen: any[] = [];
    const stop = reaction(() => void seen.push(isOn.get() && toSignal(count).get()));
    count.emit(2);
    count.emit(3);
    await flush();
    isOn.set(false);
    await flush();
    count.emit(4);
    await flush();
    stop();
    expect(seen).to.eql([1, 3, false]);
  });

  it('cleans up before each run, and ends with its scope', async () => {
    const [scope, count, log] = [new Scope(), signal(1), [] as string[]];
    const effect = () => {
      const n = count.get();
      log.push(`run ${n}`);
      return () => log.push(`clean ${n}`);
    };
    scope.run(() => reaction(effect));
    count.set(2);
    await flush();
    count.set(3);
    await scope.dispose();
    await flush();
    expect(log).to.eql(['run 1', 'clean 1', 'run 2', 'clean 2']);
  });

  it('reports a failure and goes on', async () => {
    const text = signal('{');
    const seen: any[] = [];
    const reported = await reportedDuring(() => reaction(() => void seen.push(JSON.parse(text.get()))));
    text.set('1');
    await flush();
    expect([reported.length, seen]).to.eql([1, [1]]);
  });

  it('can end itself', async () => {
    const count = signal(0);
    let cleaned = 0;
    const stop = reaction(() => {
      if (count.get()) stop();
      return () => cleaned++;
    });
    for (const value of [1, 2]) expect(await reportedDuring(() => count.set(value))).to.eql([]);
    expect(cleaned).to.equal(2);
  });

  it('refuses bad arguments, as the two bridges do', async () => {
    for (const make of [reaction, toSignal, fromSignal] as any[]) {
      expect((await errorOf(() => make({}))).code).to.equal('invalid-argument');
    }
  });
});
