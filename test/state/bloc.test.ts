import { expect } from '@open-wc/testing';
import { BehaviorSubject, Subject, of } from 'rxjs';
import { Scope } from 'scopeway/di';
import {
  Bloc,
  Cubit,
  ValueNotifier,
  concurrent,
  debounce,
  droppable,
  observeBlocs,
  restartable,
  sequential,
} from 'scopeway/state';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';
import { withTimers } from './timers.js';

/** A bloc whose one handler is given, and which records its states. */
function blocWith(handler, transformer?) {
  const bloc = new Bloc<any, any>('initial');
  const states: any[] = [];
  bloc.on(Object, handler, { transformer });
  bloc.subscribe((state) => states.push(state));
  return { bloc, states };
}

/** A bloc whose handlers each wait until the test lets them emit their name. */
function gatedBloc(transformer) {
  const started: string[] = [];
  const runs = {};
  const { bloc, states } = blocWith(async ({ name }, emit) => {
    started.push(name);
    runs[name] = { emit, ...deferred() };
    await runs[name].promise;
    emit(name);
  }, transformer);
  const add = (...names) => names.forEach((name) => bloc.add({ name }));
  const finish = (name) => (runs[name].resolve(), flush());
  return { bloc, states, started, runs: runs as any, add, finish };
}

describe('Cubit', () => {
  it('is closed, and its signal aborted, by the scope that made it', async () => {
    class Counter extends Cubit<number> {}
    const scope = new Scope({ bindings: [Counter] });
    const counter = scope.get(Counter);
    const { signal } = counter;
    expect([counter.isClosed, signal.aborted]).to.eql([false, false]);
    await scope.dispose();
    expect([counter.isClosed, signal.aborted]).to.eql([true, true]);
  });

  it('is closed once, after a disposal method of its own, however that ends', async () => {
    const cause = new Error('stuck');
    const methods = {
      returns: () => undefined,
      closes: (cubit) => cubit.close(),
      throws: () => {
        throw cause;
      },
      waits: async (cubit) => cubit.emit(await Promise.resolve('saved')),
      rejects: () => Promise.reject(cause),
    };
    for (const key of ['onDispose', 'dispose']) {
      const outcomes = {};
      for (const [how, method] of Object.entries(methods)) {
        const closedIn: string[] = [];
        class Draft extends Cubit<string> {
          [key] = () => method(this);
          close() {
            closedIn.push(this.state);
            super.close();
          }
        }
        const scope = new Scope();
        scope.own(new Draft('open'));
        const errors = await scope.dispose().catch((error) => error.errors);
        outcomes[how] = [...closedIn, ...(errors ?? [])];
      }
      expect(outcomes).to.eql({
        returns: ['open'],
        closes: ['open'],
        throws: ['open', cause],
        waits: ['saved'],
        rejects: ['open', cause],
      });
    }
  });

  it('ignores an emit after close, and gives an aborted signal', () => {
    const cubit = new Cubit(0);
    expect(cubit.close()).to.equal(undefined);
    cubit.emit(1);
    expect([cubit.state, cubit.signal.aborted]).to.eql([0, true]);
  });

  it('delivers the last state when a listener emits it and then closes', () => {
    const cubit = new Cubit(0);
    const seen: number[] = [];
    cubit.subscribe(() => (cubit.emit(2), cubit.close()));
    cubit.subscribe((state) => seen.push(state));
    cubit.emit(1);
    expect(seen).to.eql([1, 2]);
  });
});

describe('Bloc', () => {
  class Typed {}
  class Pasted extends Typed {}

  it('picks handlers by class, by type field and by string', () => {
    const bloc = new Bloc<any, string[]>([]);
    const note = (name) => (_, emit) => emit([...bloc.state, name]);
    bloc.on(Typed, note('typed'));
    bloc.on(Pasted, note('pasted'));
    bloc.on(['clear', 'reset'], note('clear'));
    [new Typed(), new Pasted(), { type: 'clear' }, 'reset'].forEach((event) => bloc.add(event));
    expect(bloc.state).to.eql(['typed', 'typed', 'pasted', 'clear', 'clear']);
  });

  it('names the bloc and the event that has no handler', async () => {
    class SearchBloc extends Bloc<any, number> {}
    for (const [event, label] of [
      [new Typed(), 'Typed'],
      [{ type: 'go' }, "'go'"],
      [undefined, 'undefined'],
    ]) {
      const error = await errorOf(() => new SearchBloc(0).add(event));
      expect(error.code).to.equal('missing-handler');
      expect(error.message).to.contain(`SearchBloc has no handler for ${label as string}.`);
    }
  });

  it('refuses a second handler, an undefined class and an uncalled transformer', async () => {
    const bloc = new Bloc<any, number>(0);
    const codeOf = async (type, options?) => (await errorOf(() => bloc.on(type, () => {}, options))).code;
    bloc.on(Typed, () => {});
    expect(await codeOf(Typed)).to.equal('duplicate-handler');
    expect(await codeOf(undefined)).to.equal('invalid-argument');
    for (const transformer of [restartable, debounce]) {
      expect(await codeOf('a', { transformer })).to.equal('invalid-argument');
    }
  });

  it('handles an event added by a handler after that handler', () => {
    const { bloc, states } = blocWith(({ n }, emit) => {
      if (n === 1) bloc.add({ n: 2 });
      emit(n);
    });
    bloc.add({ n: 1 });
    expect(states).to.eql([1, 2]);
  });

  it('reports failing handlers and lives on', async () => {
    const { bloc, states } = blocWith(({ run }, emit) => run(emit), sequential());
    const reported = await reportedDuring(() => {
      bloc.add({ run: () => JSON.parse('{') });
      bloc.add({ run: () => Promise.reject('later') });
      bloc.add({ run: (emit) => emit('alive') });
    });
    expect(reported[0]).to.be.instanceOf(SyntaxError);
    expect([reported.slice(1), states]).to.eql([['later'], ['alive']]);
  });

  it('says so when a handler emits after it has finished', async () => {
    const { bloc, states } = blocWith((_, emit) => void Promise.resolve().then(() => emit('late')));
    const reported = await reportedDuring(() => bloc.add({}));
    expect([reported.map(({ code }) => code), states]).to.eql([['handler-finished'], []]);
  });

  it('cancels running handlers and drops waiting and later events on close', async () => {
    const { bloc, add, runs, started, states, finish } = gatedBloc(sequential());
    add('a', 'b');
    const { signal } = runs.a.emit;
    bloc.close();
    add('c');
    await finish('a');
    expect([signal.aborted, runs.a.emit.isDone, started, states]).to.eql([true, true, ['a'], []]);
  });

  it('does not report the abort of a cancelled handler, but reports its other errors', async () => {
    const { add, runs } = gatedBloc(restartable());
    const reported = await reportedDuring(() => {
      add('a', 'b', 'c');
      runs.a.reject(runs.a.emit.signal.reason);
      runs.b.reject('bug');
    });
    expect(reported).to.eql(['bug']);
  });
});

describe('transformers', () => {
  for (const transformer of [undefined, concurrent()]) {
    it(`runs handlers side by side ${transformer ? 'with concurrent' : 'by default'}`, async () => {
      const { add, finish, states } = gatedBloc(transformer);
      add('a', 'b');
      await finish('b');
      await finish('a');
      expect(states).to.eql(['b', 'a']);
    });
  }

  it('sequential starts each handler when the last has ended', async () => {
    const { add, finish, started } = gatedBloc(sequential());
    add('a', 'b', 'c');
    expect(started).to.eql(['a']);
    await finish('a');
    expect(started).to.eql(['a', 'b']);
  });

  it('sequential works off a long queue of synchronous handlers', async () => {
    const { bloc } = blocWith(({ n }, emit) => (n ? emit(n) : Promise.resolve()), sequential());
    for (let n = 0; n <= 20_000; n++) bloc.add({ n });
    await flush();
    expect(bloc.state).to.equal(20_000);
  });

  it('droppable ignores events only while a handler runs', async () => {
    const { add, finish, started } = gatedBloc(droppable());
    add('a', 'b');
    await finish('a');
    add('c');
    expect(started).to.eql(['a', 'c']);
  });

  it('restartable aborts the old handler and ignores what it emits', async () => {
    const { add, finish, runs, states } = gatedBloc(restartable());
    add('a', 'b');
    expect([runs.a.emit.signal.aborted, runs.b.emit.signal.aborted]).to.eql([true, false]);
    await finish('b');
    await finish('a');
    expect(states).to.eql(['b']);
  });

  it('debounce passes on the last event of a burst, and restarts the handler', () =>
    withTimers(async (timers) => {
      const { bloc, add, runs, started } = gatedBloc(debounce(300));
      add('a', 'b');
      expect([timers.delays, started]).to.eql([[300], []]);
      await timers.fire();
      add('c');
      await timers.fire();
      expect([started, runs.b.emit.signal.aborted]).to.eql([['b', 'c'], true]);
      add('d');
      bloc.close();
      expect(timers.delays).to.eql([]);
    }));
});

describe('emit.forEach', () => {
  const following = (options?) =>
    blocWith(async ({ source }, emit) => {
      await emit.forEach(source, (value) => value, options);
      emit('end');
    }, restartable());

  it('follows an async iterable, an observable and a promise to their end', async () => {
    const { bloc, states } = following();
    async function* letters() {
      yield* ['a', 'b'];
    }
    for (const source of [letters(), of(1, 2), Promise.resolve('p')]) {
      bloc.add({ source });
      await flush();
    }
    expect(states).to.eql(['a', 'b', 'end', 1, 2, 'end', 'p', 'end']);
  });

  it('follows a watchable from its current value', () => {
    const { bloc, states } = following();
    const source = new ValueNotifier(1);
    bloc.add({ source });
    source.value = 2;
    expect(states).to.eql([1, 2]);
  });

  it('releases the stream when the handler is replaced or the bloc closes', async () => {
    const { bloc, states } = following();
    const subject = new BehaviorSubject(1);
    let isReturned = false;
    const iterator = { next: () => deferred().promise, return: () => (isReturned = true) };
    bloc.add({ source: subject });
    bloc.add({ source: { [Symbol.asyncIterator]: () => iterator } });
    expect([subject.observed, isReturned]).to.eql([false, false]);
    bloc.close();
    await flush();
    expect([isReturned, states]).to.eql([true, [1]]);
  });

  it('fails the handler with an error of the stream, unless onError maps it', async () => {
    const source = new Subject();
    const [plain, mapped] = [following(), following({ onError: (error) => `sorry: ${error}` })];
    const reported = await reportedDuring(() => {
      plain.bloc.add({ source });
      mapped.bloc.add({ source });
      source.error('down');
    });
    expect([reported, plain.states, mapped.states]).to.eql([['down'], [], ['sorry: down', 'end']]);
  });

  it('releases the stream when the mapping throws', async () => {
    const source = new Subject<string>();
    const { bloc } = blocWith((_, emit) => emit.forEach(source, JSON.parse));
    const reported = await reportedDuring(() => (bloc.add({}), source.next('{')));
    expect([reported.length, source.observed]).to.eql([1, false]);
  });

  it('goes on, and ends with the bloc, even if it is not awaited', async () => {
    const source = new Subject();
    const { bloc, states } = blocWith((_, emit) => void emit.forEach(source, (value) => value));
    bloc.add({});
    await flush();
    source.next(1);
    bloc.close();
    expect([states, source.observed]).to.eql([[1], false]);
  });
});

describe('bloc observers', () => {
  const METHODS = [
    'onCreate',
    'onEvent',
    'onTransition',
    'onChange',
    'onError',
    'onClose',
    'onEmitAfterClose',
  ];

  it('hear the whole life of a bloc, in order', async () => {
    const log: any[] = [];
    const stop = observeBlocs(
      Object.fromEntries(METHODS.map((name) => [name, (_, detail) => void log.push([name, detail])])),
    );
    const bloc = new Bloc<string, number>(0);
    bloc.on('go', (_, emit) => {
      emit(0);
      emit(1);
      throw 'boom';
    });
    expect(await reportedDuring(() => bloc.add('go'))).to.eql(['boom']);
    bloc.close();
    bloc.close();
    bloc.emit(2);
    stop();
    bloc.emit(3);
    expect(log).to.eql([
      ['onCreate', undefined],
      ['onEvent', 'go'],
      ['onTransition', { previous: 0, event: 'go', next: 1 }],
      ['onChange', { previous: 0, next: 1 }],
      ['onError', 'boom'],
      ['onClose', undefined],
      ['onEmitAfterClose', 2],
    ]);
  });

  it('can handle an error, stop nothing by throwing, and end with their scope', async () => {
    const scope = new Scope();
    scope.run(() =>
      observeBlocs({ onError: () => true, onChange: (): unknown => Promise.reject('observer') }),
    );
    const cubit = new Cubit(0);
    expect(await reportedDuring(() => (cubit.addError('handled'), cubit.emit(1)))).to.eql(['observer']);
    await scope.dispose();
    expect(await reportedDuring(() => (cubit.addError('loose'), cubit.emit(2)))).to.eql(['loose']);
    expect(cubit.state).to.equal(2);
  });
});
