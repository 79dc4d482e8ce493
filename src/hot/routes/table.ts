import type { RouterOptions } from '../../router/navigation/options.js';
import { isClass } from '../../router/table/component.js';
import { RouteIndex } from '../../router/table/route-index.js';
import { type RouteNode, compileApp, describeLoaded } from '../../router/table/route-node.js';
import type { RouteTable } from '../../router/table/route-table.js';
import { matchesAlike } from './compare.js';

/** For each node of the new tree, the one in the table that stands for the same route. */
type Pairs = Map<RouteNode, RouteNode>;

/**
 * Gives a table new routes. The nodes of those that are still there stay, since entries are tied to them. If the
 * routes are not valid, it throws and the table is as it was. Returns whether a URL might now lead elsewhere.
 */
export async function swapTable(table: RouteTable, options: RouterOptions): Promise<boolean> {
  const { routes, canActivate, pending, error, notFound } = options;
  const app = compileApp({ children: routes, canActivate, pending, error, notFound }, table.app.schema);
  const pairs: Pairs = new Map();
  let version;
  // A preload may arrive meanwhile, with code that this tree does not have yet.
  do {
    version = table.version;
    await pair(table.app, app, pairs);
  } while (version !== table.version);
  new RouteIndex().add(app);

  let matchesAnew = false;
  const adopt = (node: RouteNode, above: readonly RouteNode[]): RouteNode => {
    const old = pairs.get(node);
    const own = old ?? node;
    const chain = node === app ? above : [...above, own];
    const added = old ? addedTo(old) : [];
    const children = [...node.children.map((child) => adopt(child, chain)), ...added];
    added.forEach((child, index) => Object.assign(child, { position: node.children.length + index }));
    const isAlike =
      old?.children.length === children.length && old.children.every((each, at) => each === children[at]);
    matchesAnew ||= !old || !isAlike || !matchesAlike(old, node);
    return Object.assign(own, node, { chain, children });
  };
  // Out of the index while they change, since it files each under its old description.
  const { children } = table.app;
  table.change(table.app, { children: [] });
  table.app.children = children;
  const next = adopt(app, []).children;
  table.app.children = [];
  table.change(table.app, { children: next });
  return matchesAnew;
}

/** Its children from `addRoutes`, which no declaration has. */
function addedTo({ route, views, children }: RouteNode): RouteNode[] {
  const main = views[0]?.[0] === '' ? views[0][1] : undefined;
  const count = (route.children?.length ?? 0) + ((!route.load && isClass(main) && main.routes?.length) || 0);
  return children.slice(count);
}

const shapeOf = ({ pattern, declared }: RouteNode) =>
  `${(declared.path ?? declared.pattern) === undefined ? 'pathless' : 'path'} ${pattern}`;

async function pair(old: RouteNode, node: RouteNode, pairs: Pairs): Promise<void> {
  pairs.set(node, old);
  // What had been fetched is fetched again, which costs no request unless the route now names another module.
  while (node.route.load && old.declared?.load && old.route !== old.declared)
    Object.assign(node, describeLoaded(node, await node.route.load()));

  const added = addedTo(old);
  const free = new Map<string, RouteNode[]>();
  for (const child of old.children)
    if (!added.includes(child)) free.set(shapeOf(child), [...(free.get(shapeOf(child)) ?? []), child]);
  const waits = node.children.flatMap((child) => {
    const alike = free.get(shapeOf(child)) ?? [];
    const named = alike.findIndex(
      ({ declared }) =>
        declared === child.declared || (declared.name && declared.name === child.declared.name),
    );
    const [found] = alike.splice(Math.max(0, named), 1);
    return found ? pair(found, child, pairs) : [];
  });
  await Promise.all(waits);
}

export const isInTable = (node: RouteNode, table: RouteTable): boolean =>
  node.chain.every((each, depth) => (node.chain[depth - 1] ?? table.app).children.includes(each));
