import { expect } from '@open-wc/testing';
import { Bloc, ValueNotifier, concurrent, droppable, sequential } from 'scopeway/state';
import { collect } from 'scopeway/testing';
import { deferred, errorOf, flush, reportedDuring } from '../support/async.js';

function follow(source, toState = (value) => value) {
  const bloc = new Bloc<string, unknown>('start');
  const { values } = collect(bloc);
  bloc.on('go', async (_, emit) => {
    await emit.forEach(source, toState, { onError: (error) => `sorry: ${error}` });
    emit('end');
  });
  bloc.add('go');
  return { bloc, values };
}

const iterable = (next) => ({ [Symbol.asyncIterator]: () => ({ next }) });

describe('emit.forEach with onError', () => {
  it('goes on with an iterator that has more after its failures', async () => {
    const steps = [1, 'a', 'b', 2];
    const { values } = follow(
      iterable(async () => {
        const value = steps.shift();
        if (typeof value === 'string') throw value;
        return { value, done: !value };
      }),
    );
    await flush();
    expect(values).to.eql([1, 'sorry: a', 'sorry: b', 2, 'end']);
  });

  it('ends with a generator, a promise, or an iterator that only fails', async () => {
    async function* generate() {
      yield await Promise.reject('down');
    }
    const sources = [generate(), Promise.reject('down'), iterable(() => Promise.reject('down'))];
    const runs = sources.map((source) => follow(source));
    const endless = follow(iterable(() => Promise.reject(new Error('down'))));
    await flush();
    for (const { values } of runs) expect(values).to.eql(['sorry: down', 'end']);
    expect(endless.values).to.eql(['sorry: Error: down', 'end']);
  });

  it('goes on with an observable whose subscription stays open, and releases it on close', async () => {
    let observer;
    const subscription = { closed: false, unsubscribe: () => (subscription.closed = true) };
    const { bloc, values } = follow({ subscribe: (given) => ((observer = given), subscription) });
    observer.error('down');
    await flush();
    observer.next(1);
    bloc.close();
    expect([values, subscription.closed]).to.eql([['sorry: down', 1], true]);
  });

  it('goes on after the mapping has thrown', () => {
    const source = new ValueNotifier('{');
    const { values } = follow(source, JSON.parse);
    source.value = '2';
    expect([String(values[0]).slice(0, 6), values[1]]).to.eql(['sorry:', 2]);
  });
});

describe('emit.onEach', () => {
  it('calls a function for each value, emits nothing itself, and ends with the bloc', async () => {
    const [bloc, source] = [new Bloc<string, number>(0), new ValueNotifier(1)];
    const seen: unknown[] = [];
    bloc.on('go', (_, emit) => emit.onEach(source, (value) => seen.push(value)).then(() => seen.push('end')));
    bloc.add('go');
    source.value = 2;
    bloc.close();
    source.value = 3;
    await flush();
    expect([seen, bloc.state]).to.eql([[1, 2, 'end'], 0]);
  });

  it('gives an error to onError, or else fails the handler, as does an onError that throws', async () => {
    const bloc = new Bloc<string, number>(0);
    const seen: unknown[] = [];
    const handlers = { taken: (error) => seen.push(error), loose: undefined, again: () => JSON.parse('{') };
    const reported = await reportedDuring(() => {
      for (const [type, onError] of Object.entries(handlers)) {
        bloc.on(type, (_, emit) => emit.onEach(Promise.reject(type), String, { onError }));
        bloc.add(type);
      }
    });
    expect([seen, reported.map((error) => error.name ?? error)]).to.eql([
      ['taken'],
      ['loose', 'SyntaxError'],
    ]);
  });
});

describe('a default transformer', () => {
  afterEach(() => (Bloc.defaultTransformer = concurrent()));

  /** How many of two events have started at first, and after the handlers are let go. */
  async function starts(ofBloc?, ofHandler?) {
    const [bloc, gate] = [new Bloc<string, number>(0, { transformer: ofBloc }), deferred()];
    let count = 0;
    bloc.on('go', () => (count++, gate.promise), { transformer: ofHandler });
    bloc.add('go');
    bloc.add('go');
    const atFirst = count;
    gate.resolve();
    await flush();
    return [atFirst, count];
  }

  it("is the handler's, else the bloc's, else that of all blocs", async () => {
    expect(await starts()).to.eql([2, 2]);
    Bloc.defaultTransformer = sequential();
    expect(await starts()).to.eql([1, 2]);
    expect(await starts(droppable())).to.eql([1, 1]);
    expect(await starts(droppable(), concurrent())).to.eql([2, 2]);
  });

  it('is refused if it is none', async () => {
    for (const bad of [sequential, 'sequential'])
      expect((await errorOf(starts(bad))).code).to.equal('invalid-argument');
  });
});
