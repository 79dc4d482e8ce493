import { expect } from '@open-wc/testing';
import {
  Command,
  RetryableCommand,
  constantDelay,
  exponentialBackoff,
  jitteredBackoff,
  linearBackoff,
} from 'scopeway/commands';
import { Scope } from 'scopeway/di';
import { ValueNotifier } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { withTimers } from '../state/timers.js';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { HttpError, NetworkError, gated, resetCommands, thrower } from './support.js';

/** A command that throws the given errors in turn and then succeeds. */
function flaky(...errors) {
  const params: any[] = [];
  const command = Command.createAsync<any, any>(async (param) => {
    params.push(param);
    if (errors.length) throw errors.shift();
    return `ok ${param}`;
  });
  return { command, params };
}

/** Runs a command to its end, skipping and recording the waits. */
async function runThrough(command, param?) {
  const outcome: any = { waits: [] };
  await withTimers(async (timers) => {
    command.runAsync(param).then(
      (data) => (outcome.data = data),
      (error) => (outcome.error = error),
    );
    for (await flush(); timers.delays.length; await timers.fire()) outcome.waits.push(...timers.delays);
  });
  return outcome;
}

describe('RetryableCommand', () => {
  afterEach(resetCommands);

  it('makes three attempts two seconds apart by default', async () => {
    const outcome = await runThrough(new RetryableCommand(flaky('a', 'b', 'c').command));
    expect(outcome).to.eql({ waits: [2000, 2000], error: 'c' });
  });

  it('stops at the first success, and starts afresh on the next run', async () => {
    const retry = new RetryableCommand(flaky('a').command, { delay: 5 });
    const [attempt, isRetrying, isRunning] = [retry.attempt, retry.isRetrying, retry.isRunning].map((each) =>
      collect<any>(each),
    );
    expect(await runThrough(retry, 1)).to.eql({ waits: [5], data: 'ok 1' });
    expect([isRetrying!.values, isRunning!.values]).to.eql([
      [true, false],
      [true, false],
    ]);
    await runThrough(retry, 2);
    expect([attempt!.values, retry.value]).to.eql([[1, 2, 1], 'ok 2']);
  });

  it('retries each error in its own way, and only those that shouldRetry accepts', async () => {
    const fatal = new HttpError(400);
    const retry = new RetryableCommand(flaky(new NetworkError(), new HttpError(429), fatal).command, {
      maxAttempts: 9,
      shouldRetry: (error: any) => error.status !== 400,
      onRetry: (error) => ({ delay: error instanceof NetworkError ? 1000 : 30_000 }),
    });
    expect(await runThrough(retry)).to.eql({ waits: [1000, 30_000], error: fatal });
  });

  for (const [name, onRetry, waits] of [
    ['exponentially', exponentialBackoff(), [1000, 2000, 4000, 8000]],
    ['up to a limit', exponentialBackoff({ delay: 10, factor: 3, maxDelay: 100 }), [10, 30, 90, 100]],
    ['linearly', linearBackoff({ delay: 10 }), [10, 20, 30, 40]],
    ['by a constant', constantDelay({ delay: 60_000 }), [60_000, 60_000, 60_000, 60_000]],
  ] as const) {
    it(`backs off ${name}`, async () => {
      const outcome = await runThrough(new RetryableCommand(thrower(), { maxAttempts: 5, onRetry }), 'boom');
      expect(outcome).to.eql({ waits, error: 'boom' });
    });
  }

  it('spreads the waits with jitter', () => {
    const strategy = jitteredBackoff({ delay: 100, maxJitter: 50 });
    const waits = Array.from({ length: 100 }, () => strategy('boom', undefined, 3).delay);
    expect(Math.min(...waits)).to.be.at.least(400);
    expect(Math.max(...waits)).to.be.within(401, 450);
  });

  it('halves a batch until it is too small, then gives up', async () => {
    const { command, params } = flaky('a', 'b', 'c', 'd');
    const onRetry = (_, size, attempt) => (size >> attempt < 20 ? 'give-up' : { param: size >> attempt });
    const { error } = await runThrough(new RetryableCommand(command, { maxAttempts: 9, onRetry }), 100);
    expect([params, error]).to.eql([[100, 50, 25], 'c']);
  });

  it('lengthens a timeout on each attempt', async () => {
    const { command, params } = flaky('a', 'b');
    const onRetry = (_, timeout, attempt) => ({ param: timeout * (attempt + 1) });
    await runThrough(new RetryableCommand(command, { onRetry }), 5);
    expect(params).to.eql([5, 10, 15]);
  });

  it('falls back to another command, and stays with it', async () => {
    const [primary, backup] = [flaky('a', 'b'), flaky('c')];
    const onRetry = (_error, _param, attempt) => (attempt === 2 ? { command: backup.command } : undefined);
    const { data } = await runThrough(new RetryableCommand(primary.command, { maxAttempts: 4, onRetry }), 7);
    expect([data, primary.params, backup.params]).to.eql(['ok 7', [7, 7], [7, 7]]);
  });

  it('serves as a circuit breaker that turns to a cache', async () => {
    const cache = Command.createSync<any, any>(() => 'cached');
    let failures = 0;
    const onRetry = () => (++failures >= 3 ? { command: cache } : {});
    const retry = new RetryableCommand(thrower(), { onRetry });
    retry.results.subscribe(({ status }) => status === 'success' && (failures = 0));
    expect((await runThrough(retry, 'down')).error).to.equal('down');
    expect([(await runThrough(retry, 'down')).data, failures]).to.eql(['cached', 0]);
  });

  it('waits for an async onRetry, such as a token refresh', async () => {
    const { command, params } = flaky(new HttpError(401));
    const refresh = deferred<{ delay: number }>();
    const promise = new RetryableCommand(command, { onRetry: () => refresh.promise }).runAsync(1);
    await flush();
    expect(params).to.eql([1]);
    refresh.resolve({ delay: 0 });
    expect(await promise).to.equal('ok 1');
  });

  it('routes only the final error and shows hooks one run, while the wrapped command shows each attempt', async () => {
    const log: any[] = [];
    Command.errorRegistry.on(Object, (error) => log.push(error));
    Command.hooks.afterRun(({ name }, { status }) => log.push(`${name} ${status}`));
    const { command } = flaky('a', 'b', 'c');
    const attempts = collect(command.results);
    await runThrough(new RetryableCommand(command, { name: 'save' }));
    expect(log).to.eql(['c', 'save error']);
    expect(attempts.values.flatMap(({ error }) => error ?? [])).to.eql(['a', 'b', 'c']);
  });

  it('can be wrapped itself', async () => {
    const inner = new RetryableCommand(flaky('a', 'b', 'c').command, { maxAttempts: 2, delay: 1 });
    expect(await runThrough(new RetryableCommand(inner, { delay: 9 }), 7)).to.eql({
      waits: [1, 9, 1],
      data: 'ok 7',
    });
  });

  it("starts from the wrapped command's value and options", () => {
    const retry = new RetryableCommand(gated({ name: 'save', restriction: new ValueNotifier(true) }).command);
    expect([retry.name, retry.value, retry.canRun.value]).to.eql(['save', 'initial', false]);
  });

  it('aborts the attempt under way on cancel', () => {
    const { command, runs } = gated();
    const retry = new RetryableCommand(command);
    retry.run(1);
    retry.cancel();
    expect([runs[0].signal.aborted, command.isRunning.value]).to.eql([true, false]);
    retry.run(2);
    expect(runs[1].param).to.equal(2);
  });

  it('drops a waiting retry when its scope closes', () =>
    withTimers(async (timers) => {
      const scope = new Scope();
      const retry = scope.run(() => new RetryableCommand(thrower()));
      const error = errorOf(retry.runAsync('boom'));
      await flush();
      expect([timers.delays, retry.isRetrying.value]).to.eql([[2000], true]);
      expect(await reportedDuring(() => scope.dispose())).to.eql([]);
      expect([timers.delays, retry.isRetrying.value, (await error).name]).to.eql([[], false, 'AbortError']);
    }));

  it('does not retry when the wrapped command is cancelled', async () => {
    const { command, runs } = gated();
    const outcome = runThrough(new RetryableCommand(command), 1);
    command.cancel();
    const { waits, error } = await outcome;
    expect([waits, error.name, runs.length]).to.eql([[], 'AbortError', 1]);
  });

  it('refuses bad options and bad answers', async () => {
    for (const make of [
      () => new RetryableCommand((() => {}) as any),
      ...[0, 1.5, NaN].map((maxAttempts) => () => new RetryableCommand(thrower(), { maxAttempts })),
      ...[-1, NaN, Infinity].map((delay) => () => new RetryableCommand(thrower(), { delay })),
      () => new RetryableCommand(thrower(), { onRetry: (() => false) as any }).runAsync('boom'),
      () => new RetryableCommand(thrower(), { onRetry: exponentialBackoff as any }).runAsync('boom'),
    ]) {
      expect((await errorOf(make)).code).to.equal('invalid-argument');
    }
  });
});
