import type { Scope } from './scope.js';
import type { ArgsOf, Token, ValueOf } from './token.js';

/** What registering does when the scope already binds the token under that name. */
export type IfPresent = 'throw' | 'replace' | 'skip';

/** An entry of `dependsOn`: a token, or a named instance of one. */
export type Dependency = Token | { readonly token: Token; readonly name: string };

/** Options of every kind of binding. */
export interface BindOptions<T = unknown> {
  /** Tells several bindings of one token apart. Ask with `get(T, { name })`. */
  name?: string;
  /** Closes the instance, in place of its own `onDispose`, `dispose` or `close`. */
  dispose?(instance: T): unknown;
  /**
   * Bindings that must be ready before this one is made. It starts the lazy ones, and passes over a factory, which
   * has no instance to wait for. The chain may be of any length.
   */
  dependsOn?: readonly Dependency[];
  /** The instance is not ready until `scope.signalReady` is called for it. */
  signalsReady?: boolean;
  /**
   * Lets the scope hold several bindings of one token and name, if all say so, for `getAll`. `get` gives the last.
   */
  multi?: boolean;
  /** Registers the binding only where the scope's `env` accepts one of these. */
  env?: string | readonly string[];
  /** Called with each instance right after it is made, before its `onInit`. */
  onCreated?(instance: T): void;
  /**
   * What to do if the scope binds it already; `'replace'` closes the old instance. Defaults to the scope's
   * `ifPresent`, and that to `'throw'`.
   */
  ifPresent?: IfPresent;
}

/** Options of singletons. */
export interface SingletonOptions<T = unknown> extends BindOptions<T> {
  /**
   * Binds in the root, whichever scope lists it: made once, and closed only with the root. If the root has a
   * binding of its own for the token, that is a `duplicate-binding`.
   */
  keepAlive?: boolean;
}

/** Options of lazy singletons. */
export interface LazySingletonOptions<T = unknown> extends SingletonOptions<T> {
  /** Lets the instance be collected once nothing else holds it. A disposable one is held until it is closed. */
  weak?: boolean;
}

/** When an instance is made, and how many there are. */
export type BindingKind =
  'value' | 'singleton' | 'lazySingleton' | 'factory' | 'cachedFactory' | 'shared' | 'alias';

/** A recipe for a token's instances, made by {@link Bind}. It holds no state, so many scopes can list it. */
export interface Binding<T = unknown> extends Readonly<LazySingletonOptions<T>> {
  readonly token: Token<T>;
  readonly kind: BindingKind;
  readonly async: boolean;
  /** Makes an instance; for an alias, gives the token it stands for. */
  readonly make: (scope: Scope, ...args: never[]) => unknown;
}

/** What a scope takes: bindings, bare classes (lazy singletons), and lists of either. */
export type Bindings = readonly (Binding | (new (...args: never) => unknown) | Bindings)[];

/** `make` may be left out only for a concrete class that can be constructed with these arguments. */
export type Recipe<K, Result, Args extends unknown[], Options> = K extends new (...args: Args) => unknown
  ? [make?: (scope: Scope, ...args: Args) => Result, options?: Options]
  : [make: (scope: Scope, ...args: Args) => Result, options?: Options];

/** What a token stands for, or a promise of it. */
export type Eventually<K> = ValueOf<K> | PromiseLike<ValueOf<K>>;

/** A binding of a token. */
export type Made<K> = Binding<ValueOf<K>>;

/** The ways to bind a token. `make` defaults to `new T(...args)`. */
export interface BindMethods {
  /** An existing value. The scope closes it only if given `dispose`. */
  value<K extends Token>(
    token: K,
    value: NoInfer<ValueOf<K>>,
    options?: SingletonOptions<ValueOf<K>>,
  ): Made<K>;
  /** One instance, made when the scope opens. */
  singleton<K extends Token>(
    token: K,
    ...rest: Recipe<K, ValueOf<K>, [], SingletonOptions<ValueOf<K>>>
  ): Made<K>;
  /** One instance, made when it is first asked for. */
  lazySingleton<K extends Token>(
    token: K,
    ...rest: Recipe<K, ValueOf<K>, [], LazySingletonOptions<ValueOf<K>>>
  ): Made<K>;
  /** A new instance each time, which resolves from and closes with the scope that asked. */
  factory<K extends Token>(
    token: K,
    ...rest: Recipe<K, ValueOf<K>, ArgsOf<K>, BindOptions<ValueOf<K>>>
  ): Made<K>;
  /**
   * A factory that gives its last product again while the arguments are the same, by `Object.is`, and it is not
   * collected. A disposable product is held until it is closed.
   */
  cachedFactory: BindMethods['factory'];
  /**
   * One instance for all live scopes that list it, made when it is first asked for. It closes with the last of
   * them.
   *
   * It resolves from the root, so it sees only the root's bindings, and not other shared ones. Scopes share by
   * token and name, and the first one's `make` is used. An instance that only closing scopes still hold is never
   * joined: the newcomer gets a fresh one.
   */
  shared<K extends Token>(token: K, ...rest: Recipe<K, ValueOf<K>, [], BindOptions<ValueOf<K>>>): Made<K>;
  /** One instance, started when the scope opens. `allReady` and routes wait for it. */
  singletonAsync<K extends Token>(
    token: K,
    make: (scope: Scope) => Eventually<K>,
    options?: SingletonOptions<ValueOf<K>>,
  ): Made<K>;
  /** One instance, started by the first `getAsync`, and tried again after a failure. */
  lazySingletonAsync<K extends Token>(
    token: K,
    make: (scope: Scope) => Eventually<K>,
    options?: LazySingletonOptions<ValueOf<K>>,
  ): Made<K>;
  /** A new instance for each `getAsync`. */
  factoryAsync<K extends Token>(
    token: K,
    make: (scope: Scope, ...args: ArgsOf<K>) => Eventually<K>,
    options?: BindOptions<ValueOf<K>>,
  ): Made<K>;
  /** `cachedFactory`, for `getAsync`. */
  cachedFactoryAsync: BindMethods['factoryAsync'];
  /** Answers for `token` with what `other` gives, as seen from the scope that lists the alias. */
  alias<K extends Token>(
    token: K,
    other: Token<NoInfer<ValueOf<K>>>,
    options?: Pick<BindOptions, 'name' | 'multi' | 'env' | 'ifPresent'>,
  ): Made<K>;
}
