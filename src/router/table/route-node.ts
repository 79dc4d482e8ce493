import type { Bindings } from '../../di/binding.js';
import { type Parsed, type Part, parsePattern } from './parts.js';
import { joinPatterns } from './pattern.js';
import type { ComponentClass, Guard, LeaveGuard, Route, View } from './route.js';
import { advice } from '../../di/development.js';
import { type Schema, checkRoute, isField } from './validation.js';
import { classOf, failRoute, isClass } from './component.js';

/** What follows from a route's fields. Loading a lazy route replaces it. */
export interface Description {
  route: Route;
  /** By outlet name; `''` is the main one. */
  views: [string, View][];
  bindings: Bindings;
  children: RouteNode[];
  canMatch: readonly Guard[];
  canActivate: readonly Guard[];
  canDeactivate: readonly LeaveGuard[];
}

/** A route at its place in the tree. */
export interface RouteNode extends Description {
  /** The full path pattern. */
  readonly pattern: string;
  /** Its parts begin with those of its parent. */
  readonly parsed: Parsed;
  /** From the outermost route to this one. The node that stands for the app has none. */
  readonly chain: readonly RouteNode[];
  /** The parameters of its own path. Unnamed ones go by their number in the full pattern. */
  readonly ownParams: readonly string[];
  /** Its index among its parent's children. */
  readonly position: number;
  readonly schema: Schema;
  /** The route as the app wrote it, without what it has loaded since. */
  readonly declared: Route;
}

const LISTS = ['canMatch', 'canActivate', 'canDeactivate', 'bindings', 'children'];
const NONE: readonly never[] = [];

const listOf = <G extends LeaveGuard>(guards: G | readonly G[] | undefined) =>
  (guards ? [guards].flat() : NONE) as readonly G[];

/** The node above all routes. It carries the router's own guards and views. */
export function compileApp(app: Route, schema: Schema): RouteNode {
  const node = {
    pattern: '/',
    parsed: parsePattern(''),
    chain: NONE,
    ownParams: NONE,
    schema,
  } as Partial<RouteNode> as RouteNode;
  return Object.assign(node, describe(node, app));
}

export function compile(route: Route | undefined, parent: RouteNode, position: number): RouteNode {
  if (typeof route !== 'object' || !route || Array.isArray(route)) {
    failRoute(
      parent.pattern,
      `has a child that is no route object. ${advice('If it is imported, look for a circular import.')}`,
    );
  }
  const path = route.path ?? route.pattern?.pathname ?? '';
  if (typeof path !== 'string') failRoute(parent.pattern, 'has a child whose path is not a string.');
  const pattern = joinPatterns(parent.pattern, path);
  if (parent.chain.length > 100)
    failRoute(parent.chain[0]?.pattern ?? '/', `contains itself. ${advice('Nest it through load.')}`);
  const parsed = pattern === parent.pattern ? parent.parsed : parsePattern(pattern);
  let ownParams: string[] | undefined;
  for (let index = parent.parsed.parts.length; index < parsed.parts.length; index++) {
    const { name } = parsed.parts[index] as Part;
    if (name && !ownParams?.push(name)) ownParams = [name];
  }
  const chain = parent.chain.slice();
  const node = {
    pattern,
    parsed,
    chain,
    ownParams: ownParams ?? NONE,
    position,
    schema: parent.schema,
    declared: route,
  } as unknown as RouteNode;
  chain.push(node);
  return Object.assign(node, describe(node, route));
}

function compileAll(routes: readonly Route[], parent: RouteNode, children: RouteNode[]): void {
  for (const route of routes) children.push(compile(route, parent, children.length));
}

function describe(node: RouteNode, route: Route, known: readonly RouteNode[] = NONE): Description {
  const { pattern } = node;
  // A lazy route's tag name may be defined by the code that it loads.
  const isDeferred = route.load && typeof route.component === 'string';
  const component = 'component' in route && !isDeferred ? classOf(route.component, pattern) : undefined;
  checkRoute(route, node.schema, pattern, component);
  if (route.component && route.render)
    failRoute(pattern, `has both component and render. ${advice('Keep one.')}`);
  const main = component ?? route.render?.bind(route);
  const views: [string, View][] = main ? [['', main]] : [];
  if (route.outlets) views.push(...Object.entries(route.outlets));

  let bindings = route.bindings ?? NONE;
  // A set, because the route and its views may each list the same class.
  views.forEach(({ 1: view }) => {
    if ((view as ComponentClass).bindings && isClass(view))
      bindings = [...new Set([...bindings, ...view.bindings!])];
  });

  const children = known.slice();
  // Declared children come first, and are compiled once, whatever has been added beside them since.
  if (route.children) compileAll(route.children.slice(node.route?.children?.length), node, children);
  if (!route.load && component?.routes) compileAll(component.routes, node, children);

  return {
    route,
    views,
    bindings,
    children,
    canMatch: listOf(route.canMatch),
    canActivate: listOf(route.canActivate),
    canDeactivate: listOf(route.canDeactivate),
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
    // A module that only defines the route's tag may export anything, and not every bundler marks it as one.
    if (field === 'path' || (!byDefault && route.component && !isField(field, node.schema))) continue;
    if (own === undefined || own === value || field === 'component') merged[field] = value;
    else if (LISTS.includes(field)) merged[field] = [own, value].flat();
    else if (field === 'data') merged[field] = { ...own, ...(value as object) };
    else
      failRoute(
        node.pattern,
        `has ${field} both in its declaration and in what it loads. ${advice('Keep one.')}`,
      );
  }
  if (
    !['component', 'render', 'outlets', 'children', 'redirectTo', 'load'].some((field) => field in merged)
  ) {
    failRoute(
      node.pattern,
      `loaded nothing to show. ${advice('Export a component, a route array or a route as the default.')}`,
    );
  }
  return describe(node, merged, node.children);
}
