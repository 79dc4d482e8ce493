import { isObject } from '../../di/records.js';
import { isClass } from '../../router/table/component.js';
import { reload } from '../unsound.js';
import type { Cell } from './modules.js';

/** Where each class, function and object at the top of a module was declared. */
const births = new WeakMap<object, { readonly id: string; readonly label: string }>();
const retired = new WeakSet<object>();
/** Instances that have been closed or removed, and may still finish what they had begun. */
export const dismissed = new WeakSet<object>();
let unguarded: object[] = [];

const idOf = ({ module }: Cell, name: string) => `${name} ${module.id}`;

/** A cell declares its names again inside itself, and esbuild numbers a name that hides another. */
export function keepName(value: unknown, name: string): void {
  const own: unknown = typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'name')?.value;
  if (
    typeof own === 'string' &&
    own !== name &&
    [name, `_${name}`].some((stem) => own.startsWith(stem) && /^\d*$/.test(own.slice(stem.length)))
  )
    Reflect.defineProperty(value as object, 'name', { value: name });
}

export function noteBirth(cell: Cell, name: string, value: unknown): void {
  if (cell.info.makes) keepName(value, name);
  if (cell.info.makes && isObject(value) && !births.has(value))
    births.set(value, { id: idOf(cell, name), label: `${name} (${cell.module.manifest.file})` });
}

export const wasBornAs = (cell: Cell, name: string, value: unknown): value is object =>
  births.get(value as object)?.id === idOf(cell, name);

/** Whether the app declared it, so that an edit can replace it. */
export const isDeclared = (value: object): boolean => births.has(value);

/** The same for all versions of one declaration. */
export const lineageOf = (value: unknown): unknown => births.get(value as object)?.id ?? value;

export const labelOfDeclared = (value: object): string => births.get(value)?.label ?? 'a binding';

export const isRetired = (value: unknown): boolean => retired.has(value as object);

/** Marks a value that an edit has replaced. */
export function retire(value: object): void {
  retired.add(value);
  if (isClass(value)) unguarded.push(value);
}

/** The replaced class or function that a value is, or is an instance of. */
export function retiredIn(value: unknown): object | undefined {
  if (!isObject(value)) return undefined;
  if (retired.has(value)) return value;
  try {
    const { constructor } = (Object.getPrototypeOf(value) ?? {}) as { constructor?: object };
    return isRetired(constructor) ? constructor : undefined;
  } catch {
    // A revoked proxy.
    return undefined;
  }
}

/** No list can hold every instance, so from now on the methods of replaced classes give away any that was missed. */
export function guardRetired(): void {
  for (const type of unguarded) {
    const { prototype } = type as { prototype: object };
    for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (typeof method !== 'function' || name === 'constructor') continue;
      Reflect.set(prototype, name, function (this: object, ...args: unknown[]): unknown {
        if (!dismissed.has(this) && retiredIn(this))
          reload(`an instance of ${labelOfDeclared(type)} from before the edit is still in use.`);
        return (method as (...args: unknown[]) => unknown).apply(this, args);
      });
    }
  }
  unguarded = [];
}
