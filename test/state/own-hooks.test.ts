import { expect } from '@open-wc/testing';
import { Bloc, Cubit, observeBlocs, restartable } from 'scopeway/state';
import { deferred, flush, reportedDuring } from '../support/async.js';
import { itInDevelopment } from '../support/build.js';

let log: unknown[];
let warnings: string[];
const { warn } = console;

beforeEach(() => {
  [log, warnings] = [[], []];
  console.warn = (message) => warnings.push(message);
});
afterEach(() => (console.warn = warn));

describe("a bloc's own hooks", () => {
  class Logged extends Bloc<string, number> {
    onEvent(event) {
      log.push(['onEvent', event]);
    }
    onTransition(transition) {
      log.push(['onTransition', transition]);
    }
    onChange(change) {
      log.push(['onChange', change, this.state]);
    }
    onError(error) {
      log.push(['onError', error]);
      return error === 'handled';
    }
    onDone(event, error) {
      log.push(['onDone', event, error]);
    }
  }

  it('hear each step, in order', async () => {
    const bloc = new Logged(0);
    bloc.on('go', (_, emit) => {
      emit(0);
      emit(1);
      throw 'boom';
    });
    expect(await reportedDuring(() => bloc.add('go'))).to.eql(['boom']);
    expect(log).to.eql([
      ['onEvent', 'go'],
      ['onTransition', { previous: 0, event: 'go', next: 1 }],
      ['onChange', { previous: 0, next: 1 }, 0],
      ['onError', 'boom'],
      ['onDone', 'go', 'boom'],
    ]);
  });

  it('hear onDone once for each run, finished or cancelled', async () => {
    const [bloc, gate] = [new Logged(0), deferred()];
    bloc.on(['a', 'b'], () => gate.promise, { transformer: restartable() });
    bloc.add('a');
    bloc.add('b');
    gate.resolve();
    await flush();
    bloc.close();
    expect(log.map(String)).to.eql(['onEvent,a', 'onEvent,b', 'onDone,a,', 'onDone,b,']);
  });

  it('handle an error by returning true, and observers still hear it afterwards', async () => {
    const stop = observeBlocs({ onError: () => void log.push('observer') });
    const reported = await reportedDuring(() => new Logged(0).addError('handled'));
    stop();
    expect([reported, log]).to.eql([[], [['onError', 'handled'], 'observer']]);
  });

  it('can be inherited and extended', () => {
    class Louder extends Logged {
      override onChange(change) {
        super.onChange(change);
        log.push('louder');
      }
    }
    const bloc = new Louder(0);
    bloc.emit(1);
    bloc.emit(2);
    expect(log.filter((entry) => entry === 'louder')).to.have.length(2);
    expect(log).to.have.length(4);
  });

  it('stop nothing by throwing, and onError may emit', async () => {
    class Clumsy extends Cubit<string> {
      onChange() {
        throw 'onChange';
      }
      onError(error) {
        this.emit(`failed: ${error}`);
        throw 'onError';
      }
    }
    const cubit = new Clumsy('');
    expect(await reportedDuring(() => cubit.addError('boom'))).to.eql(['onChange', 'onError', 'boom']);
    expect(cubit.state).to.equal('failed: boom');
  });

  it('may be fields, be async and add events, with hooks: true', async () => {
    class Declared extends Bloc<string, string> {
      onChange = async ({ next }) => log.push(next);
      onDone(event) {
        if (event === 'a') this.add('b');
      }
    }
    const bloc = new Declared('', { hooks: true });
    bloc.on(['a', 'b'], (event, emit) => emit(event));
    bloc.add('a');
    expect([log, warnings]).to.eql([['a', 'b'], []]);
  });

  it('are not called with hooks: false', () => {
    const bloc = new Logged(0, { hooks: false });
    bloc.on('go', (_, emit) => emit(1));
    bloc.add('go');
    expect([bloc.state, log]).to.eql([1, []]);
  });
});

describe("members that only share a hook's name", () => {
  it('are left alone if they are fields, accessors, or take more parameters', async () => {
    class Mixed extends Bloc<string, number> {
      onChange = () => log.push('field');
      onTransition = 'fade';
      get onEvent() {
        return log.push('getter');
      }
      onError(_event, _emit) {
        log.push('method');
      }
    }
    const bloc = new Mixed(0);
    bloc.on('go', (_, emit) => (emit(1), Promise.reject('boom')));
    expect([await reportedDuring(() => bloc.add('go')), bloc.state, log]).to.eql([['boom'], 1, []]);
  });

  class Field extends Cubit<string> {
    onChange(text) {
      log.push(text);
      this.emit(text);
    }
  }

  it('get only the calls of an app that calls them', () => {
    const field = new Field('');
    field.onChange('a');
    field.emit('b');
    expect([field.state, log, warnings]).to.eql(['b', ['a'], []]);
  });

  itInDevelopment('cannot spoil the state when something else emits first', () => {
    const field = new Field('');
    const states: string[] = [];
    field.subscribe((state) => states.push(state));
    field.emit('a');
    field.emit('b');
    field.onChange('c');
    expect([states, log.length, warnings.length]).to.eql([['a', 'b', 'c'], 2, 1]);
  });

  it('cannot loop by adding events', () => {
    class Socket extends Bloc<string, number> {
      onEvent(message) {
        this.add(message);
      }
      onDone() {
        this.add('closed');
      }
    }
    const bloc = new Socket(0);
    bloc.on(['open', 'closed'], (event) => log.push(event));
    bloc.add('open');
    bloc.onDone();
    expect(log).to.eql(['open', 'closed']);
  });

  itInDevelopment('cannot loop by emitting after an await', async () => {
    class Search extends Cubit<string> {
      async onChange(text) {
        this.emit(await text);
      }
    }
    const search = new Search('');
    search.emit('a');
    await flush();
    expect([search.state, warnings.length]).to.eql(['a', 1]);
  });

  it('can be bound as handlers, or replaced', async () => {
    class Bound extends Bloc<string, string> {
      constructor() {
        super('');
        this.on(['done', 'other'], this.onDone.bind(this));
        this.onChange = () => log.push('replaced');
      }
      onDone(event, emit) {
        emit(event);
      }
      onChange() {
        return log.push('original');
      }
    }
    const bloc = new Bound();
    expect(await reportedDuring(() => bloc.add('other'))).to.eql([]);
    bloc.onChange();
    expect([bloc.state, log]).to.eql(['other', ['replaced']]);
  });
});
