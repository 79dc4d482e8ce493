import { expect } from '@open-wc/testing';
import { ValueNotifier } from 'scopeway/state';
import { MockCommand, collect } from 'scopeway/testing';
import { errorOf } from '../support/async.js';

describe('MockCommand', () => {
  const newMock = (options?) => new MockCommand<any, string>({ initialValue: '', ...options });

  it('stays running until the test ends the run', async () => {
    const mock = newMock();
    const promise = mock.runAsync('query');
    expect(mock.isRunning.value).to.equal(true);
    mock.endRunWithData('found');
    expect([mock.isRunning.value, mock.value, await promise]).to.eql([false, 'found', 'found']);
  });

  it('ends runs at once with queued outcomes, and counts them', () => {
    const mock = newMock();
    const results = collect(mock.results);
    mock.queueResults({ error: 'down' }, { data: 'found' });
    mock.run('a');
    mock.run('b');
    expect(results.values.map(({ status }) => status)).to.eql(['running', 'error', 'running', 'success']);
    expect([mock.value, mock.runCount, mock.params]).to.eql(['found', 2, ['a', 'b']]);
  });

  it('leaves the queue alone in startRun, and keeps its value in endRunNoData', () => {
    const mock = newMock({ initialValue: 'kept' });
    mock.queueResults({ data: 'queued' });
    mock.startRun('a');
    mock.endRunNoData();
    expect(mock.results.value).to.eql({ status: 'success', param: 'a', data: 'kept' });
    mock.run('b');
    expect(mock.value).to.equal('queued');
  });

  it('can fail without having been run', () => {
    const mock = newMock();
    const errors = collect(mock.errors);
    mock.endRunWithError('Network error');
    expect(errors.values[0]!.error).to.be.instanceOf(Error).with.property('message', 'Network error');
  });

  it('obeys a restriction, and says when there is no run to end', async () => {
    const mock = newMock({ restriction: new ValueNotifier(true) });
    mock.run('a');
    expect([mock.runCount, (await errorOf(() => mock.endRunNoData())).code]).to.eql([0, 'invalid-argument']);
  });
});
