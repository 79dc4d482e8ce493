import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import type { ComponentClass } from './route.js';

/** Unlike a plain function's, a class's `prototype` cannot be assigned. */
export const isClass = (value: unknown): value is ComponentClass =>
  typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;

export function failRoute(label: string, problem: string): never {
  fail('invalid-route', `Route ${label} ${problem}`);
}

/** The class that a route's `component` stands for. */
export function classOf(component: unknown, label: string): ComponentClass {
  const found = typeof component === 'string' ? globalThis.customElements?.get(component) : component;
  // Where there is no DOM, any class will do.
  const Base = globalThis.document ? HTMLElement : Object;
  if (isClass(found) && found.prototype instanceof Base) return found;
  failRoute(
    label,
    typeof component === 'string'
      ? `shows <${component}>, which is not defined. ${advice("Import its module first, or in the route's load.")}`
      : component === undefined
        ? `has undefined as its component. ${advice('Check its import: a circular one is the likely cause.')}`
        : `needs an element class or a tag name as its component. ${advice('A template goes in render, an import in load.')}`,
  );
}

/** The name of the only route of a router that stands in for one that could not be made. */
export const UNMADE = 'unmade';
