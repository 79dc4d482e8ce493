import { type DecoratorArgs, failMisplaced, readDecoration } from './decoration.js';

/** Options of a method that makes or prepares an instance. */
export interface AsyncOptions {
  /**
   * Says that the method returns a promise. One declared `async` does not need it, unless the build targets less
   * than ES2017.
   */
  async?: boolean;
  /**
   * Makes the binding an async singleton, whatever its annotation: one instance, which its scope waits for, so
   * that `inject` can give it.
   */
  preResolve?: boolean;
}

/** Any method, whatever it takes and gives. */
export type Method = (...args: never) => unknown;
type Role = 'disposeMethod' | 'postConstruct' | 'factoryMethod';

/**
 * Stands on a method, as a standard or an experimental decorator. It counts on a class that has a binding
 * annotation or goes through `bindingsOf`, and on its base classes. It cannot stand on a `#private` method, and
 * goes above any decorator that replaces the method.
 */
export interface MethodDecorator {
  (method: Method, context: ClassMethodDecoratorContext): void;
  (target: object, key: string | symbol, descriptor: PropertyDescriptor): void;
}

/** Stands on a method, either bare or called with options. */
export interface AsyncMethodDecorator extends MethodDecorator {
  (options?: AsyncOptions): MethodDecorator;
}

/** A method that has a role. */
export interface Mark extends AsyncOptions {
  readonly role: Role;
  readonly key: string | symbol;
}

/** By the method's function, which is all that a standard decorator is shown; else by what holds the method. */
const marks = /* @__PURE__ */ new WeakMap<object, Mark[]>();

export const isAsyncFunction = (method: unknown): boolean =>
  (method as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag] === 'AsyncFunction';

/** The marked methods of a class (its static ones) or of a prototype. */
export function ownMarks(holder: object, role: Role): Mark[] {
  const methods = Reflect.ownKeys(holder).map(
    (key) => Reflect.getOwnPropertyDescriptor(holder, key)?.value as object,
  );
  return [holder, ...methods].flatMap((each) => marks.get(each)?.filter((mark) => mark.role === role) ?? []);
}

/** Those of base classes too, which come first. An overridden method is listed once. */
export function allMarks(holder: object | null, role: Role): Mark[] {
  if (!holder) return [];
  const own = ownMarks(holder, role);
  const inherited = allMarks(Reflect.getPrototypeOf(holder), role);
  return [...inherited.filter(({ key }) => !own.some((mark) => mark.key === key)), ...own];
}

function mark(role: Role, args: DecoratorArgs, options?: AsyncOptions): void {
  const { kind, key, isStatic, method } = readDecoration(role, args);
  const needsStatic = role === 'factoryMethod';
  if (kind !== 'method' || isStatic !== needsStatic) {
    failMisplaced(role, `belongs on ${needsStatic ? 'a static' : 'an instance'} method. Move it to one.`);
  }
  const [target, context] = args as [object, DecoratorArgs[1]];
  const added = { async: isAsyncFunction(method), ...options, role, key };
  marks.set(target, [...(marks.get(target) ?? []), added]);
  if (typeof context !== 'object') return;
  let isChecked = false;
  context.addInitializer(function (this: unknown) {
    isChecked ||= allMarks(this as object, role).some((each) => each.key === key);
    if (!isChecked) failMisplaced(role, `was lost from ${String(key)}. Put it above the other decorators.`);
  });
}

const withOptions =
  (role: Role) =>
  (...args: DecoratorArgs) =>
    args[1] === undefined
      ? (...later: DecoratorArgs) => mark(role, later, args[0] as AsyncOptions | undefined)
      : mark(role, args);

/**
 * Marks the one method that closes an instance, in place of `onDispose`, `dispose` or `close`. The binding's
 * option `dispose` wins over it.
 */
export const disposeMethod = /* @__PURE__ */ withOptions('disposeMethod') as MethodDecorator;

/**
 * Marks a method to call on each new instance, before anything is given it. It may be async. Those of base classes
 * run first. If one fails, the instance is closed.
 */
export const postConstruct = /* @__PURE__ */ withOptions('postConstruct') as AsyncMethodDecorator;

/**
 * Marks the one static method that makes instances, in place of the constructor. It gets a factory's arguments,
 * and may be async.
 */
export const factoryMethod = /* @__PURE__ */ withOptions('factoryMethod') as AsyncMethodDecorator;
