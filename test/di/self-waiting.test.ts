import { expect } from '@open-wc/testing';
import { Bind, Locator } from 'scopeway/di';
import { withTimers } from '../state/timers.js';
import { deferred, errorOf, flush } from '../support/async.js';
import { never, tokens, watchSettling } from './support.js';
import { itInDevelopment } from '../support/build.js';

const [A] = tokens('A');

/** Each way for a pushed scope's `onInit` to wait for itself unrecognised. */
const hooks: Record<string, (locator: Locator) => (scope) => Promise<unknown>> = {
  'locator.allReady() after an await': (locator) => async () => (await Promise.resolve(), locator.allReady()),
  'locator.current.allReady() after an await': (locator) => async () => (
    await flush(),
    locator.current.allReady()
  ),
  'scope.allReady() in a hook that is not declared async': () => (scope) =>
    flush().then(() => scope.allReady()),
  'the onInit of a scope that it pushes': (locator) => async () => (
    await Promise.resolve(),
    locator.pushScope({ onInit: () => locator.allReady() })
  ),
};

describe("a pushed scope's onInit that waits for itself", () => {
  for (const [way, hookFor] of Object.entries(hooks)) {
    it(`fails with the cause, and is rolled back: ${way}`, () =>
      withTimers(async (timers) => {
        const locator = new Locator();
        const pushing = errorOf(locator.pushScope({ name: 'session', onInit: hookFor(locator) }));
        await flush().then(flush);
        expect(timers.delays).to.include(5000);
        const { warn } = console;
        console.warn = () => undefined;
        await timers.fire().finally(() => (console.warn = warn));
        const { code, message } = await pushing;
        expect([code, locator.currentScopeName]).to.eql(['ready-timeout', 'root']);
        expect(message).to.contain('session').and.contain('onInit may be waiting for itself');
      }));
  }

  it('ends through the scope that it is given, or through the locator before an await', async () => {
    const locator = new Locator();
    for (const wait of [
      async (scope) => (await Promise.resolve(), scope.allReady()),
      () => locator.allReady(),
    ]) {
      await locator.pushScope({ onInit: wait });
    }
    expect(locator.allReadySync()).to.equal(true);
  });
});

describe('others who wait for a pushed scope', () => {
  it('have no limit if they begin with the push or give their own, and still wait for onInit', () =>
    withTimers(async (timers) => {
      const [locator, gate] = [new Locator(), deferred()];
      const waits: Promise<unknown>[] = [
        locator.pushScope({ onInit: () => gate.promise }),
        locator.current.allReady(),
      ];
      await flush();
      waits.push(locator.allReady({ timeout: Infinity }));
      await flush();
      expect(timers.delays).to.eql([]);
      const late = watchSettling(locator.allReady());
      await flush();
      expect(late.settled).to.equal(false);
      gate.resolve();
      await Promise.all(waits);
      await flush();
      expect([late.settled, timers.delays]).to.eql([true, []]);
    }));

  it('have no limit while anything but onInit is pending', () =>
    withTimers(async (timers) => {
      const locator = new Locator();
      const onInit = () => (locator.register(Bind.singletonAsync(A, never)), never());
      void locator.pushScope({ onInit });
      await flush();
      void locator.current.allReady();
      await flush();
      expect(timers.delays).to.eql([]);
    }));
});

itInDevelopment('warns of a factory that may be waiting for itself through the locator', () =>
  withTimers(async (timers) => {
    const locator = new Locator();
    locator.register(Bind.singletonAsync(A, async () => (await Promise.resolve(), locator.allReady())));
    await flush();
    const { warn } = console;
    const warnings: string[] = [];
    console.warn = (message) => warnings.push(message);
    await timers.fire().finally(() => (console.warn = warn));
    expect(warnings.join()).to.contain('pending: A waits for its own code');
  }),
);
