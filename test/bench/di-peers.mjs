// The other containers, each used as its documentation recommends, with whatever can be prepared once prepared once.
// Plain JavaScript, so that linting needs none of them installed. Every loop is written out, because a
// shared one would call six libraries from one place and the engine would optimise it for none.
import 'reflect-metadata';
import { Injector, createEnvironmentInjector, inject } from '@angular/core';
import { asFunction, createContainer } from 'awilix';
import { Container } from 'inversify';
import { Lifecycle, container as tsyringeRoot, injectable, instanceCachingFactory } from 'tsyringe';
import { createInjector } from 'typed-inject';
import { Api, Cart, Page, Store, closed, descend, isWired } from './di-services.js';

const angularRoot = () =>
  createEnvironmentInjector([{ provide: Api, useFactory: () => new Api() }], Injector.NULL);
const awilixRoot = () => createContainer().register({ api: asFunction(() => new Api()).singleton() });
const typedInjectRoot = () => createInjector().provideClass('api', Api);

function inversifyRoot() {
  const root = new Container();
  root
    .bind(Api)
    .toResolvedValue(() => new Api())
    .inSingletonScope();
  return root;
}

const tsyringeBase = () =>
  tsyringeRoot.createChildContainer().register(Api, { useFactory: instanceCachingFactory(() => new Api()) });

/** Getting a root singleton from `depth` scopes down. */
export function lookups(depth) {
  const angular = descend(angularRoot(), depth, (parent) => createEnvironmentInjector([], parent));
  const inversify = descend(inversifyRoot(), depth, (parent) => new Container({ parent }));
  const tsyringe = descend(tsyringeBase(), depth, (parent) => parent.createChildContainer());
  const awilix = descend(awilixRoot(), depth, (parent) => parent.createScope());
  const typedInject = descend(typedInjectRoot(), depth, (parent) => parent.createChildInjector());
  return [
    {
      name: 'Angular',
      run(count, api = angular.get(Api), hits = 0) {
        while (count--) if (angular.get(Api) === api) hits++;
        return api instanceof Api ? hits : 0;
      },
    },
    {
      name: 'inversify',
      run(count, api = inversify.get(Api), hits = 0) {
        while (count--) if (inversify.get(Api) === api) hits++;
        return api instanceof Api ? hits : 0;
      },
    },
    {
      name: 'tsyringe',
      run(count, api = tsyringe.resolve(Api), hits = 0) {
        while (count--) if (tsyringe.resolve(Api) === api) hits++;
        return api instanceof Api ? hits : 0;
      },
    },
    {
      name: 'awilix',
      run(count, api = awilix.resolve('api'), hits = 0) {
        while (count--) if (awilix.resolve('api') === api) hits++;
        return api instanceof Api ? hits : 0;
      },
    },
    {
      name: 'typed-inject',
      run(count, api = typedInject.resolve('api'), hits = 0) {
        while (count--) if (typedInject.resolve('api') === api) hits++;
        return api instanceof Api ? hits : 0;
      },
    },
  ];
}

function angularLife() {
  const root = angularRoot();
  const providers = [
    { provide: Store, useFactory: () => new Store(inject(Api)) },
    { provide: Cart, useFactory: () => new Cart(inject(Store)) },
    { provide: Page, useFactory: () => new Page(inject(Cart)) },
  ];
  return (count, hits = 0) => {
    while (count--) {
      const before = closed.count;
      const scope = createEnvironmentInjector(providers, root);
      const page = scope.get(Page);
      scope.destroy();
      if (isWired(page, before)) hits++;
    }
    return hits;
  };
}

function inversifyLife() {
  const parent = inversifyRoot();
  const dispose = (service) => service.dispose();
  return async (count, hits = 0) => {
    while (count--) {
      const before = closed.count;
      const scope = new Container({ parent });
      scope
        .bind(Store)
        .toResolvedValue((api) => new Store(api), [Api])
        .inSingletonScope()
        .onDeactivation(dispose);
      scope
        .bind(Cart)
        .toResolvedValue((store) => new Cart(store), [Store])
        .inSingletonScope()
        .onDeactivation(dispose);
      scope
        .bind(Page)
        .toResolvedValue((cart) => new Page(cart), [Cart])
        .inSingletonScope()
        .onDeactivation(dispose);
      const page = scope.get(Page);
      const closing = scope.unbindAll();
      if (closing) await closing;
      if (isWired(page, before)) hits++;
    }
    return hits;
  };
}

function tsyringeLife() {
  const root = tsyringeBase();
  // It disposes only what it constructs itself, so these are classes, annotated as the compiler would.
  for (const [service, needs] of [
    [Store, Api],
    [Cart, Store],
    [Page, Cart],
  ]) {
    Reflect.defineMetadata('design:paramtypes', [needs], service);
    injectable()(service);
  }
  const options = { lifecycle: Lifecycle.Singleton };
  return async (count, hits = 0) => {
    while (count--) {
      const before = closed.count;
      const scope = root.createChildContainer();
      scope.register(Store, { useClass: Store }, options);
      scope.register(Cart, { useClass: Cart }, options);
      scope.register(Page, { useClass: Page }, options);
      const page = scope.resolve(Page);
      await scope.dispose();
      if (isWired(page, before)) hits++;
    }
    return hits;
  };
}

function awilixLife() {
  const root = awilixRoot();
  const scoped = (make) =>
    asFunction(make)
      .scoped()
      .disposer((service) => service.dispose());
  const registrations = {
    store: scoped(({ api }) => new Store(api)),
    cart: scoped(({ store }) => new Cart(store)),
    page: scoped(({ cart }) => new Page(cart)),
  };
  return async (count, hits = 0) => {
    while (count--) {
      const before = closed.count;
      const scope = root.createScope().register(registrations);
      const page = scope.resolve('page');
      await scope.dispose();
      if (isWired(page, before)) hits++;
    }
    return hits;
  };
}

function typedInjectLife() {
  const root = typedInjectRoot();
  const makeStore = Object.assign((api) => new Store(api), { inject: ['api'] });
  const makeCart = Object.assign((store) => new Cart(store), { inject: ['store'] });
  const makePage = Object.assign((cart) => new Page(cart), { inject: ['cart'] });
  return async (count, hits = 0) => {
    while (count--) {
      const before = closed.count;
      const scope = root.provideFactory('store', makeStore);
      const page = scope.provideFactory('cart', makeCart).provideFactory('page', makePage).resolve('page');
      await scope.dispose();
      if (isWired(page, before)) hits++;
    }
    return hits;
  };
}

/** Opening a scope, making three services in it, and disposing it and them. */
export const lives = () => [
  { name: 'Angular', run: angularLife() },
  { name: 'inversify', run: inversifyLife() },
  { name: 'tsyringe', run: tsyringeLife() },
  { name: 'awilix', run: awilixLife() },
  { name: 'typed-inject', run: typedInjectLife() },
];
