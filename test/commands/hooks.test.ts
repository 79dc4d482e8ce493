import { expect } from '@open-wc/testing';
import { Command } from 'scopeway/commands';
import { Scope } from 'scopeway/di';
import { errorOf, reportedDuring } from '../support/async.js';
import { NetworkError, gated, resetCommands, thrower } from './support.js';

describe('command hooks', () => {
  const { hooks } = Command;
  let log: any[];
  const note = (entry) => () => void log.push(entry);
  const echo = (options?) => Command.createSync<any, any>((param) => param, options);
  beforeEach(() => (log = []));
  afterEach(resetCommands);

  it('guard a run, by the first hook that matches', async () => {
    hooks.beforeRun(
      () => {
        throw 'denied';
      },
      { when: ({ name }) => name?.startsWith('admin') },
    );
    hooks.beforeRun((command, param) => void log.push([command.name, param]));
    const admin = gated({ name: 'adminDelete' });
    expect(await errorOf(admin.command.runAsync(1))).to.equal('denied');
    echo({ name: 'list' }).run(2);
    expect([admin.runs, admin.command.errors.value?.error, log]).to.eql([[], 'denied', [['list', 2]]]);
  });

  it('do not let a run through an async guard', async () => {
    hooks.beforeRun((): unknown => Promise.resolve());
    const { command, runs } = gated();
    expect([(await errorOf(command.runAsync(1))).code, runs]).to.eql(['invalid-argument', []]);
  });

  it('validate, replace or pass data', async () => {
    hooks.beforeSuccess((_, user: any) => {
      if (!user.id) throw 'invalid';
      return user.name ? undefined : { data: { ...user, name: 'Anonymous' } };
    });
    expect(await errorOf(echo().runAsync({}))).to.equal('invalid');
    expect(await echo().runAsync({ id: 1 })).to.eql({ id: 1, name: 'Anonymous' });
    expect(await echo().runAsync({ id: 1, name: 'A' })).to.eql({ id: 1, name: 'A' });
  });

  it('recover from an error, or translate it', async () => {
    hooks.beforeError((_, error) => {
      if (error === 'raw') throw 'translated';
      return error instanceof NetworkError ? { data: 'cached' } : undefined;
    });
    expect(await thrower().runAsync(new NetworkError())).to.equal('cached');
    expect(await errorOf(thrower().runAsync('raw'))).to.equal('translated');
    expect(await errorOf(thrower().runAsync('other'))).to.equal('other');
  });

  it('overrule the filter: swallow, force global, force local', () => {
    hooks.beforeError((_, reaction: any) => ({ reaction }));
    Command.globalErrorHandler = (error) => log.push(['global', error]);
    const command = thrower({ errorFilter: 'throw' });
    command.errors.subscribe((failure) => log.push(['local', failure?.error]));
    ['none', 'global', 'local'].forEach((reaction) => command.run(reaction));
    expect(log).to.eql([
      ['global', 'global'],
      ['local', 'local'],
    ]);
  });

  it('keep the error when beforeError answers nonsense', async () => {
    hooks.beforeError(() => ({ reaction: 'globl' as any }));
    const reported = await reportedDuring(() => thrower().run('boom'));
    expect(reported.map((error) => error.code ?? error)).to.eql(['invalid-argument', 'boom']);
  });

  it('follow each run, and change nothing by throwing', async () => {
    hooks.afterRun((_, { status }) => {
      log.push(status);
      throw 'analytics';
    });
    const reported = await reportedDuring(async () => {
      expect(await echo().runAsync(1)).to.equal(1);
      thrower({ errorFilter: 'none' }).run('boom');
      const { command } = gated();
      command.run(1);
      command.cancel();
    });
    expect([log, reported.length]).to.eql([['success', 'error', 'idle'], 3]);
  });

  for (const [policy, expected] of [
    ['always', ['silent', 'yes', 'no']],
    ['never', []],
    ['opt-out', ['silent', 'yes']],
    ['opt-in', ['yes']],
  ] as const) {
    it(`obey the policy ${policy}`, () => {
      hooks.policy = policy;
      hooks.beforeRun(({ name }) => void log.push(name));
      for (const [name, wish] of Object.entries({ silent: undefined, yes: true, no: false })) {
        echo({ name, hooks: wish }).run(1);
      }
      expect(log).to.eql(expected);
    });
  }

  it('can be declined one by one, and removed by name', () => {
    hooks.beforeRun(note('beforeRun'));
    hooks.beforeSuccess(note('beforeSuccess'));
    hooks.afterRun(note('afterRun'), { name: 'analytics' });
    hooks.remove('analytics');
    echo({ hooks: { beforeRun: false } }).run(1);
    expect(log).to.eql(['beforeSuccess']);
  });

  it('of a scope come first for its commands, and end with it', async () => {
    const scope = new Scope();
    hooks.beforeRun(note('global'));
    scope.run(() => hooks.beforeRun(note('scoped'), { name: 'scoped' }));
    echo({ scope: scope.child() }).run(1);
    echo().run(1);
    await scope.dispose();
    expect([log, hooks.remove('scoped')]).to.eql([['scoped', 'global'], false]);
  });

  it('refuse an unknown policy', async () => {
    expect((await errorOf(() => (hooks.policy = 'call' as any))).code).to.equal('invalid-argument');
  });
});
