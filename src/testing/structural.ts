type Entries = [unknown, unknown][];

const hasOpaqueValue = (value: object) =>
  [Date, RegExp, URL, URLSearchParams].some((type) => value instanceof type);

const textOf = (value: object) => (value instanceof Date ? value.toJSON() : (value as URL).toString());

/** An object's own properties, and what classes keep out of sight. */
function partsOf(value: object): Entries {
  const own: Entries = Object.entries(value);
  if (value instanceof Error) own.push(['name', value.name], ['message', value.message]);
  // Private fields show only through getters.
  const isBuiltIn = Symbol.toStringTag in value || Array.isArray(value) || value instanceof Error;
  for (
    let type: unknown = value;
    !isBuiltIn && (type = Object.getPrototypeOf(type)) && type !== Object.prototype;
  ) {
    for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      if ('get' in property) own.push([key, Reflect.get(value, key)]);
    }
  }
  return own;
}

/** Equality by structure and class. The order of keys, and of a set's or map's entries, does not count. */
export function deepEqual(a: unknown, b: unknown, path: Entries = []): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (path.some(([left, right]) => left === a && right === b)) return true;
  if (hasOpaqueValue(a)) return textOf(a) === textOf(b);
  const same = (left: unknown, right: unknown) => deepEqual(left, right, [...path, [a, b]]);
  if (a instanceof Map || a instanceof Set) {
    const others: unknown[] = [...(b as Iterable<unknown>)];
    const takeMatch = (item: unknown) => {
      const index = others.findIndex((other) => same(item, other));
      return index >= 0 && others.splice(index, 1);
    };
    return [...(a as Iterable<unknown>)].every(takeMatch) && !others.length;
  }
  // Promises, blobs and the like show nothing to compare, so only the same object is equal.
  if (Symbol.toStringTag in a && !ArrayBuffer.isView(a) && !(a instanceof Error)) return false;
  if (a instanceof DataView || (Array.isArray(a) && a.length !== (b as unknown[]).length)) return false;
  const [left, right] = [new Map(partsOf(a)), new Map(partsOf(b))];
  return (
    left.size === right.size && [...left].every(([key, part]) => right.has(key) && same(part, right.get(key)))
  );
}

/** A value as one line of a failure message. */
export function show(value: unknown, path: unknown[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return value.name || '(function)';
  if (!value || typeof value !== 'object') return String(value);
  if (path.includes(value) || path.length > 6) return '…';
  const inner = (part: unknown) => show(part, [...path, value]);
  const type = (value.constructor as { name?: string } | undefined)?.name ?? 'Object';
  if (hasOpaqueValue(value)) return `${type}(${textOf(value)})`;
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  if (value instanceof Map || value instanceof Set) return `${type} ${inner([...value])}`;
  const parts = partsOf(value).map(([key, part]) => `${String(key)}: ${inner(part)}`);
  return `${type === 'Object' ? '' : `${type} `}{ ${parts.join(', ')} }`;
}
