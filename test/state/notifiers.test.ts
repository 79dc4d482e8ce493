import { expect } from '@open-wc/testing';
import { ChangeNotifier, Cubit, ValueNotifier, derive } from 'scopeway/state';
import { errorOf, reportedDuring } from '../support/async.js';

const record = (source) => {
  const seen: any[] = [];
  source.subscribe((value) => seen.push(value));
  return seen;
};

const kinds = {
  ValueNotifier: (initial, options?) => {
    const source = new ValueNotifier(initial, options);
    return { source, set: (value) => (source.value = value) };
  },
  Cubit: (initial, options?) => {
    const source = new Cubit(initial, options);
    return { source, set: (value) => source.emit(value) };
  },
};

for (const [name, make] of Object.entries(kinds)) {
  describe(`the listeners of a ${name}`, () => {
    it('hear changes at once, and nothing else', () => {
      const { source, set } = make(0);
      const seen = record(source);
      [0, 1, 1, NaN, NaN].forEach(set);
      expect(seen).to.eql([1, NaN]);
    });

    it('hear nothing that a custom equality finds equal', () => {
      const first = { id: 1 };
      const { source, set } = make(first, { equals: (a, b) => a.id === b.id });
      const seen = record(source);
      set({ id: 1 });
      expect(source.value).to.equal(first);
      set({ id: 2 });
      expect(seen).to.eql([{ id: 2 }]);
    });

    it('hear values in emit order when one of them emits', () => {
      const { source, set } = make(0);
      source.subscribe((value) => value < 3 && set(value + 1));
      const seen = record(source);
      set(1);
      expect(seen).to.eql([1, 2, 3]);
    });

    it('do not hear what was emitted before they subscribed or after they left', () => {
      const { source, set } = make(0);
      let late;
      const left: number[] = [];
      source.subscribe((value) => {
        if (value !== 1) return;
        stop();
        set(2);
        late = record(source);
      });
      const stop = source.subscribe((value) => left.push(value));
      set(1);
      set(3);
      expect([left, late]).to.eql([[], [3]]);
    });

    it('go on after one that throws, which is reported', async () => {
      const { source, set } = make(0);
      source.subscribe(() => {
        throw 'boom';
      });
      const seen = record(source);
      expect(await reportedDuring(() => [1, 2].forEach(set))).to.eql(['boom', 'boom']);
      expect(seen).to.eql([1, 2]);
    });

    it('are separate subscriptions even when they are one function', () => {
      const { source, set } = make(0);
      let calls = 0;
      const listener = () => calls++;
      const stop = source.subscribe(listener);
      source.subscribe(listener);
      stop();
      stop();
      set(1);
      expect(calls).to.equal(1);
    });

    it('must be functions', async () => {
      expect((await errorOf(() => make(0).source.subscribe({} as any))).code).to.equal('invalid-argument');
    });
  });
}

class Basket extends ChangeNotifier {
  items: string[] = [];
  add(item) {
    this.items.push(item);
    this.notifyListeners();
  }
}

describe('ChangeNotifier', () => {
  it('gives itself to its listeners on each notification', () => {
    const basket = new Basket();
    const seen = record(basket);
    basket.add('a');
    basket.add('b');
    expect(seen).to.have.ordered.members([basket, basket]);
  });
});

describe('derive', () => {
  it('is current without listeners, and computes only when an input has changed', () => {
    const [a, b] = [new ValueNotifier(1), new Cubit(2)];
    let computed = 0;
    const sum = derive([a, b], (x, y) => (computed++, x + y));
    expect([sum.value, sum.value, computed]).to.eql([3, 3, 1]);
    b.emit(5);
    expect(sum.value).to.equal(6);
  });

  it('announces a diamond once, with no mixed value', () => {
    const a = new ValueNotifier(1);
    const seen = record(
      derive([derive([a], (x) => x * 2), derive([a], (x) => x * 3)], (x, y) => `${x},${y}`),
    );
    a.value = 2;
    expect(seen).to.eql(['4,6']);
  });

  it('drops equal results', () => {
    const a = new ValueNotifier(1);
    const seen = record(derive([a], (x) => [x > 5], { equals: (p, n) => p[0] === n[0] }));
    for (const value of [2, 6, 7]) a.value = value;
    expect(seen).to.eql([[true]]);
  });

  it('follows a ChangeNotifier', () => {
    const basket = new Basket();
    const count = derive([basket], ({ items }) => items.length);
    expect(count.value).to.equal(0);
    basket.add('a');
    expect(count.value).to.equal(1);
    const seen = record(count);
    basket.add('b');
    expect(seen).to.eql([2]);
  });

  it('subscribes to its sources only while it has listeners', () => {
    let count = 0;
    const source = { value: 1, subscribe: () => (count++, () => void count--) };
    const derived = derive([source], (x) => x);
    expect(count).to.equal(0);
    const stops = [derived.subscribe(() => {}), derived.subscribe(() => {})];
    stops[0]!();
    expect(count).to.equal(1);
    stops[1]!();
    stops[1]!();
    expect(count).to.equal(0);
  });

  it('refuses what is not a list of watchables', async () => {
    expect((await errorOf(() => derive(new Cubit(0) as any, () => 0))).code).to.equal('invalid-argument');
    expect((await errorOf(() => derive([1 as any], () => 0))).code).to.equal('invalid-argument');
  });
});
