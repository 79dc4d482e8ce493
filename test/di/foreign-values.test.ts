import { expect } from '@open-wc/testing';
import { Bind, Bloc, Cubit, Locator, Scope, createOnce, findAll, inspect, inspectBindings } from 'scopeway';
import { Command, dedupeErrors } from 'scopeway/commands';
import { reaction } from 'scopeway/signals';
import { resetCommands } from '../commands/support.js';
import { mount, provide, unmountAll } from '../elements/watching/support.js';
import { reportedDuring } from '../support/async.js';
import { codeOf, throwing, tokens } from './support.js';

const [A, B, C] = tokens('A', 'B', 'C');
const refuse = throwing(new Error('Not yours to look at.'));
const frame = Object.assign(document.createElement('iframe'), { sandbox: '', srcdoc: 'child' });

const foreigners: Record<string, () => any> = {
  "another origin's window": () => frame.contentWindow,
  "another origin's location": () => frame.contentWindow!.location,
  'a revoked proxy'() {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    return proxy;
  },
  'a proxy that throws': () => new Proxy({}, { get: refuse, has: refuse, getPrototypeOf: refuse }),
};

before(() => new Promise((resolve) => (document.body.appendChild(frame).onload = resolve)));
after(() => frame.remove());
afterEach(() => (unmountAll(), resetCommands()));

for (const [kind, make] of Object.entries(foreigners)) {
  describe(kind, () => {
    let value;
    const check = (name: string, action: () => unknown) =>
      it(name, async () => {
        value = make();
        expect(await reportedDuring(action)).to.eql([]);
      });

    for (const method of ['value', 'singleton', 'lazySingleton', 'factory', 'cachedFactory', 'shared']) {
      check(`can be bound by ${method}, and inspected`, async () => {
        const stop = inspect(() => undefined);
        const scope = new Scope({ bindings: [Bind[method](A, method === 'value' ? value : () => value)] });
        expect(scope.get(A) === value).to.equal(true);
        expect([inspectBindings(scope).length, findAll(scope, Cubit)]).to.eql([1, []]);
        await scope.dispose();
        stop();
      });
    }

    check('can signal, be depended on, be shadowed, and be unregistered as an instance', async () => {
      const locator = new Locator({
        bindings: [
          Bind.value(A, value, { signalsReady: true }),
          Bind.singleton(B, () => 1, { dependsOn: [A] }),
        ],
      });
      const ready = locator.allReady();
      locator.signalReady(value);
      await ready;
      await locator.pushScope({ bindings: [Bind.value(A, 2)] });
      await locator.popScope();
      await locator.unregister(value);
      expect([locator.has(A), locator.get(B)]).to.eql([false, 1]);
    });

    check('can be returned by hooks, disposers and effects', async () => {
      const give = () => value;
      const scope = new Scope({
        onInit: give,
        onDispose: give,
        bindings: [Bind.value(A, 1, { dispose: give })],
      });
      scope.onChange(give);
      scope.register(Bind.value(C, 1));
      reaction(give, { scope });
      await scope.allReady();
      await scope.dispose();
      expect(scope.disposed).to.equal(true);
    });

    check('gets a coded error where it does not belong', async () => {
      const scope = new Scope();
      expect(await codeOf(() => void scope.get(value))).to.equal('missing-binding');
      expect(await codeOf(() => scope.register(value))).to.equal('invalid-binding');
      expect(await codeOf(() => new Bloc(0).add(value))).to.equal('missing-handler');
      const element = await mount(() => undefined);
      expect(await codeOf(() => element.watch(value))).to.equal('missing-binding');
    });

    check("can be a state, a command's data, or made once for an element", async () => {
      const cubit = new Cubit(value);
      const command = Command.createSync(() => value);
      command.run();
      const view = (host) => [host.watch(cubit), host.watch(command), createOnce(host, 'key', () => value)];
      const { shown } = await mount(view, provide().host);
      expect(shown.map((each) => each === value)).to.eql([true, true, true]);
    });

    check("can be a command's error", () => {
      let caught;
      Command.errorMiddleware.use(dedupeErrors());
      Command.errorRegistry.on(TypeError, refuse);
      Command.globalErrorHandler = (error) => void (caught = error);
      Command.createSync(throwing(value)).run();
      expect(caught === value).to.equal(true);
    });
  });
}

it('closes a proxy that throws for every member that it lacks', async () => {
  let isClosed = false;
  const strict = new Proxy(
    { close: () => (isClosed = true) },
    { get: (target, key) => target[key] ?? refuse() },
  );
  await new Scope({ bindings: [Bind.singleton(A, () => strict)] }).dispose();
  expect(isClosed).to.equal(true);
});
