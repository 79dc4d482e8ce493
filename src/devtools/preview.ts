import { Command } from '../commands/command.js';
import { isObject } from '../di/records.js';
import { Scope } from '../di/scope.js';
import { ActivatedRoute } from '../router/tree/activated-route.js';
import { Router } from '../router/router.js';
import { Cubit } from '../state/cubit.js';
import { ValueNotifier } from '../state/value-notifier.js';

/** How much of a value to spell out. */
export interface Limits {
  readonly depth: number;
  /** Entries of each object, array, map or set. */
  readonly items: number;
  /** Characters in all. */
  readonly length: number;
  /** What is longer than this is broken over lines. */
  readonly width: number;
}

export const BRIEF: Limits = { depth: 4, items: 8, length: 200, width: Infinity };
export const FULL: Limits = { depth: 6, items: 50, length: 4000, width: 48 };

/** A proxy may invent prototypes without end. */
const MAX_PROTOTYPES = 20;

export const clip = (text: string, length: number): string =>
  // Spread and joined, because a slice would keep the whole of a huge string in memory.
  text.length > length ? [...text.slice(0, length - 1), '…'].join('') : text;

/** A data property, own or inherited. No getter runs. */
function dataOf(object: object | null, key: string): unknown {
  for (let step = 0; object && step < MAX_PROTOTYPES; step++, object = Reflect.getPrototypeOf(object)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}

/** A property as the class itself defines it, whatever a subclass has put in its place. */
export const builtIn = <T extends object, K extends keyof T>(
  type: { prototype: T },
  key: K,
  object: T,
): T[K] => Reflect.get(type.prototype, key, object);

const textOf = (value: unknown) => (typeof value === 'string' ? value : '');

/** The name of an object's class. */
export function classNameOf(value: object): string {
  try {
    const constructor = dataOf(Reflect.getPrototypeOf(value), 'constructor');
    return clip((isObject(constructor) && textOf(dataOf(constructor, 'name'))) || 'Object', 80);
  } catch {
    return 'Object';
  }
}

/** Writes one value. Each character that it writes is taken from one budget, which is what bounds the work. */
class Writer {
  #limits: Limits;
  #budget: number;
  #path: object[] = [];

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#budget = limits.length;
  }

  write(value: unknown): string {
    if (typeof value === 'string')
      return this.#spend(JSON.stringify(clip(value, Math.max(this.#budget, 12))));
    if (typeof value === 'bigint') return this.#spend(`${value}n`);
    if (!isObject(value)) return this.#spend(Object.is(value, -0) ? '-0' : String(value));
    if (this.#path.includes(value)) return this.#spend('[circular]');
    this.#path.push(value);
    try {
      const atom = atomOf(value);
      return atom === undefined ? this.#compound(value) : this.#spend(atom);
    } catch {
      return this.#spend('[unreadable]');
    } finally {
      this.#path.pop();
    }
  }

  #spend(text: string): string {
    this.#budget -= text.length + 2;
    return clip(text, this.#limits.length);
  }

  #compound(value: object): string {
    const name = classNameOf(value);
    const isTop = this.#path.length === 1;
    const state = stateOf(value);
    if (state) {
      const text = [state.status, 'value' in state ? this.write(state.value) : ''].filter(Boolean).join(' ');
      return isTop ? text : `${this.#spend(name)}(${text})`;
    }
    if (Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView))) {
      const typed = Reflect.getPrototypeOf(Uint8Array) as { prototype: Uint8Array };
      const size = Array.isArray(value)
        ? Number(dataOf(value, 'length'))
        : builtIn(typed, 'length', value as never);
      const open = name === 'Array' ? '[' : `${name} [`;
      return this.#list(open, ']', size, indices(size), (index) => this.#property(value, index));
    }
    if (value instanceof Map) {
      const write = ([key, item]: [unknown, unknown]) => `${this.write(key)} => ${this.write(item)}`;
      return this.#list(
        `${name} {`,
        '}',
        builtIn(Map, 'size', value),
        Map.prototype.entries.call(value),
        write,
      );
    }
    if (value instanceof Set) {
      const write = (item: unknown) => this.write(item);
      return this.#list(
        `${name} {`,
        '}',
        builtIn(Set, 'size', value),
        Set.prototype.values.call(value),
        write,
      );
    }
    const keys = Object.keys(value);
    if (!keys.length && name !== 'Object') return this.#spend(name);
    const write = (key: string) => `${this.#spend(key)}: ${this.#property(value, key)}`;
    return this.#list(name === 'Object' ? '{' : `${name} {`, '}', keys.length, keys, write);
  }

  #property(object: object, key: string | number): string {
    const descriptor = Reflect.getOwnPropertyDescriptor(object, key);
    if (descriptor && 'value' in descriptor) return this.write(descriptor.value);
    return this.#spend(descriptor ? '[getter]' : '[empty]');
  }

  #list<T>(
    open: string,
    close: string,
    size: number,
    items: Iterable<T>,
    write: (item: T) => string,
  ): string {
    const { depth, items: most, width } = this.#limits;
    const parts: string[] = [];
    this.#spend(open);
    for (const item of this.#path.length > depth ? [] : items) {
      if (parts.length === most || this.#budget <= 0) break;
      parts.push(write(item));
    }
    if (parts.length < size) parts.push(parts.length ? `… ${size - parts.length} more` : '…');
    const line = parts.join(', ');
    if (line.length <= width) return open + line + close;
    return `${open}\n  ${parts.join(',\n').replaceAll('\n', '\n  ')}\n${close}`;
  }
}

function* indices(size: number): Generator<number> {
  for (let index = 0; index < size; index++) yield index;
}

/** The text of an object whose properties say nothing, or too much. */
function atomOf(value: object): string | undefined {
  if (typeof value === 'function') return `function ${textOf(dataOf(value, 'name'))}`.trim();
  if (value instanceof DOMException)
    return `${builtIn(DOMException, 'name', value)}: ${builtIn(DOMException, 'message', value)}`;
  if (value instanceof Error) {
    const [name, code, message] = ['name', 'code', 'message'].map((key) => textOf(dataOf(value, key)));
    return `${name === 'Error' ? classNameOf(value) : name}${code && ` [${code}]`}${message && `: ${message}`}`;
  }
  if (value instanceof Date) {
    const time = Date.prototype.getTime.call(value);
    return Number.isNaN(time) ? 'Invalid Date' : new Date(time).toISOString();
  }
  if (value instanceof RegExp) return `/${builtIn(RegExp, 'source', value)}/`;
  if (value instanceof URL) return builtIn(URL, 'href', value);
  if (value instanceof URLSearchParams) return `?${URLSearchParams.prototype.toString.call(value)}`;
  if (value instanceof Element) return `<${builtIn(Element, 'localName', value)}>`;
  if (value instanceof ActivatedRoute) return builtIn(ActivatedRoute, 'value', value).url;
  if (value instanceof Router) return `at ${value.current.url}`;
  if (value instanceof Scope) return `Scope ${textOf(dataOf(value, 'name'))}`;
  return undefined;
}

/** What one of Scopeway's own watchables holds. Anyone else's `value` is a getter, and is left alone. */
function stateOf(source: object): { status?: string; value?: unknown } | undefined {
  if (source instanceof Cubit) return { value: builtIn(Cubit, 'state', source) };
  if (source instanceof ValueNotifier) return { value: builtIn(ValueNotifier, 'value', source) };
  if (!(source instanceof Command)) return undefined;
  const result = builtIn(Command, 'results', source).value;
  const value: unknown = result.status === 'error' ? result.error : builtIn(Command, 'value', source);
  return value === undefined ? { status: result.status } : { status: result.status, value };
}

/** Any value as text of bounded length. It runs no getter or method of the value, and never throws. */
export function preview(value: unknown, limits: Limits = BRIEF): string {
  return clip(new Writer(limits).write(value), limits.length);
}

/** A live value that can be previewed on demand, and is not kept alive by that. */
export class Peek {
  #source: WeakRef<object> | string;

  constructor(value: unknown) {
    this.#source = isObject(value) ? new WeakRef(value) : preview(value, FULL);
  }

  get object(): object | undefined {
    return typeof this.#source === 'string' ? undefined : this.#source.deref();
  }

  text(limits: Limits = BRIEF): string {
    if (typeof this.#source === 'string') return clip(this.#source, limits.length);
    const { object } = this;
    return object ? preview(object, limits) : '[collected]';
  }
}
