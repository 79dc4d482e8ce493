import { expect } from '@open-wc/testing';
import { RetryableCommand } from 'scopeway/commands';
import { withTimers } from '../state/timers.js';
import { gated } from './support.js';

describe('isWaiting of a RetryableCommand', () => {
  it('is true between attempts only', () =>
    withTimers(async (timers) => {
      const { command, reject, resolve } = gated();
      const retryable = new RetryableCommand(command);
      const now = () => [retryable.attempt.value, retryable.isRetrying.value, retryable.isWaiting.value];
      retryable.run(1);
      expect(now()).to.eql([1, false, false]);
      await reject('down');
      expect(now()).to.eql([1, true, true]);
      await timers.fire();
      expect(now()).to.eql([2, true, false]);
      await resolve();
      expect(now()).to.eql([2, false, false]);
    }));

  it('tells its listeners, and ends when the wait is cancelled', async () => {
    const { command, reject } = gated();
    const retryable = new RetryableCommand(command);
    const seen: boolean[] = [];
    retryable.isWaiting.subscribe((value) => seen.push(value));
    retryable.run(1);
    await reject('down');
    retryable.cancel();
    expect(seen).to.eql([true, false]);
  });
});
