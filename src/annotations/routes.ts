import { fail } from '../di/errors.js';
import type { ComponentClass, Route } from '../router/table/route.js';
import { bindingsOf } from './declarations.js';
import {
  type AnyClass,
  type DecoratorArgs,
  checkCalled,
  checkClasses,
  failMisplaced,
  readDecoration,
} from './decoration.js';

/** Options of {@link routeModule}: the fields of a route, and two more. */
export interface RouteModuleOptions extends Omit<Route, 'component' | 'render' | 'load' | 'pattern'> {
  /** The `@routeModule` class that this route is a child of. */
  readonly parent?: ComponentClass;
  /** Adds the group of this name to the route's bindings. */
  readonly scope?: string;
}

/** Options of {@link page}. */
export interface PageOptions extends Omit<RouteModuleOptions, 'children'> {
  readonly path: string;
}

/** Stands on the component of a page or a module. */
export type RouteDecorator = (target: ComponentClass, context?: ClassDecoratorContext) => void;

const annotated = /* @__PURE__ */ new WeakMap<object, { isModule: boolean; options: RouteModuleOptions }>();

const annotation =
  (label: 'page' | 'routeModule') =>
  (options: RouteModuleOptions = {}, misplaced?: unknown) => {
    checkCalled(label, options, misplaced);
    const isModule = label === 'routeModule';
    if (!isModule && typeof options.path !== 'string') {
      fail('invalid-route', "@page needs a path: @page({ path: '/about' }). An index page has ''.");
    }
    if ('parent' in options && !annotated.get(options.parent as object)?.isModule) {
      fail(
        'invalid-route',
        `The parent of ${options.path ?? 'a pathless module'} is not a @routeModule class.`,
        'Annotate it, or look for a circular import: a module must not import its pages.',
      );
    }
    return (...args: DecoratorArgs): void => {
      const { kind, withClass } = readDecoration(label, args);
      if (kind !== 'class') failMisplaced(label, 'belongs on an element class. Move it to one.');
      withClass((owner) => {
        if (annotated.has(owner)) {
          fail('invalid-route', `${owner.name} has two route annotations. Give the second to a subclass.`);
        }
        annotated.set(owner, { isModule, options });
      });
    };
  };

/** Makes an element class the component of a route. */
export const page = /* @__PURE__ */ annotation('page') as (options: PageOptions) => RouteDecorator;

/** Makes an element class the component of a route that others name as their `parent`. */
export const routeModule = /* @__PURE__ */ annotation('routeModule') as (
  options?: RouteModuleOptions,
) => RouteDecorator;

/** The route that one class declares, with further bindings before its own and further children after. */
export function routeOf(component: ComponentClass, more: Pick<Route, 'bindings' | 'children'> = {}): Route {
  const {
    parent,
    scope,
    bindings = [],
    children = [],
    ...route
  } = annotated.get(component)?.options ??
  fail('invalid-route', `${component?.name} is not a route. Annotate it with @page or @routeModule.`);
  const allChildren = [...children, ...(more.children ?? [])];
  return {
    ...route,
    component,
    bindings: [...(more.bindings ?? []), ...bindings],
    ...(allChildren.length > 0 && { children: allChildren }),
  };
}

/**
 * The route table that `@page` and `@routeModule` classes declare, nested by `parent`.
 * A route that names a `scope` takes that group from the other classes in the list.
 */
export function routesOf(classes: readonly AnyClass[]): readonly Route[] {
  checkClasses('routesOf', classes);
  const services = classes.filter((each) => !annotated.has(each));
  const byParent = new Map<unknown, Set<ComponentClass>>();

  function place(component: ComponentClass): void {
    const parent = annotated.get(component)?.options.parent;
    byParent.set(parent, (byParent.get(parent) ?? new Set<ComponentClass>()).add(component));
    if (parent) place(parent);
  }

  function groupOf(component: ComponentClass) {
    const scope = annotated.get(component)?.options.scope;
    if (scope === undefined) return [];
    const group = bindingsOf(services, { scope });
    if (group.length) return group;
    fail('invalid-route', `${component.name} takes the scope "${scope}". List its classes in routesOf too.`);
  }

  const below = (parent?: ComponentClass): Route[] =>
    [...(byParent.get(parent) ?? [])].map((each) =>
      routeOf(each, { bindings: groupOf(each), children: below(each) }),
    );

  for (const each of classes) if (annotated.has(each)) place(each as ComponentClass);
  return below();
}
