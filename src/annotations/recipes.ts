import type { Binding } from '../di/binding.js';
import { attempt, fail, isThenable } from '../di/errors.js';
import { disposerOf } from '../di/ownership.js';
import type { AnyClass, Decoration } from './decoration.js';
import { type AsyncOptions, type Mark, allMarks, isAsyncFunction, ownMarks } from './methods.js';

/** How an annotated class or static member gives its instances. */
export interface Recipe extends AsyncOptions {
  readonly make: Binding['make'];
  readonly dispose?: ((instance: unknown) => unknown) | undefined;
}

const call = (holder: unknown, key: string | symbol, args: unknown[] = []): unknown =>
  Reflect.apply(Reflect.get(holder as object, key) as () => unknown, holder, args);

const waits = (options: AsyncOptions | undefined) => !!(options?.async || options?.preResolve);

/** Otherwise a promise would be handed out as if it were the instance. */
function expectSync(result: unknown, owner: AnyClass, key: string | symbol): unknown {
  if (!isThenable(result)) return result;
  fail(
    'invalid-binding',
    `${owner.name}.${String(key)} gave a promise, but is not declared async.`,
    'Declare it async, or give its annotation { async: true }.',
  );
}

function single(owner: AnyClass, found: Mark[]): Mark | undefined {
  const [first, second] = found;
  if (second) fail('invalid-binding', `${owner.name} has more than one @${second.role}. Keep one.`);
  return first;
}

export function classRecipe(owner: AnyClass, options: AsyncOptions & Pick<Recipe, 'dispose'>): Recipe {
  const prototype = owner.prototype as object;
  const factory = single(owner, ownMarks(owner, 'factoryMethod'));
  const steps = allMarks(prototype, 'postConstruct');
  const closer =
    single(owner, ownMarks(prototype, 'disposeMethod')) ?? allMarks(prototype, 'disposeMethod').pop();
  const dispose = options.dispose ?? (closer && ((instance: unknown) => call(instance, closer.key)));
  const parts = [options, factory, ...steps];
  const async = parts.some(waits);

  const create = (args: unknown[]): unknown =>
    factory ? call(owner, factory.key, args) : new (owner as new (...args: unknown[]) => unknown)(...args);

  /** No scope will ever see an instance whose preparation failed, so it is closed here. */
  function abandon(instance: unknown, error: unknown): never {
    attempt(() => (dispose ? dispose(instance) : disposerOf(instance)?.()));
    throw error;
  }

  const makeNow: Binding['make'] = (_, ...args) => {
    const instance = factory ? expectSync(create(args), owner, factory.key) : create(args);
    try {
      for (const { key } of steps) expectSync(call(instance, key), owner, key);
    } catch (error) {
      abandon(instance, error);
    }
    return instance;
  };

  const makeLater: Binding['make'] = async (scope, ...args) => {
    const instance = await create(args);
    try {
      for (const { key } of steps) await scope.run(() => call(instance, key), owner.name);
    } catch (error) {
      abandon(instance, error);
    }
    return instance;
  };

  return {
    make: async ? makeLater : makeNow,
    async,
    preResolve: parts.some((part) => part?.preResolve),
    dispose,
  };
}

export function memberRecipe(
  owner: AnyClass,
  { kind, key, method }: Decoration,
  options: AsyncOptions,
): Recipe {
  const async = waits(options) || isAsyncFunction(method);
  const make: Binding['make'] = (_, ...args) => {
    const result: unknown = kind === 'method' ? call(owner, key, args) : Reflect.get(owner, key);
    return async ? result : expectSync(result, owner, key);
  };
  return { make, async, preResolve: options.preResolve };
}
