import { expect } from '@open-wc/testing';
import { Bind, Scope, ScopewayError, inject, token } from 'scopeway/di';
import { errorOf, flush } from '../support/async.js';
import { codeOf, never, service, tokens } from './support.js';
import { itInDevelopment } from '../support/build.js';

const [T, U] = tokens('T', 'U');
const anything = (value: unknown): any => value;

describe('errors', () => {
  itInDevelopment('says who needed a missing binding, where it looked, and what to do', async () => {
    const Cart = service('CartCubit', []);
    const Item = service('ItemCubit', [], () => [Cart]);
    const page = new Scope().child({ name: '/shop' }).child({ name: '/shop/items/:id', bindings: [Item] });
    const error = await errorOf(() => page.run(() => inject(Item), 'ItemPage'));
    expect(error).to.be.instanceOf(ScopewayError);
    expect(String(error).split('\n  ')).to.eql([
      'ScopewayError [missing-binding]: Nothing binds CartCubit.',
      'needed by: ItemPage -> ItemCubit -> CartCubit',
      'searched:  /shop/items/:id -> /shop -> root',
      'Add CartCubit to the bindings of one of these.',
    ]);
    page.register(Cart);
    expect(page.get(Item)).to.be.instanceOf(Item);
  });

  itInDevelopment(
    'suggests moving a singleton that needs what only a shorter-lived scope binds',
    async () => {
      const Me = service('Me', []);
      const Api = service('Api', [], () => [Me]);
      const session = new Scope({ bindings: [Api] }).child().child({ name: 'session', bindings: [Me] });
      expect((await errorOf(() => session.get(Api))).message).to.contain(
        'Or move Api to session, which binds Me.',
      );
    },
  );

  it('names the instance name, and what an alias or dependsOn points to', async () => {
    const scope = new Scope({
      bindings: [Bind.alias(T, U), Bind.factory(T, () => 1, { name: 'y', dependsOn: [U] })],
    });
    expect((await errorOf(() => scope.get(T, { name: 'x' }))).message).to.contain('Nothing binds T "x".');
    expect((await errorOf(() => scope.get(T))).message).to.contain('Nothing binds U.');
    expect((await errorOf(scope.getAsync(T, { name: 'y' }))).message).to.contain('needed by: T "y" -> U');
  });

  it('tells two tokens of one name apart', () => {
    expect(new Scope({ bindings: [Bind.value(token('Url'), 1)] }).has(token('Url'))).to.equal(false);
  });

  itInDevelopment('blames a circular import for an undefined token, wherever it turns up', async () => {
    const scope = new Scope({
      bindings: [Bind.lazySingleton(T, () => 1, { dependsOn: [anything(undefined)] })],
    });
    const methods = [
      'get',
      'maybeGet',
      'getAsync',
      'getAll',
      'has',
      'register',
      'unregister',
      'reset',
      'isReady',
    ];
    const actions = [
      ...methods.map((method) => () => scope[method](undefined)),
      ...Object.keys(Bind).map((kind) => () => Bind[kind](undefined, T)),
      () => Bind.alias(T, anything(undefined)),
      () => new Scope({ bindings: [anything(undefined)] }),
      () => scope.run(() => inject(anything(undefined))),
      () => scope.get(T),
    ];
    for (const action of actions) {
      expect(String(await errorOf(action))).to.match(/\[invalid-token\].*circular import/);
    }
  });

  itInDevelopment('says what to write in place of inject after an await', async () => {
    const make = async () => (await flush(), inject(U));
    const error = await errorOf(new Scope({ bindings: [Bind.singletonAsync(T, make)] }).allReady());
    expect(error.code).to.equal('no-injection-context');
    expect(error.message).to.contain('before the first await').and.contain('scope.get(U)');
  });

  itInDevelopment('says how to wait for what is not ready', async () => {
    const scope = new Scope({ bindings: [Bind.singletonAsync(T, never), Bind.factory(U, () => inject(T))] });
    const { code, message } = await errorOf(() => scope.get(U));
    expect(code).to.equal('not-ready');
    expect(message).to.contain('needed by: U -> T').and.contain('getAsync(T)').and.contain('dependsOn');
  });

  it('refuses what is no binding, and opens no scope', async () => {
    const root = new Scope();
    for (const item of [T, {}, 'Api', false, () => 1]) {
      expect(await codeOf(() => root.child({ bindings: [item] }))).to.equal('invalid-binding');
    }
    expect(await codeOf(() => Bind.singleton(T, anything({})))).to.equal('invalid-binding');
    expect(await codeOf(() => Bind.singleton(T, () => 1, { dependsOn: U }))).to.equal('invalid-binding');
    expect(root.children).to.eql([]);
  });

  it('refuses a token that is bound twice unless both say multi', async () => {
    for (const options of [{}, { multi: true }]) {
      const bindings = [Bind.value(T, 1), Bind.value(T, 2, options)];
      const error = await errorOf(() => new Scope({ name: 'app', bindings }));
      expect(String(error)).to.contain('[duplicate-binding]: Scope app already binds T.');
    }
  });

  it('refuses args that are no array, and owning what cannot be closed', async () => {
    const scope = new Scope({ bindings: [Bind.factory(T, () => 1)] });
    expect(await codeOf(() => scope.get(T, { args: anything('id') }))).to.equal('invalid-argument');
    for (const resource of [{}, undefined, 3]) {
      expect(await codeOf(() => scope.own(anything(resource)))).to.equal('invalid-argument');
    }
  });
});
