import { advice } from '../../di/development.js';
import { isThenable } from '../../di/errors.js';
import { classOf, failRoute, isClass } from '../table/component.js';
import type { ComponentClass, PageHooks, View } from '../table/route.js';

/** A view that has been made: an element, a template with the function that gives the next one, or a notice. */
export interface Mounted {
  readonly element?: PageHooks & object;
  readonly render?: (input: never) => unknown;
  template?: unknown;
  /** Why there is no page. The outlet has a template for it. */
  readonly notice?: { readonly message: string; readonly retry: () => void };
  /** What an outlet shows: the element, or the container that it rendered the template into. */
  node?: HTMLElement;
  /** The container of a template that a server drew. */
  readonly container?: HTMLElement;
  /** Its first render is over, for better or worse. */
  hasRendered?: boolean;
}

let generatedTags = 0;
const defined = /* @__PURE__ */ new WeakSet<object>();

/** Makes a view. Call it inside the scope that the view's constructor should inject from. */
export function mount<Input>(view: View<Input>, input: Input, label: string): Mounted {
  const isDefined = defined.has(view as object);
  if (!isDefined && typeof view === 'function' && !isClass(view)) {
    const template = view(input);
    if (isThenable(template))
      failRoute(label, `renders a promise. ${advice('Fetch code in load, and data in resolve.')}`);
    return { render: view, template };
  }
  const Component = isDefined ? (view as ComponentClass) : define(view, label);
  // Not createElement, which would report a throwing constructor and carry on with a broken element.
  return { element: new Component() };
}

/** Gives a component's class, once that is a custom element. */
function define(component: unknown, label: string): ComponentClass {
  const Component = classOf(component, label);
  if (globalThis.document && !isRegistered(Component)) {
    const stem = `route-${Component.name.toLowerCase().replace(/[^a-z\d]/g, '')}-`;
    while (customElements.get(stem + ++generatedTags));
    customElements.define(stem + generatedTags, Component as CustomElementConstructor);
  }
  defined.add(Component);
  return Component;
}

/**
 * `HTMLElement` refuses to construct a class that no registry has, and runs none of the class's own code for one that
 * a registry does have. `getName` would be simpler, but older browsers lack it, and polyfills hide classes from it.
 */
function isRegistered(Component: ComponentClass): boolean {
  try {
    return !!(customElements.getName?.(Component as never) ?? Reflect.construct(HTMLElement, [], Component));
  } catch {
    return false;
  }
}
