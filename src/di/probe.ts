// Users' values may be another origin's window, or a revoked or strict proxy: looking at one can throw.

/** A member of any value; `undefined` where it cannot be read. */
export function peek(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

/** The value's method of that name, if it has one that can be read. */
export function methodOf(value: unknown, key: PropertyKey): ((...args: unknown[]) => unknown) | undefined {
  const member = peek(value, key);
  return typeof member === 'function' ? (member as () => unknown) : undefined;
}

/** `instanceof`, but false for a value that hides its prototype. */
export function isInstance<T>(value: unknown, type: abstract new (...args: never) => T): value is T {
  try {
    return value instanceof type;
  } catch {
    return false;
  }
}
