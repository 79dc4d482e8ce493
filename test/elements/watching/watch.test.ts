import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { BehaviorSubject, Subject, of } from 'rxjs';
import {
  Bind,
  ChangeNotifier,
  Cubit,
  Scope,
  WatchController,
  Watching,
  WatchingElement,
  locator,
} from 'scopeway';
import { deferred, errorOf, flush, reportedDuring } from '../../support/async.js';
import { Counted, create, mount, provide, rerender, unmountAll } from './support.js';

class Count extends Cubit<number> {}
const counting = (start, options?) => Bind.lazySingleton(Count, () => new Count(start), options);
afterEach(unmountAll);

describe('watch', () => {
  it('renders once for a burst of changes, on one subscription', async () => {
    const source = new Counted(0);
    const element = await mount((self) => self.watch(source));
    for (const value of [1, 2, 3]) source.value = value;
    await flush();
    expect([element.shown, element.renders, source.total]).to.eql([3, 2, 1]);
  });

  it('gives undefined for an optional token while nothing binds it', async () => {
    const { host, scope } = provide();
    const element = await mount((self) => self.watch(Count, { optional: true }), host);
    const shown = [element.shown];
    const steps = [
      () => scope.register(counting(1)),
      () => scope.get(Count).emit(2),
      () => scope.unregister(Count),
    ];
    for (const step of steps) {
      step();
      await flush();
      shown.push(element.shown);
    }
    expect(shown).to.eql([undefined, 1, 2, undefined]);
  });

  it('renders only when one of its selections changes', async () => {
    const source = new Cubit({ a: 0, b: 0, c: 0 });
    const equals = (x, y) => x[0] === y[0];
    const element = await mount((self) => [
      self.watch(source, ({ a }) => a),
      self.watch(source, ({ b }) => [b], { equals }),
    ]);
    const renders: number[] = [];
    for (const key of ['c', 'a', 'b']) {
      source.emit({ ...source.state, [key]: 1 });
      await flush();
      renders.push(element.renders);
    }
    expect([renders, element.shown]).to.eql([
      [1, 2, 3],
      [1, [1]],
    ]);
  });

  it('renders on each notification of a ChangeNotifier, unless it selects', async () => {
    const model = Object.assign(new ChangeNotifier(), { title: 'a' });
    const whole = await mount((self) => self.watch(model));
    const part = await mount((self) => self.watch(model, ({ title }) => title));
    model.notifyListeners();
    await flush();
    expect([whole.renders, part.renders]).to.eql([2, 1]);
  });

  it('may be conditional, and drops a source that a render no longer reads', async () => {
    const [isOn, a, b] = [new Counted(true), new Counted('a'), new Counted('b')];
    const element = await mount((self) =>
      isOn.value ? [self.watch(a), self.watch(isOn)] : [self.watch(isOn), self.watch(b)],
    );
    isOn.value = false;
    await flush();
    expect([element.shown, a.active, b.active, isOn.total]).to.eql([[false, 'b'], 0, 1, 1]);
  });

  it('renders again when the render itself changes what it has already read', async () => {
    const source = new Cubit('idle');
    const element = await mount((self) => [self.watch(source), source.emit('loading')][0]);
    expect([element.shown, element.renders]).to.eql(['loading', 2]);
  });

  it('works in willUpdate', async () => {
    const source = new Counted(0);
    class Base extends WatchingElement {
      double;
      willUpdate() {
        this.double = this.watch(source) * 2;
      }
    }
    const element = await mount((self) => self.double, undefined, Base);
    for (const value of [1, 2]) await ((source.value = value), flush());
    expect([element.shown, source.active]).to.eql([4, 1]);
  });

  it('holds no subscription while disconnected, and catches up on return', async () => {
    const source = new Counted(0);
    const element = await mount((self) => self.watch(source));
    element.remove();
    await rerender(element);
    source.value = 1;
    expect(source.active).to.equal(0);
    document.body.append(element);
    await flush();
    expect([element.shown, source.active]).to.eql([1, 1]);
  });

  it('leaves a selector that throws to the render, which may not need it any more', async () => {
    const source = new Cubit<any>({ item: { title: 'a' } });
    const element = await mount((self) => source.state.item && self.watch(source, ({ item }) => item.title));
    expect([await reportedDuring(() => source.emit({})), element.shown]).to.eql([[], undefined]);
  });

  it('works through the mixin and through the controller', async () => {
    const { host, scope } = provide(counting(1));
    class Plain extends LitElement {
      watcher = new WatchController(this);
    }
    const mixed = await mount((self) => self.watch(Count), host, Watching(LitElement));
    const plain = await mount((self) => self.watcher.watch(Count), host, Plain);
    scope.get(Count).emit(2);
    await flush();
    expect([mixed.shown, plain.shown]).to.eql([2, 2]);
  });

  it('says what cannot be watched', async () => {
    class Api {}
    const element = await mount(() => {}, provide(Api).host);
    expect((await errorOf(() => element.watch(Api))).message).to.contain('Api is no watchable');
    expect((await errorOf(() => element.watch(Count))).code).to.equal('missing-binding');
    expect((await errorOf(() => element.watch(undefined))).code).to.equal('invalid-token');
    expect((await errorOf(() => element.listen(Count))).code).to.equal('invalid-argument');
  });
});

describe('the scope of a watching element', () => {
  it('gives named instances', async () => {
    const { host } = provide(counting(1), counting(2, { name: 'b' }));
    const view = (self) => [
      self.watch(Count),
      self.watch(Count, { name: 'b' }),
      self.watch(Count, (n) => -n, { name: 'b' }),
    ];
    expect((await mount(view, host)).shown).to.eql([1, 2, -2]);
  });

  it('follows a move, and lets go of the old instance', async () => {
    const [first, second] = [provide(counting(1)), provide(counting(2))];
    const element = await mount((self) => self.watch(Count), first.host);
    second.host.append(element);
    await flush();
    first.scope.get(Count).emit(9);
    await flush();
    expect([element.shown, element.renders]).to.eql([2, 2]);
  });

  it('follows a new scope of its provider, and a binding that is shadowed and uncovered', async () => {
    const { host, scope, provider } = provide(counting(1));
    const element = await mount((self) => self.watch(Count), host);
    const child = scope.child();
    provider.setValue(child);
    await flush();
    child.register(counting(2));
    await flush();
    expect(element.shown).to.equal(2);
    await child.unregister(Count);
    await flush();
    expect(element.shown).to.equal(1);
  });

  it('is the top of the default locator when nothing provides one', async () => {
    await locator.pushScope({ bindings: [counting(1)] });
    const element = await mount((self) => self.watch(Count));
    await locator.pushScope({ bindings: [counting(2)] });
    await flush();
    expect(element.shown).to.equal(2);
    await locator.popScope();
    await flush();
    expect(element.shown).to.equal(1);
    element.remove();
    await locator.popScope();
  });

  it('is the one that constructed it until it is connected', () => {
    const scope = new Scope({ bindings: [counting(1)] });
    expect(scope.run(() => create(() => {})).get(Count)).to.equal(scope.get(Count));
  });

  it('makes one product of a factory for each element', async () => {
    const { host } = provide(Bind.factory(Count, () => new Count(0)));
    const [a, b] = [
      await mount((self) => self.watch(Count), host),
      await mount((self) => self.watch(Count), host),
    ];
    a.get(Count).emit(1);
    await flush();
    expect([a.shown, b.shown]).to.eql([1, 0]);
  });

  it('still serves a last render after it has closed', async () => {
    const { host, scope } = provide(counting(1));
    const element = await mount((self) => self.watch(Count), host);
    element.remove();
    await scope.dispose();
    element.requestUpdate();
    await element.updateComplete;
    expect([element.shown, element.renders]).to.eql([1, 2]);
  });
});

describe('watching streams', () => {
  it('shows a promise as waiting, then data or error', async () => {
    const [good, bad] = [deferred<number>(), deferred()];
    const element = await mount((self) => [self.watch(good.promise), self.watch(bad.promise)]);
    expect(element.shown).to.eql([{ status: 'waiting' }, { status: 'waiting' }]);
    good.resolve(1);
    bad.reject('down');
    await flush();
    expect(element.shown).to.eql([
      { status: 'data', data: 1 },
      { status: 'error', data: undefined, error: 'down' },
    ]);
  });

  it('ignores a promise that a later one has replaced', async () => {
    const promises = [deferred<string>(), deferred<string>()];
    const index = new Cubit(0);
    const element = await mount((self) => self.watch(promises[self.watch(index)]!.promise).data);
    index.emit(1);
    promises[1]!.resolve('new');
    await flush();
    promises[0]!.resolve('old');
    await flush();
    expect(element.shown).to.equal('new');
  });

  it('shows an observable, keeps its last data after an error, and unsubscribes when removed', async () => {
    const [subject, other] = [new BehaviorSubject(1), new Subject()];
    const element = await mount((self) => (self.watch(other), self.watch(subject)));
    expect([element.shown, element.renders]).to.eql([{ status: 'data', data: 1 }, 1]);
    subject.error('down');
    await flush();
    element.remove();
    expect([element.shown, other.observed]).to.eql([{ status: 'error', data: 1, error: 'down' }, false]);
  });

  it('does not start a finished observable again after a move', async () => {
    const [source, seen] = [of(1, 2), [] as number[]];
    const element = await mount((self) => self.listen(source, ({ data }) => seen.push(data)));
    provide().host.append(element);
    await flush();
    expect(seen).to.eql([1, 2]);
  });

  it('keeps an async iterator through a move, and returns it when removed', async () => {
    let step = deferred<any>();
    let returned = 0;
    const iterator = { next: () => (step = deferred()).promise, return: () => returned++ };
    const source = { [Symbol.asyncIterator]: () => iterator };
    const element = await mount((self) => self.watch(source).data);
    provide().host.append(element);
    step.resolve({ value: 'a' });
    await flush();
    expect([element.shown, returned]).to.eql(['a', 0]);
    element.remove();
    await flush();
    expect(returned).to.equal(1);
  });
});

describe('listen', () => {
  let seen: any[];
  const note = (value) => seen.push(value);
  beforeEach(() => (seen = []));

  it('in render calls the latest of each handler once, and does not render', async () => {
    const source = new Counted(0);
    const element = await mount((self) => {
      const { renders } = self;
      for (const name of ['a', 'b']) self.listen(source, (value) => note(`${name}${renders}:${value}`));
    });
    await rerender(element);
    source.value = 1;
    await flush();
    expect([seen, element.renders]).to.eql([['a2:1', 'b2:1'], 2]);
  });

  it('ends when a render no longer calls it', async () => {
    const source = new Counted(0);
    await rerender(await mount((self) => self.renders === 1 && self.listen(source, note)));
    expect([source.total, source.active]).to.eql([1, 0]);
  });

  it('stays cancelled once its handler has cancelled it', async () => {
    const [source, subject] = [new Counted(0), new BehaviorSubject('first')];
    const element = await mount((self) => {
      self.listen(source, (value, cancel) => (note(value), cancel()));
      self.listen(subject, ({ data }, cancel) => (note(data), cancel()));
    });
    source.value = 1;
    await rerender(element);
    source.value = 2;
    expect([seen, source.active, subject.observed]).to.eql([['first', 1], 0, false]);
  });

  it('selects, and can start with the current value', async () => {
    const source = new Cubit(1);
    await rerender(await mount((self) => self.listen(source, (n) => n > 5, note, { immediate: true })));
    [2, 6, 7].forEach((n) => source.emit(n));
    expect(seen).to.eql([false, true]);
  });

  for (const place of ['constructor', 'connectedCallback', 'firstUpdated']) {
    it(`from ${place} hears each change once, follows a move, and pauses while disconnected`, async () => {
      class Base extends WatchingElement {
        constructor() {
          super();
          if (place === 'constructor') this.listen(Count, note);
        }
        connectedCallback() {
          super.connectedCallback();
          if (place === 'connectedCallback') this.listen(Count, note);
        }
        firstUpdated() {
          if (place === 'firstUpdated') this.listen(Count, note);
        }
      }
      const [first, second] = [provide(counting(0)), provide(counting(0))];
      const element = await mount(() => {}, first.host, Base);
      await rerender(element);
      first.scope.get(Count).emit(1);
      second.host.append(element);
      first.scope.get(Count).emit(2);
      second.scope.get(Count).emit(3);
      element.remove();
      second.scope.get(Count).emit(4);
      expect(seen).to.eql([1, 3]);
    });
  }

  it('reports a failing handler and goes on', async () => {
    const source = new Cubit(0);
    await mount((self) => self.listen(source, (value) => Promise.reject(value)));
    expect(await reportedDuring(() => [1, 2].forEach((n) => source.emit(n)))).to.eql([1, 2]);
  });
});
