import { expect } from '@open-wc/testing';
import { Bind, Scope, inspect, inspectBindings } from 'scopeway/di';
import { errorOf, reportedDuring } from '../support/async.js';
import { never, service, throwing, tokens } from './support.js';

const Api = service('Api', []);
const Cart = service('Cart', [], () => [Api]);
const [T, U] = tokens('T', 'U');

async function eventsDuring(action) {
  const events: any[] = [];
  const stop = inspect((event) => events.push(event));
  try {
    await action();
  } finally {
    stop();
  }
  return events;
}

const brief = ({ type, scope, subject, by }) =>
  `${type} ${scope?.name ?? subject.label}${by ? ` by ${by.label}` : ''}`;

describe('inspect', () => {
  it('tells the whole life of a scope, and who injected whom', async () => {
    const root = new Scope({ bindings: [Bind.singleton(Api)] });
    const events = await eventsDuring(() => {
      const page = root.child({ name: 'page', bindings: [Cart] });
      page.run(() => page.get(Cart), 'Page');
      return page.dispose();
    });
    expect(events.map(brief)).to.eql([
      'opened page',
      'injected Api by Cart',
      'made Cart',
      'ready Cart',
      'injected Cart by Page',
      'closing page',
      'disposing Cart',
      'disposed Cart',
      'closed page',
    ]);
    const ids = events.filter((event) => event.subject?.label === 'Cart').map((event) => event.subject.id);
    expect(new Set([...ids, events[1].by.id]).size).to.equal(1);
  });

  it('gives the error of a failure', async () => {
    const scope = new Scope({ bindings: [Bind.factory(T, throwing('no'))] });
    const events = await eventsDuring(() => errorOf(() => scope.get(T)));
    expect(events.map((event) => [brief(event), event.error])).to.eql([['failed T', 'no']]);
  });

  it('keeps other listeners, and the scope, going when one throws or leaves', async () => {
    const stop = inspect(throwing('listener'));
    const events = await eventsDuring(async () => {
      expect(await reportedDuring(() => new Scope({ name: 'a' })).finally(stop)).to.eql(['listener']);
      new Scope({ name: 'b' });
    });
    new Scope({ name: 'unheard' });
    expect(events.map(brief)).to.eql(['opened a', 'opened b']);
  });

  it('describes bindings without making them', () => {
    const root = new Scope({ bindings: [Api] });
    const page = root.child({
      bindings: [Api, Bind.singletonAsync(T, never), Bind.value(U, 1, { name: 'x' })],
    });
    expect(inspectBindings(page).map(({ label, state, shadows }) => [label, state, shadows?.name])).to.eql([
      ['Api', 'not-made', 'root'],
      ['T', 'pending', undefined],
      ['U "x"', 'ready', undefined],
    ]);
  });
});
