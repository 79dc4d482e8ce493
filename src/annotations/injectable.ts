import { checkToken } from '../di/bind.js';
import type { BindingKind, SingletonOptions } from '../di/binding.js';
import type { Token } from '../di/token.js';
import { declare } from './declarations.js';
import {
  type AnyClass,
  type DecoratorArgs,
  checkCalled,
  failMisplaced,
  readDecoration,
} from './decoration.js';
import type { AsyncOptions } from './methods.js';
import { classRecipe, memberRecipe } from './recipes.js';

/** Options of {@link injectable}, {@link singleton} and {@link lazySingleton}. */
export interface InjectableOptions<T = unknown> extends Omit<SingletonOptions<T>, 'name'>, AsyncOptions {
  /** The token to bind, in place of the class. A static member must have it. */
  as?: Token<T>;
  /**
   * Tells several bindings of one token apart. `true` takes the name of the class or member. For a class, ask with
   * `{ name: TheClass.name }`, which survives minifying.
   */
  name?: string | true;
  /** Puts the binding in a named group, for a route or `pushScope` to take, and not in the app's root. */
  scope?: string;
  /**
   * Lower numbers are registered, and so started, first. Defaults to 0. The Vite plugin settles ties by file path,
   * then by position in the file.
   */
  order?: number;
}

/** The context of a decorator that stands on a static member. */
export type Static<Context> = Context & { readonly static: true };

/**
 * Stands on a class, or on a static method, getter or field that gives a `T`. A subclass does not inherit it.
 *
 * A method or getter is called to make an instance. A field is bound as `Bind.value`, so it is closed only if it
 * has the option `dispose`.
 */
export interface BindingDecorator<T = unknown> {
  // Not `ClassDecoratorContext`, which no class with a private constructor satisfies.
  (target: AnyClass<T>, context?: { readonly kind: 'class' }): void;
  (
    member: (...args: never) => T | PromiseLike<T>,
    context: Static<ClassMethodDecoratorContext | ClassGetterDecoratorContext>,
  ): void;
  <Value extends T | PromiseLike<T>>(
    field: undefined,
    context: Static<ClassFieldDecoratorContext<unknown, Value>>,
  ): void;
  (target: AnyClass, key: string | symbol, descriptor?: PropertyDescriptor): void;
}

/** `injectable`, `singleton` or `lazySingleton`: takes the options, except those named in `Without`. */
export type Annotation<Without extends string = never> = <T = unknown>(
  options?: Omit<InjectableOptions<T>, Without>,
) => BindingDecorator<T>;

const annotation =
  (label: string, lifetime: BindingKind) =>
  (options: InjectableOptions = {}, misplaced?: unknown) => {
    checkCalled(label, options, misplaced);
    if ('as' in options) checkToken(options.as);
    const { as, name, scope, order = 0, async: _, preResolve: __, ...bindOptions } = options;

    return (...args: DecoratorArgs): void => {
      const decoration = readDecoration(label, args);
      const isClass = decoration.kind === 'class';
      if (!isClass && !(decoration.isStatic && as)) {
        failMisplaced(
          label,
          `on ${String(decoration.key)} needs a static member and a token: { as: Token }.`,
        );
      }
      decoration.withClass((owner) => {
        const recipe = isClass ? classRecipe(owner, options) : memberRecipe(owner, decoration, options);
        const { preResolve, async = false, ...how } = recipe;
        // A field's value is made once, with its class, so no scope may close it unasked.
        const isValue = decoration.kind === 'field' && !async;
        const binding = {
          ...bindOptions,
          ...how,
          token: as ?? (owner as Token),
          kind: isValue ? 'value' : preResolve ? 'singleton' : lifetime,
          async,
          name: name === true ? (isClass ? owner.name : String(decoration.key)) : name,
        } as const;
        declare(owner, { binding, scope, order });
      });
    };
  };

/** Binds a factory: a new instance each time, which closes with the scope that asked for it. */
export const injectable = /* @__PURE__ */ annotation('injectable', 'factory') as Annotation<'keepAlive'>;

/** Binds one instance, made when its scope opens. */
export const singleton = /* @__PURE__ */ annotation('singleton', 'singleton') as Annotation;

/** Binds one instance, made when it is first asked for. */
export const lazySingleton = /* @__PURE__ */ annotation('lazySingleton', 'lazySingleton') as Annotation;
