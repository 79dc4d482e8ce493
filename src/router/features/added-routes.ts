import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature } from '../navigation/feature.js';
import type { AddRoutesOptions } from '../navigation/options.js';
import { restart } from '../navigation/pipeline.js';
import { go } from '../navigation/requests.js';
import type { Route } from '../table/route.js';
import { type RouteNode, compile } from '../table/route-node.js';
import type { RouteTable } from '../table/route-table.js';
import { LIST } from '../table/validation.js';

declare module '../tree/activated-route.js' {
  interface Methods {
    addRoutes?: (routes: readonly Route[], options?: AddRoutesOptions) => () => Promise<void>;
  }
}

/** The routers that run on each table: an app and its navigators share one. */
const users = /* @__PURE__ */ new WeakMap<RouteTable, Set<RouterCore>>();

/** `router.addRoutes`. */
export const withAddedRoutes = (): Feature => ({
  name: 'withAddedRoutes',
  setUp(core) {
    const { table } = core;
    const routers = users.get(table) ?? new Set();
    users.set(table, routers);
    core.methods.addRoutes = (routes, { parent } = {}) => {
      if (!LIST[1](routes)) fail('invalid-argument', 'addRoutes takes an array of routes.');
      const module = parent === undefined ? table.app : findModule(table.app, parent);
      const first = (module.children.at(-1)?.position ?? -1) + 1;
      const nodes = routes.map((route, index) => compile(route, module, first + index));
      table.change(module, { children: [...module.children, ...nodes] });
      return async () => {
        table.change(module, { children: module.children.filter((node) => !nodes.includes(node)) });
        await Promise.all([...routers].map((each) => leave(each, nodes)));
      };
    };
    return {
      onStart: () => void routers.add(core),
      reset: () => void (core.isClosed && routers.delete(core)),
    };
  },
});

function findModule(app: RouteNode, parent: Route | string): RouteNode {
  const below = ({ children }: RouteNode): RouteNode[] => children.flatMap((node) => [node, ...below(node)]);
  const nodes = below(app);
  const found =
    nodes.find(({ declared, route }) => declared === parent || route.name === parent) ??
    nodes.find(({ pattern, route }) => pattern === parent && (route.path ?? route.pattern) !== undefined);
  const label = typeof parent === 'string' ? parent : parent?.path;
  const hint = advice(
    'Name a module by its object, name or full path. Those in lazy code count once it has loaded.',
  );
  return found ?? fail('invalid-route', `The parent ${label} is not in the route table. ${hint}`);
}

/** Closes the entries of removed routes, asking no guard, and shows something else if one was on show. */
async function leave(core: RouterCore, removed: RouteNode[]): Promise<void> {
  const { tree, table, underWay } = core;
  const isRemoved = (node: RouteNode) => removed.includes(node);
  const depth = tree.chain.findIndex(({ node }) => isRemoved(node));
  if (depth >= 0) tree.chain = tree.chain.slice(0, depth);
  core.evict(tree.root.below().filter(({ node }) => isRemoved(node)));

  const hasPage = (path: string) =>
    table.find(path).length || core.ask(({ fallBack }) => fallBack?.(path))?.length;
  if (depth < 0 ? underWay?.plan?.nodes.some(isRemoved) : underWay || hasPage(core.current.path))
    restart(core);
  else if (depth >= 0) {
    const above = tree.chain.findLast(({ url }) => hasPage(url))?.url ?? '/';
    void go(core, above, { replace: true }, { trigger: 'refresh' });
  }
  await core.settled();
}
