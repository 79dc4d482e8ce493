import { fail, isThenable } from '../../di/errors.js';
import type { ComponentClass, PageHooks, View } from '../table/route.js';

/** A view that has been made: an element, or a template with the function that gives the next one. */
export interface Mounted {
  readonly element?: PageHooks & object;
  readonly render?: (input: never) => unknown;
  template?: unknown;
  /** What an outlet shows: the element, or the container that it rendered the template into. */
  node?: HTMLElement;
}

let generatedTags = 0;
const defined = /* @__PURE__ */ new WeakSet<object>();

/** Unlike a plain function's, a class's `prototype` cannot be assigned. */
export const isClass = (value: unknown): value is ComponentClass =>
  typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;

export function failRoute(label: string, problem: string): never {
  fail('invalid-route', `Route ${label} ${problem}`);
}

export function classOf(component: unknown, label: string): ComponentClass {
  const found = typeof component === 'string' ? globalThis.customElements?.get(component) : component;
  // Where there is no DOM, any class will do.
  const Base = globalThis.document ? HTMLElement : Object;
  if (isClass(found) && found.prototype instanceof Base) return found;
  failRoute(
    label,
    typeof component === 'string'
      ? `shows <${component}>, which is not defined. Import its module first, or in the route's load.`
      : component === undefined
        ? 'has undefined as its component. Check its import: a circular one is the likely cause.'
        : 'needs an element class or a tag name as its component. A template goes in render, an import in load.',
  );
}

/** Makes a view. Call it inside the scope that the view's constructor should inject from. */
export function mount<Input>(view: View<Input>, input: Input, label: string): Mounted {
  const isDefined = defined.has(view as object);
  if (!isDefined && typeof view === 'function' && !isClass(view)) {
    const template = view(input);
    if (isThenable(template)) failRoute(label, 'renders a promise. Fetch code in load, and data in resolve.');
    return { render: view, template };
  }
  const Component = isDefined ? (view as ComponentClass) : define(view, label);
  // Not createElement, which would report a throwing constructor and carry on with a broken element.
  return { element: new Component() };
}

/** Gives a component's class, once that is a custom element. */
function define(component: unknown, label: string): ComponentClass {
  const Component = classOf(component, label);
  const constructor = Component as CustomElementConstructor;
  if (globalThis.document && !customElements.getName(constructor)) {
    const stem = `route-${Component.name.toLowerCase().replace(/[^a-z\d]/g, '')}-`;
    while (customElements.get(stem + ++generatedTags));
    customElements.define(stem + generatedTags, constructor);
  }
  defined.add(Component);
  return Component;
}
