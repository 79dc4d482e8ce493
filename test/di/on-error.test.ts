import { expect } from '@open-wc/testing';
import { Bind, Bloc, Cubit, Locator, Scope, callOnce, createOnce, observeBlocs } from 'scopeway';
import { Command } from 'scopeway/commands';
import { reaction } from 'scopeway/signals';
import { mount, provide, unmountAll } from '../elements/watching/support.js';
import { deferred, flush, reportedDuring } from '../support/async.js';
import { throwing, tokens } from './support.js';

const boom = new Error('boom');
const fails = throwing(boom);
const [A] = tokens('A');

function hostOf(scope: Scope) {
  const { host, provider } = provide();
  provider.setValue(scope);
  return host;
}

/** Each makes `boom` happen in a scope, with no caller to give it to. */
const causes: Record<string, (scope: Scope) => unknown> = {
  async 'the disposer of an instance that arrives late'(scope) {
    const arrival = deferred();
    scope.register(Bind.singletonAsync(A, () => arrival.promise));
    await scope.dispose();
    arrival.resolve({ dispose: fails });
  },
  async 'what a closed scope is given to own'(scope) {
    await scope.dispose();
    scope.own(fails);
  },
  async 'a disposer that fails after its timeout'(scope) {
    const closing = deferred();
    const child = scope.child({ disposeTimeout: 0 });
    child.own(() => closing.promise);
    await child.dispose().catch(() => undefined);
    closing.reject(boom);
  },
  'the disposer of a replaced binding'(scope) {
    scope.register(Bind.value(A, 1, { dispose: fails }));
    scope.register(Bind.value(A, 2, { ifPresent: 'replace' }));
  },
  "a lazy instance's async onInit"(scope) {
    scope.register(Bind.lazySingleton(A, () => ({ onInit: async () => fails() })));
    scope.get(A);
  },
  'an onChange listener'(scope) {
    scope.onChange(fails);
    scope.register(Bind.value(A, 1));
  },
  async 'an onScopeChange listener'(parent) {
    const locator = new Locator({ parent });
    locator.onScopeChange(fails);
    await locator.pushScope();
  },
  ...Object.fromEntries(
    ['onGetShadowed', 'onLeaveShadow'].map((hook) => [
      hook,
      async (parent: Scope) => {
        const locator = new Locator({ parent, bindings: [Bind.value(A, { [hook]: fails })] });
        await locator.pushScope({ bindings: [Bind.value(A, 2)] });
        await locator.popScope();
      },
    ]),
  ),
  callOnce: (scope) => mount((element) => callOnce(element, 'key', fails), hostOf(scope)),
  async 'the disposer of createOnce'(scope) {
    (
      await mount((element) => createOnce(element, 'key', () => ({ dispose: fails })), hostOf(scope))
    ).remove();
  },
  async 'a listen handler'(scope) {
    const cubit = new Cubit(0);
    await mount((element) => element.listen(cubit, fails), hostOf(scope));
    cubit.emit(1);
  },
  'a bloc handler'(scope) {
    const bloc = scope.run(() => new Bloc<'go', number>(0));
    bloc.on('go', fails);
    bloc.add('go');
  },
  async 'a cubit that an async factory made after an await'(scope) {
    scope.register(Bind.singletonAsync(A, () => flush().then(() => new Cubit(0))));
    ((await scope.getAsync(A)) as Cubit<number>).addError(boom);
  },
  async 'a cubit that has been closed'(scope) {
    const cubit = scope.run(() => scope.own(new Cubit(0)));
    await scope.dispose();
    cubit.addError(boom);
  },
  "a cubit's listener"(scope) {
    const cubit = scope.run(() => new Cubit(0));
    cubit.subscribe(fails);
    cubit.emit(1);
  },
  'a bloc observer'(scope) {
    observeBlocs({ onCreate: fails }, { scope });
    new Cubit(0).close();
  },
  'a reaction': (scope) => reaction(fails, { scope }),
  "a reaction's clean-up": (scope) => reaction(() => fails, { scope })(),
  "an async command's 'throw' reaction": (scope) =>
    Command.createAsync(fails, { scope, errorFilter: 'throw' }).run(),
  "a command's listener"(scope) {
    const command = Command.createSync(() => 1, { scope });
    command.subscribe(fails);
    command.run();
  },
};

const unwrap = (error: unknown) => (error instanceof AggregateError ? error.errors[0] : error);

describe('onError of a scope', () => {
  afterEach(unmountAll);

  for (const [name, cause] of Object.entries(causes)) {
    const provoke = (root: Scope) =>
      reportedDuring(async () => {
        await cause(root.child());
        await flush();
        await root.dispose();
      });

    it(`is inherited, and gets the error of ${name}`, async () => {
      const errors: unknown[] = [];
      const reported = await provoke(new Scope({ onError: (error) => errors.push(unwrap(error)) }));
      expect([errors, reported]).to.eql([[boom], []]);
    });

    it(`defaults to reportError for ${name}`, async () => {
      expect((await provoke(new Scope())).map(unwrap)).to.eql([boom]);
    });
  }

  it('gets the failure of an eager binding that nobody asks about', async () => {
    const heard = deferred();
    new Scope({ onError: heard.resolve, bindings: [Bind.singletonAsync(A, async () => fails())] });
    expect(await heard.promise).to.equal(boom);
  });

  it('is overridden by a child, for that child alone', () => {
    const log: string[] = [];
    const root = new Scope({ onError: () => log.push('root') });
    for (const scope of [root.child({ onError: () => log.push('child') }), root.child()]) {
      reaction(fails, { scope });
    }
    expect(log).to.eql(['child', 'root']);
  });

  it('loses no error and stops nothing when it throws', async () => {
    const broken = new Error('broken');
    const scope = new Scope({ onError: throwing(broken) });
    let isHeard = false;
    scope.onChange(fails);
    scope.onChange(() => (isHeard = true));
    const reported = await reportedDuring(() => scope.register(Bind.value(A, 1)));
    expect([reported, isHeard]).to.eql([[boom, broken], true]);
  });
});
