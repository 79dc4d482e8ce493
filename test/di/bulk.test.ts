import { expect } from '@open-wc/testing';
import { Bind, Locator, Scope, findAll, resetLazySingletons } from 'scopeway/di';
import { errorOf } from '../support/async.js';
import { codeOf, never, service, throwing, tokens } from './support.js';

const [A, B] = tokens('A', 'B');

class Output {
  constructor(readonly id = '') {}
}
class FileOutput extends Output {}

async function stackOf(bindingsFor: (name: string) => any[]) {
  const locator = new Locator({ bindings: bindingsFor('root') });
  for (const name of ['session', 'top']) await locator.pushScope({ name, bindings: bindingsFor(name) });
  return locator;
}

describe('findAll', () => {
  const open = () =>
    new Scope({
      bindings: [
        Bind.value(Output, new Output('exact')),
        Bind.value(FileOutput, new FileOutput('subtype')),
        Bind.value(A, new FileOutput('instance')),
        Bind.value(B, 'unrelated'),
        Bind.lazySingleton(FileOutput, () => new FileOutput('lazy'), { name: 'lazy' }),
        Bind.factory(FileOutput, () => new FileOutput('factory'), { name: 'factory' }),
        Bind.alias(Output, FileOutput, { name: 'alias' }),
        Bind.lazySingletonAsync(Output, never, { name: 'async' }),
      ],
    });
  const ids = (from, options?) => findAll(from, Output, options).map(({ id }) => id);

  for (const [options, expected] of [
    [{}, 'exact subtype instance'],
    [{ includeMatchedByInstance: false }, 'exact subtype'],
    [{ includeMatchedByRegistrationType: false }, 'exact subtype instance'],
    [{ instantiateLazySingletons: true }, 'exact subtype lazy instance'],
    [{ callFactories: true }, 'exact subtype factory instance'],
  ] as const) {
    it(`finds ${expected} with ${JSON.stringify(options)}`, () => {
      expect(ids(open(), options)).to.have.members(expected.split(' '));
    });
  }

  it('leaves out subtypes when told to, and finds a lazy singleton once it is made', () => {
    const scope = new Scope({ bindings: [Bind.value(Output, new Output('exact')), FileOutput] });
    expect(ids(scope)).to.eql(['exact']);
    scope.get(FileOutput);
    expect([ids(scope), ids(scope, { includeSubtypes: false })]).to.eql([['exact', ''], ['exact']]);
  });

  it('searches the top scope, all scopes, or one by name', async () => {
    const locator = await stackOf((name) => [Bind.value(A, new Output(name))]);
    expect(ids(locator)).to.eql(['top']);
    expect(ids(locator, { allScopes: true })).to.eql(['top', 'session', 'root']);
    expect(ids(locator, { allScopes: true, onlyInScope: 'session' })).to.eql(['session']);
  });

  it('refuses what it cannot search for', async () => {
    for (const action of [
      () => findAll(open(), A),
      () => ids(undefined),
      () => ids(open(), { includeSubtypes: false, includeMatchedByInstance: true }),
      () => ids(open(), { callFactories: true, includeMatchedByRegistrationType: false }),
    ]) {
      expect(await codeOf(action)).to.equal('invalid-argument');
    }
    expect(await codeOf(() => ids(open(), { onlyInScope: 'nowhere' }))).to.equal('missing-scope');
  });
});

describe('getAll with onlyInScope', () => {
  it('collects from that scope alone', async () => {
    const locator = await stackOf((name) => (name === 'session' ? [] : [Bind.value(A, name)]));
    expect(locator.getAll(A, { onlyInScope: 'root', allScopes: true })).to.eql(['root']);
    expect(await locator.getAllAsync(A, { onlyInScope: 'session' })).to.eql([]);
    expect(await codeOf(() => locator.getAll(A, { onlyInScope: 'nowhere' }))).to.equal('missing-scope');
  });
});

describe('resetLazySingletons', () => {
  it('closes those that were made, newest first, and keeps their bindings and all others', async () => {
    const log: string[] = [];
    const First = service('First', log);
    const Second = service('Second', log, () => [First]);
    const scope = new Scope({
      bindings: [Second, First, service('Unmade', log), Bind.singleton(service('Eager', log))],
    });
    const before = scope.get(Second);
    log.length = 0;
    await resetLazySingletons(scope);
    expect(scope.get(Second)).not.to.equal(before);
    await resetLazySingletons(scope, { dispose: false });
    expect([log, scope.hasInstance(Second)]).to.eql([['-Second', '-First', '+First', '+Second'], false]);
  });

  for (const [options, closed] of [
    [{}, ['top']],
    [{ allScopes: true }, ['top', 'session', 'root']],
    [{ onlyInScope: 'session' }, ['session']],
  ] as const) {
    it(`covers ${closed.join(', ')} with ${JSON.stringify(options)}`, async () => {
      const log: unknown[] = [];
      const locator = await stackOf((name) => [
        Bind.lazySingleton(A, () => name, { dispose: (id) => log.push(id) }),
      ]);
      locator.getAll(A, { allScopes: true });
      await resetLazySingletons(locator, options);
      expect(log).to.eql(closed);
    });
  }

  it('goes on after a disposer that throws, and rejects with all errors', async () => {
    const scope = new Scope({
      bindings: [A, B].map((key) => Bind.lazySingleton(key, () => ({ dispose: throwing(key.name) }))),
    });
    [A, B].forEach((key) => scope.get(key));
    expect((await errorOf(resetLazySingletons(scope))).errors).to.eql(['B', 'A']);
  });
});
