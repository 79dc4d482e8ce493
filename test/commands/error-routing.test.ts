import { expect } from '@open-wc/testing';
import { Command, dedupeErrors, logErrors } from 'scopeway/commands';
import { Bind, Scope, inject, token } from 'scopeway/di';
import { collect } from 'scopeway/testing';
import { errorOf, reportedDuring } from '../support/async.js';
import { HttpError, NetworkError, gated, resetCommands, thrower } from './support.js';

const { errorRegistry: registry, errorMiddleware: middleware } = Command;
let log: any[];
const note = (entry) => () => void log.push(entry);
const raise = (error) => () => {
  throw error;
};
beforeEach(() => (log = []));
afterEach(resetCommands);

describe('error filters', () => {
  beforeEach(() => (Command.globalErrorHandler = note('global')));

  for (const [errorFilter, withListener, without] of [
    ['none', [], []],
    ['local', ['local'], []],
    ['global', ['global'], ['global']],
    ['both', ['local', 'global'], ['global']],
    ['local-else-global', ['local'], ['global']],
    [undefined, ['local'], ['global']],
  ]) {
    it(`route by ${errorFilter ?? 'default'}`, () => {
      const command = thrower({ errorFilter });
      const stop = command.errors.subscribe(note('local'));
      command.run('boom');
      expect(log.splice(0)).to.eql(withListener);
      stop();
      command.run('boom');
      expect(log).to.eql(without);
      expect(command.results.value.status).to.equal(errorFilter === 'none' ? 'idle' : 'error');
    });
  }

  it('throw from a sync run, and report from an async one', async () => {
    expect(await errorOf(() => thrower({ errorFilter: 'throw' }).run('boom'))).to.equal('boom');
    const { command, reject } = gated({ errorFilter: 'throw' });
    expect(await reportedDuring(() => (command.run(1), reject('down')))).to.eql(['down']);
    expect([log, command.canRun.value]).to.eql([[], true]);
  });

  it('count a listener of results as local, but not one of value or isRunning', () => {
    const command = thrower();
    [command, command.isRunning, command.canRun].forEach((each) => collect(each));
    command.run('boom');
    collect(command.results);
    command.run('boom');
    expect(log).to.eql(['global']);
  });

  it('can be functions or objects, and leave the rest to the default', () => {
    const filter = (error) => (error instanceof NetworkError ? 'global' : undefined);
    Command.defaultErrorFilter = 'none';
    for (const errorFilter of [filter, { filter }]) {
      [new NetworkError(), new Error()].forEach((error) => thrower({ errorFilter }).run(error));
    }
    expect(log).to.eql(['global', 'global']);
  });

  it('lose no error when they fail or answer nonsense', async () => {
    const reported = await reportedDuring(() => {
      thrower({ errorFilter: raise('filter') }).run('boom');
      thrower({ errorFilter: () => 'globl' }).run('boom');
    });
    expect([reported[0], reported[1].code, log]).to.eql(['filter', 'invalid-argument', ['global', 'global']]);
  });

  it('never keep the error from a caller of runAsync', async () => {
    for (const errorFilter of ['none', 'throw', 'local', 'global']) {
      expect(await errorOf(thrower({ errorFilter }).runAsync('boom'))).to.equal('boom');
    }
  });
});

describe('an error that nothing takes', () => {
  it('is reported, unless runAsync has given it to its caller', async () => {
    expect(await reportedDuring(() => thrower().run(undefined))).to.eql([undefined]);
    expect(await reportedDuring(() => errorOf(thrower().runAsync('boom')))).to.eql([]);
  });

  it('is reported along with the failures of middleware and handlers', async () => {
    middleware.use(raise('middleware'));
    registry.on(Object, raise('handler'));
    Command.globalErrorHandler = raise('global');
    expect(await reportedDuring(() => thrower().run('boom'))).to.eql([
      'middleware',
      'handler',
      'global',
      'boom',
    ]);
  });
});

describe('the error registry', () => {
  it('routes by class, subclasses included, with a catch-all last', () => {
    class Offline extends NetworkError {}
    registry.on(Object, note('any'), { priority: 'low' });
    registry.on(HttpError, note('http'));
    registry.on(NetworkError, note('network'));
    [new Offline(), new HttpError(401), 'text'].forEach((error) => thrower().run(error));
    expect(log).to.eql(['network', 'any', 'http', 'any', 'any']);
  });

  it('calls all matching handlers, by priority and then in order', () => {
    for (const priority of ['low', undefined, 'critical', 'normal', 70, 'high'] as const) {
      registry.on(Error, note(priority), { priority });
    }
    thrower().run(new Error());
    expect(log).to.eql(['critical', 'high', 70, undefined, 'normal', 'low']);
  });

  it('narrows by predicate, and leaves the rest to the global handler', () => {
    registry.on(HttpError, note('login'), { when: ({ status }) => status === 401 });
    registry.on(HttpError, note('server'), { when: ({ status }) => status >= 500 });
    Command.globalErrorHandler = note('global');
    [401, 503, 404].forEach((status) => thrower().run(new HttpError(status)));
    expect(log).to.eql(['login', 'server', 'global']);
  });

  it('lets a handler run the failed command again', async () => {
    const { command, runs, reject } = gated();
    registry.on(NetworkError, (_, context) => context.command.run(context.param));
    command.run(7);
    await reject(new NetworkError());
    expect(runs.map(({ param }) => param)).to.eql([7, 7]);
  });

  it('removes handlers by name, by type, by handle and all at once', () => {
    Command.globalErrorHandler = note('global');
    registry.on(Object, note('debug'), { name: 'debug' });
    registry.on(NetworkError, note('typed'));
    registry.on(Error, note('kept'));
    registry.on(Error, note('handle'))();
    const answers = [registry.remove('debug'), registry.remove('debug'), registry.removeType(NetworkError)];
    thrower().run(new NetworkError());
    registry.clear();
    thrower().run(new NetworkError());
    expect([answers, log]).to.eql([
      [true, false, true],
      ['kept', 'global'],
    ]);
  });

  it('refuses an undefined class or an unknown priority', async () => {
    expect((await errorOf(() => registry.on(undefined as any, () => {}))).code).to.equal('invalid-argument');
    const error = await errorOf(() => registry.on(Error, () => {}, { priority: 'urgent' as any }));
    expect(error.code).to.equal('invalid-argument');
  });
});

describe('error middleware', () => {
  beforeEach(() => (Command.globalErrorHandler = note('global')));

  it('runs in order before the registry, as functions or objects', () => {
    registry.on(Error, note('registry'));
    middleware.use(note('first'));
    middleware.use({
      entry: 'second',
      process() {
        log.push(this.entry);
      },
    } as any);
    thrower().run(new Error());
    expect(log).to.eql(['first', 'second', 'registry']);
  });

  it('shares data, and can stop a command that fails too often', () => {
    let count = 0;
    middleware.use((context) => {
      context.data.count = ++count;
      if (count > 2) context.stopPropagation();
    });
    middleware.use(({ data }) => log.push(data.count));
    for (let i = 0; i < 4; i++) thrower().run('boom');
    expect(log).to.eql([1, 'global', 2, 'global']);
  });

  it('can be removed by name', () => {
    middleware.use(note('named'), { name: 'named' });
    middleware.remove('named');
    thrower().run('boom');
    expect(log).to.eql(['global']);
  });

  it('logs errors, with the parameter only when verbose', () => {
    for (const verbose of [false, true])
      middleware.use(logErrors({ verbose, log: (...parts) => log.push(parts) }));
    thrower({ name: 'save' }).run('boom');
    expect(log).to.eql([
      ['Command failed:', 'save', 'boom'],
      ['Command failed:', 'save', 'boom', { param: 'boom', data: {} }],
      'global',
    ]);
  });

  it('stops a repeat of the same error of the same command until the window has passed', () => {
    let now = 0;
    performance.now = () => now;
    try {
      Command.globalErrorHandler = () => log.push(now);
      middleware.use(dedupeErrors({ window: 100 }));
      const [command, other] = [thrower(), thrower()];
      for (now of [0, 99, 100]) command.run(new HttpError(500));
      now = 101;
      other.run(new HttpError(500));
      now = 102;
      command.run(new HttpError(401));
    } finally {
      delete (performance as any).now;
    }
    expect(log).to.eql([0, 100, 101, 102]);
  });
});

describe('middleware and handlers of a scope', () => {
  it('serve the commands in and below it, can inject, and end with it', async () => {
    const Label = token<string>('Label');
    const root = new Scope({ bindings: [Bind.value(Label, 'injected')] });
    const shop = root.child();
    Command.globalErrorHandler = note('global');
    shop.run(() => {
      middleware.use(note('shop'), { name: 'shop' });
      registry.on(Object, () => log.push(inject(Label)), { name: 'shop' });
      middleware.use(note('app'), { scope: null });
    });
    for (const scope of [shop.child(), root.child(), null]) thrower({ scope }).run('boom');
    expect(log).to.eql(['app', 'shop', 'injected', 'app', 'global', 'app', 'global']);
    await shop.dispose();
    expect([middleware.remove('shop'), registry.remove('shop')]).to.eql([false, false]);
  });
});
