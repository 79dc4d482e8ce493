import { fail } from '../di/errors.js';

/** Any class, even an abstract one or one whose constructor is private. */
export interface AnyClass<T = unknown> {
  readonly prototype: T;
  readonly name: string;
}

/** What a decorator is called with: `(value, context)` by the standard, or as under `experimentalDecorators`. */
export type DecoratorArgs = [
  target: unknown,
  contextOrKey?: DecoratorContext | string | symbol,
  descriptor?: PropertyDescriptor,
];

/** What a decorator stands on, whichever way it was called. */
export interface Decoration {
  readonly kind: DecoratorContext['kind'];
  readonly key: string | symbol;
  readonly isStatic: boolean;
  /** The function of a method. */
  readonly method: unknown;
  /** For a class or a static member: calls `action` with the class, once no other decorator can replace it. */
  readonly withClass: (action: (owner: AnyClass) => void) => void;
}

export function failMisplaced(annotation: string, problem: string): never {
  fail('invalid-argument', `@${annotation} ${problem}`);
}

export function readDecoration(annotation: string, [target, context, descriptor]: DecoratorArgs): Decoration {
  if (typeof context === 'object') {
    const { kind, name: key = '' } = context;
    if (kind !== 'class' && context.private) {
      failMisplaced(annotation, `cannot reach ${String(key)}. Remove the #; TypeScript's private is fine.`);
    }
    return {
      kind,
      key,
      isStatic: kind !== 'class' && context.static,
      method: target,
      withClass: (action) =>
        context.addInitializer(function (this: unknown) {
          action(this as AnyClass);
        }),
    };
  }
  const memberKind = descriptor?.get ? 'getter' : descriptor?.value ? 'method' : 'field';
  return {
    kind: context === undefined ? 'class' : memberKind,
    key: context ?? '',
    isStatic: context !== undefined && typeof target === 'function',
    method: descriptor?.value,
    withClass: (action) => action(target as AnyClass),
  };
}

/** Without its parentheses an annotation would be given the class as its options, and do nothing. */
export function checkCalled(annotation: string, options: unknown, context: unknown): void {
  if (typeof options === 'function' || context !== undefined) {
    failMisplaced(annotation, `needs parentheses: write @${annotation}().`);
  }
}

export function checkClasses(caller: string, classes: readonly unknown[]): void {
  const index = classes.findIndex((each) => typeof each !== 'function');
  if (index < 0) return;
  fail(
    'invalid-argument',
    `${caller} takes classes, but item ${index} is ${typeof classes[index]}.`,
    'If it is imported, look for a circular import.',
  );
}
