import type { BindMethods, BindOptions, Binding, BindingKind, Bindings } from './binding.js';
import { advice } from './development.js';
import { fail } from './errors.js';
import { peek } from './probe.js';
import { type Token, labelOf } from './token.js';

/** Bindings that annotations declared for a class. They stand in for it where it is listed bare. */
export const declaredBindings = /* @__PURE__ */ new WeakMap<object, Bindings>();

export function checkToken(token: unknown): void {
  if (token === undefined || token === null) {
    fail(
      'invalid-token',
      `A token is ${token}.` +
        advice(' The likely cause is a circular import: move it to a file of its own.'),
    );
  }
}

const binder =
  (kind: BindingKind, async = false) =>
  (token: Token, make?: Binding['make'], options?: BindOptions): Binding => {
    checkToken(token);
    if (make ? typeof make !== 'function' : !(token as { prototype?: object }).prototype) {
      fail(
        'invalid-binding',
        `${labelOf(token)} needs a function that makes it.` + advice(' For an instance, use Bind.value.'),
      );
    }
    if (!Array.isArray(options?.dependsOn ?? [])) {
      fail('invalid-binding', `The dependsOn of ${labelOf(token)} must be an array.`);
    }
    make ||= (_, ...args) => new (token as new (...args: unknown[]) => unknown)(...args);
    return { token, kind, async, make, ...options };
  };

/** Makes bindings: `Bind.singleton(Api)`, `Bind.value(Url, '/api')`. */
export const Bind = {
  value: (token: Token, value: unknown, options?: BindOptions) =>
    binder('value')(token, () => value, options),
  singleton: binder('singleton'),
  lazySingleton: binder('lazySingleton'),
  factory: binder('factory'),
  cachedFactory: binder('cachedFactory'),
  shared: binder('shared'),
  singletonAsync: binder('singleton', true),
  lazySingletonAsync: binder('lazySingleton', true),
  factoryAsync: binder('factory', true),
  cachedFactoryAsync: binder('cachedFactory', true),
  alias(token: Token, other: Token, options?: BindOptions) {
    checkToken(other);
    return binder('alias')(token, () => other, options);
  },
} as BindMethods;

/** Flattens a list of bindings, turning bare classes into lazy singletons. */
export function toBindings(item: Bindings[number], into: Binding[] = []): Binding[] {
  if (typeof item === 'function')
    return toBindings(declaredBindings.get(item) ?? binder('lazySingleton')(item), into);
  if (peek(item, 'kind')) into.push(item as Binding);
  // Not `Array.isArray` alone, which throws for a revoked proxy.
  else if (peek(item, 'flat') && Array.isArray(item)) {
    for (let index = 0; index < item.length; index++) toBindings(item[index] as Binding, into);
  } else {
    checkToken(item);
    fail(
      'invalid-binding',
      `${labelOf(item)} is not a binding.` + advice(' List a class, or wrap it in Bind.value.'),
    );
  }
  return into;
}

export const isEager = ({ kind }: Binding): boolean => kind === 'singleton' || kind === 'value';

export const isFactory = ({ kind }: Binding): boolean => kind === 'factory' || kind === 'cachedFactory';
