import type { Bindings } from '../di/binding.js';
import { joinPatterns, parameterNames } from './pattern.js';
import type { Guard, Route, View } from './route.js';
import { classOf, failRoute, isClass } from './view.js';

/** What follows from a route's fields. Loading a lazy route replaces it. */
interface Description {
  route: Route;
  /** By outlet name; `''` is the main one. */
  views: [string, View][];
  bindings: Bindings;
  children: RouteNode[];
  canMatch: readonly Guard[];
  canActivate: readonly Guard[];
  canDeactivate: readonly Guard[];
}

/** A route at its place in the tree. */
export interface RouteNode extends Description {
  /** The full path pattern. */
  readonly pattern: string;
  /** From the outermost route to this one. The node that stands for the app has none. */
  readonly chain: readonly RouteNode[];
  /** The parameters of its own path; `undefined` for each unnamed one. */
  readonly ownParams: readonly (string | undefined)[];
  /** Built only for patterns that the index cannot match. */
  urlPattern?: URLPattern;
}

const GUARDS = ['canMatch', 'canActivate', 'canDeactivate'] as const;
const LISTS: readonly string[] = [...GUARDS, 'bindings', 'children'];
const NONE: readonly never[] = [];

/** The node above all routes. It carries the router's own guards and `pending` and `error` views. */
export function compileApp(app: Route): RouteNode {
  const node = { pattern: '/', chain: NONE, ownParams: NONE } as Partial<RouteNode> as RouteNode;
  return Object.assign(node, describe(node, app));
}

function compile(route: Route | undefined, parent: RouteNode): RouteNode {
  if (typeof route !== 'object' || !route || Array.isArray(route)) {
    failRoute(
      parent.pattern,
      'has a child that is no route object. If it is imported, look for a circular import.',
    );
  }
  const path = route.path ?? route.pattern?.pathname ?? '';
  if (typeof path !== 'string') failRoute(parent.pattern, 'has a child whose path is not a string.');
  const pattern = joinPatterns(parent.pattern, path);
  if (parent.chain.length > 100)
    failRoute(parent.chain[0]?.pattern ?? '/', 'contains itself. Nest it through load.');
  const ownParams = /[:*(]/.test(path) ? parameterNames(path) : NONE;
  const node = { pattern, chain: parent.chain, ownParams } as Partial<RouteNode> as RouteNode;
  Object.assign(node, { chain: parent.chain.concat(node) });
  return Object.assign(node, describe(node, route));
}

function describe(node: RouteNode, route: Route, known: readonly RouteNode[] = NONE): Description {
  const { pattern } = node;
  // A lazy route's tag name may be defined by the code that it loads.
  const isDeferred = route.load && typeof route.component === 'string';
  const component = 'component' in route && !isDeferred ? classOf(route.component, pattern) : undefined;
  if (route.component && route.render) failRoute(pattern, 'has both component and render. Keep one.');
  const main = component ?? route.render?.bind(route);
  const views: [string, View][] = main ? [['', main]] : [];
  if (route.outlets) views.push(...Object.entries(route.outlets));

  const [canMatch, canActivate, canDeactivate] = GUARDS.map((kind) => {
    const guards = route[kind] === undefined ? NONE : [route[kind]].flat();
    if (guards.some((guard) => typeof guard !== 'function'))
      failRoute(pattern, `has a ${kind} that is no function.`);
    return guards;
  }) as [Guard[], Guard[], Guard[]];
  if (!Array.isArray(route.children ?? NONE)) failRoute(pattern, 'needs an array of routes.');
  const own = (route.children ?? NONE).slice(known.length);
  const children = [...own, ...((!route.load && component?.routes) || NONE)].map((child) =>
    compile(child, node),
  );

  return {
    route,
    views,
    bindings: [route.bindings ?? NONE, views.map(([, view]) => (isClass(view) && view.bindings) || NONE)],
    children: [...known, ...children],
    canMatch,
    canActivate,
    canDeactivate,
  };
}

/** What a lazy node becomes with the module that its `load` gave. */
export function describeLoaded(node: RouteNode, module: unknown): Description {
  const { load, ...route } = node.route;
  const { default: byDefault, [Symbol.toStringTag]: tag } = (module ?? {}) as Record<PropertyKey, unknown>;
  const loaded = byDefault ?? (tag === 'Module' ? undefined : module);
  const rest: object =
    typeof loaded === 'function'
      ? { component: loaded }
      : Array.isArray(loaded)
        ? { children: loaded }
        : { ...loaded! };

  const merged: Record<string, unknown> = { ...route };
  for (const [field, value] of Object.entries(rest) as [string, unknown][]) {
    const own = merged[field];
    if (field === 'path') continue;
    if (own === undefined || own === value || field === 'component') merged[field] = value;
    else if (LISTS.includes(field)) merged[field] = [own, value].flat();
    else if (field === 'data') merged[field] = { ...own, ...(value as object) };
    else failRoute(node.pattern, `has ${field} both in its declaration and in what it loads. Keep one.`);
  }
  if (
    !['component', 'render', 'outlets', 'children', 'redirectTo', 'load'].some((field) => field in merged)
  ) {
    failRoute(
      node.pattern,
      'loaded nothing to show. Export a component, a route array or a route as the default.',
    );
  }
  return describe(node, merged, node.children);
}
