import { expect } from '@open-wc/testing';
import { Command, renderResult } from 'scopeway/commands';
import { Bind, Scope } from 'scopeway/di';
import { ValueNotifier } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { errorOf, flush, reportedDuring } from '../support/async.js';
import { gated } from './support.js';

describe('Command', () => {
  it('shows each step of an async run', async () => {
    const { command, resolve } = gated();
    const parts = [command, command.isRunning, command.canRun, command.results].map((each) =>
      collect<any>(each),
    );
    const promise = command.runAsync(7);
    await resolve('seven');
    expect(await promise).to.equal('seven');
    expect(parts.map(({ values }) => values)).to.eql([
      ['seven'],
      [true, false],
      [false, true],
      [
        { status: 'running', param: 7, data: undefined },
        { status: 'success', param: 7, data: 'seven' },
      ],
    ]);
  });

  it('has its value when a sync run returns, and is never running', () => {
    const double = Command.createSync((n: number) => n * 2, { initialValue: 0 });
    const [running, values, results] = [collect(double.isRunning), collect(double), collect(double.results)];
    double.run(2);
    double.run(2);
    expect([double.value, running.values, values.values, results.values.length]).to.eql([4, [], [4], 2]);
  });

  it('keeps the last data in its results when asked', async () => {
    const { command, resolve, reject } = gated({ keepLastData: true });
    const results = collect(command.results);
    command.run(1);
    await resolve('one');
    command.run(2);
    await reject('down');
    expect(results.values.map(({ data }) => data)).to.eql(['initial', 'one', 'one', 'one']);
  });

  it('clears its error when it runs again', async () => {
    const { command, reject } = gated();
    const errors = collect(command.errors);
    command.run(1);
    await reject('down');
    command.run(2);
    expect(errors.values).to.eql([{ error: 'down', param: 1, command }, undefined]);
  });

  it('runs once at a time: runAsync joins the same run and refuses another', async () => {
    const { command, runs, resolve } = gated();
    command.run(1);
    command.run(2);
    const joined = command.runAsync(1);
    expect((await errorOf(command.runAsync(2))).code).to.equal('command-busy');
    await resolve('one');
    expect([await joined, runs.length]).to.eql(['one', 1]);
  });

  it('does not run while it is restricted', async () => {
    const restriction = new ValueNotifier(true);
    const refused: number[] = [];
    const { command, runs } = gated({ restriction, onRestricted: (param) => refused.push(param) });
    const canRun = collect(command.canRun, { immediate: true });
    command.run(1);
    expect((await errorOf(command.runAsync(2))).code).to.equal('command-restricted');
    restriction.value = false;
    command.run(3);
    expect([refused, runs.map(({ param }) => param), canRun.values]).to.eql([
      [1, 2],
      [3],
      [false, true, false],
    ]);
  });

  it('can be run again, or chained, from its own listener', async () => {
    const { command, runs, resolve } = gated();
    command.subscribe((value) => command.run(value));
    const results = collect(command.results);
    command.run('first');
    await resolve('second');
    expect(runs.map(({ param }) => param)).to.eql(['first', 'second']);
    expect(results.values.map(({ status }) => status)).to.eql(['running', 'success', 'running']);
  });

  it('aborts on cancel, is free at once, and ignores what the old run gives', async () => {
    const { command, runs, resolve } = gated();
    const error = errorOf(command.runAsync(1));
    command.cancel();
    expect([runs[0].signal.aborted, command.results.value.status]).to.eql([true, 'idle']);
    command.run(2);
    command.cancel();
    command.run(3);
    expect(await reportedDuring(() => (runs[0].resolve('old'), runs[1].reject('old')))).to.eql([]);
    expect([command.value, command.isRunning.value, (await error).name]).to.eql([
      'initial',
      true,
      'AbortError',
    ]);
    await resolve('new');
    expect(command.value).to.equal('new');
  });

  it('settles its waiting caller with an abort error when its scope closes', async () => {
    class Service {
      load = gated();
    }
    const scope = new Scope({ bindings: [Service] });
    const { command, runs } = scope.get(Service).load;
    const error = errorOf(command.runAsync(1));
    await scope.dispose();
    command.run(2);
    expect([(await error).name, runs[0].signal.aborted, runs.length]).to.eql(['AbortError', true, 1]);
    expect([command.disposed, command.canRun.value]).to.eql([true, false]);
    expect((await errorOf(command.runAsync(3))).name).to.equal('AbortError');
  });

  it('takes the abort of its closing scope for a cancellation, not an error', async () => {
    const scope = new Scope({ onDispose: flush });
    const { command, runs } = gated({ scope });
    command.run(1);
    scope.signal.addEventListener('abort', () => runs[0].reject(scope.signal.reason));
    expect(await reportedDuring(() => scope.dispose())).to.eql([]);
  });

  it('can be bound itself, or kept out of the scope that made it', async () => {
    const scope = new Scope({ bindings: [Bind.singleton(Command as any, () => gated().command)] });
    const [bound, free] = [scope.get(Command as any) as any, scope.run(() => gated({ scope: null }).command)];
    await scope.dispose();
    expect([bound.disposed, free.disposed]).to.eql([true, false]);
  });

  it('refuses bad arguments, and a promise from a sync command', async () => {
    for (const make of [
      () => Command.createAsync(undefined as any),
      () => gated({ restriction: true }),
      () => gated({ errorFilter: 'globl' }),
      () => gated({ errorFilter: {} }),
      () => Command.createSync(async () => {}).runAsync(),
      () => renderResult(gated().command.results as any, {}),
    ]) {
      expect((await errorOf(make)).code).to.equal('invalid-argument');
    }
  });

  it('renders running, data or error', async () => {
    const { command, resolve, reject } = gated();
    const views = {
      data: (data) => data,
      running: (_, id) => `loading ${id}`,
      error: (error) => `! ${error}`,
    };
    const results = collect(command.results, { immediate: true });
    command.run(1);
    await reject('down');
    command.run(2);
    await resolve('two');
    const shown = results.values.map((result) => renderResult(result, views));
    expect(shown).to.eql(['initial', 'loading 1', '! down', 'loading 2', 'two']);
    expect(renderResult(results.values[0]!, { ...views, idle: () => 'idle' })).to.equal('idle');
  });
});
