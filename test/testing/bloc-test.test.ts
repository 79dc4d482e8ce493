import { expect } from '@open-wc/testing';
import { Bloc, Cubit, debounce } from 'scopeway/state';
import { blocTest } from 'scopeway/testing';
import { errorOf, reportedDuring } from '../support/async.js';

class Counter extends Bloc<string, number> {
  constructor() {
    super(0);
    this.on('up', (_, emit) => emit(this.state + 1));
    this.on('later', (_, emit) => emit(100), { transformer: debounce(20) });
    this.on('fail', () => Promise.reject(new RangeError('too far')));
  }
}

const adding = (events: string[], options) =>
  blocTest({
    build: () => new Counter(),
    act: (bloc) => events.forEach((event) => bloc.add(event)),
    ...options,
  });

describe('blocTest', () => {
  it('seeds, acts, skips, verifies while open, and closes', async () => {
    let counter;
    const verify = (bloc) => (counter = bloc.isClosed ? undefined : bloc);
    await adding(['up', 'up', 'up'], { seed: 5, skip: 1, expect: [7, 8], verify });
    expect(counter.isClosed).to.equal(true);
  });

  it('waits for states that come later', async () => {
    let state;
    await adding(['later'], { expect: [100], verify: (bloc) => (state = bloc.state) });
    expect(state).to.equal(100);
  });

  it('rejects on a wrong, extra or missing state, and shows both lists', async () => {
    for (const [expected, index] of [
      [[1, 3], 1],
      [[1], 1],
      [[1, 2, 3], 2],
    ]) {
      const error = await errorOf(adding(['up', 'up'], { expect: expected, timeout: 0 }));
      expect(error.message).to.contain(`states differ at index ${index}`).and.contain('actual:   [1, 2]');
      expect([error.actual, error.expected]).to.eql([[1, 2], expected]);
    }
  });

  it('rejects on an unexpected error, and reports no expected one', async () => {
    expect((await errorOf(adding(['fail'], { expect: [1] }))).cause).to.be.instanceOf(RangeError);
    expect((await errorOf(adding(['fail'], { errors: [new RangeError('other')] }))).message).to.contain(
      'too far',
    );
    const reported = await reportedDuring(async () => {
      await adding(['fail', 'fail'], { errors: [RangeError, new RangeError('too far')] });
    });
    expect(reported).to.eql([]);
  });

  it('passes on what act throws, unless errors are expected', async () => {
    expect((await errorOf(adding(['unknown'], { expect: [] }))).code).to.equal('missing-handler');
    await adding(['unknown'], { errors: ([error]) => expect(error.code).to.equal('missing-handler') });
  });

  it('fails when an asserting function throws or answers false', async () => {
    expect(await errorOf(adding(['up'], { expect: (states) => Promise.reject(states) }))).to.eql([1]);
    expect((await errorOf(adding(['up'], { expect: () => false }))).message).to.contain('[1]');
  });

  it('compares states by class and structure', async () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      get cents() {
        return this.#cents;
      }
    }
    const cyclic = (n) => {
      const node: any = { n };
      return Object.assign(node, { node });
    };
    const emitting = (state, expected) =>
      blocTest({ build: () => new Cubit<any>(null), act: (cubit) => cubit.emit(state), expect: [expected] });
    for (const make of [
      (n) => ({ list: [n] }),
      (n) => new Map([['k', { n }]]),
      (n) => new Set([{ n }]),
      (n) => new Date(n),
      (n) => new Uint8Array([n]),
      (n) => new Money(n),
      (n) => Object.create(n === 1 ? Object.prototype : Error.prototype),
      cyclic,
    ]) {
      await emitting(make(1), make(1));
      expect((await errorOf(emitting(make(1), make(2)))).name).to.equal('AssertionError');
    }
  });

  it('refuses a test that checks nothing', async () => {
    expect((await errorOf(adding(['up'], {}))).code).to.equal('invalid-argument');
  });
});
