import type { App } from '../model/app.js';
import type { BindingList, BindingReader } from './bindings.js';
import { type AnnotatedRoute, routeAnnotationOf } from '../model/catalogue.js';
import type { Place } from '../reading/summary.js';
import {
  type ClassValue,
  type MadeValue,
  type Value,
  UNDEFINED,
  UNKNOWN,
  isUndefined,
  textOf,
} from '../model/values.js';

/** A route, whether it is written as an object or as an annotation. */
export interface RouteSource {
  readonly place: Place;
  /** The object that holds its fields. */
  readonly fields: Value;
  readonly component?: ClassValue;
  /** The bindings of the group that it takes. */
  readonly group?: BindingList;
  readonly children?: RouteSource[];
}

/** The routes that one item of a table stands for, if they can be read. */
export function routesIn(app: App, reader: BindingReader, item: Value): RouteSource[] | undefined {
  function generated({ owner, options, group, children }: AnnotatedRoute): RouteSource {
    const list = group === undefined ? UNDEFINED : ({ kind: 'generated', name: 'bindings', group } as const);
    const { node: place } = owner;
    return {
      place,
      fields: options,
      component: owner,
      group: reader.read(list, place),
      children: children.map(generated),
    };
  }
  if (item.kind === 'object') return [{ place: item.node, fields: item }];
  if (item.kind === 'generated' && item.name === 'routes') return app.catalogue.routes.map(generated);
  return item.kind === 'made' && item.name === 'routesOf' ? listedByHand(app, reader, item) : undefined;
}

function listedByHand(
  { evaluator }: App,
  reader: BindingReader,
  { args, node }: MadeValue,
): RouteSource[] | undefined {
  const items = evaluator.items(args[0] ?? UNKNOWN);
  const classes = items.flatMap(({ value, isCertain }) => (value.kind === 'class' && isCertain ? value : []));
  const services = classes.filter((each) => !routeAnnotationOf(evaluator, each));
  const routes = new Map<unknown, RouteSource>();
  const top: RouteSource[] = [];
  let isReadable = classes.length === items.length;

  function add(component: ClassValue): RouteSource | undefined {
    const fields = routeAnnotationOf(evaluator, component)?.options;
    if (!fields || routes.has(component.node)) return routes.get(component.node);
    const [parent, scope] = [evaluator.property(fields, 'parent'), evaluator.property(fields, 'scope')];
    const bindings = isUndefined(scope)
      ? []
      : reader.select(services, { group: textOf(scope), env: undefined });
    const group = { bindings, unreadable: scope.kind === 'literal' ? undefined : node };
    const route = { place: component.node, fields, component, group, children: [] };
    routes.set(component.node, route);
    const siblings = parent.kind === 'class' ? add(parent)?.children : isUndefined(parent) ? top : undefined;
    if (siblings) siblings.push(route);
    else isReadable = false;
    return route;
  }

  classes.forEach(add);
  return isReadable ? top : undefined;
}

/** A route once its `load` has run: the objects that hold its fields, its component, and any table it fetched. */
export function withLoaded({ evaluator, elements }: App, { fields, place }: RouteSource) {
  const load = evaluator.property(fields, 'load');
  const fetched = isUndefined(load) ? UNDEFINED : evaluator.resultOf(load, []);
  const isModule = fetched.kind === 'module' || fetched.kind === 'object';
  const byDefault = isModule ? evaluator.property(fetched, 'default') : UNDEFINED;
  const loaded = isUndefined(byDefault) ? fetched : byDefault;
  const tables = loaded.kind === 'array' || loaded.kind === 'made' ? [loaded] : [];
  const parts = [fields];
  if (loaded.kind === 'object') parts.push(loaded);
  else if (!tables.length && loaded.kind !== 'class' && !isUndefined(load))
    parts.push({ kind: 'unknown', place });
  const written = parts
    .map((part) => evaluator.property(part, 'component'))
    .findLast((each) => !isUndefined(each));
  const component =
    loaded.kind === 'class' ? loaded : (elements.get(textOf(written)) ?? written ?? UNDEFINED);
  return { parts, component, tables };
}
