import { expect } from '@open-wc/testing';
import { Cubit } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { errorOf } from '../support/async.js';

describe('collect', () => {
  it('records changes until it is stopped, and can forget them', () => {
    const cubit = new Cubit(0);
    const { values, clear, stop } = collect(cubit, { immediate: true }) as any;
    cubit.emit(1);
    expect(values).to.eql([0, 1]);
    clear();
    cubit.emit(2);
    stop();
    cubit.emit(3);
    expect(values).to.eql([2]);
  });

  it('waits for a number of values, and says how many came if they do not', async () => {
    const cubit = new Cubit(0);
    const collector = collect(cubit);
    const two = collector.waitFor(2);
    [1, 2, 3].forEach((state) => cubit.emit(state));
    expect(await two).to.eql([1, 2]);
    expect((await errorOf(collector.waitFor(4, { timeout: 0 }))).message).to.contain('4 values, but 3 came');
  });
});
