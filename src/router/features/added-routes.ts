import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { AddRoutesOptions } from '../navigation/options.js';
import { launchAt, restart } from '../navigation/pipeline.js';
import type { Transaction } from '../navigation/transaction.js';
import { type Candidate, pathOf } from '../table/candidate.js';
import type { Route } from '../table/route.js';
import { type RouteNode, compile } from '../table/route-node.js';
import type { RouteTable } from '../table/route-table.js';
import { LIST } from '../table/validation.js';

declare module '../tree/activated-route.js' {
  interface Methods {
    addRoutes?: (routes: readonly Route[], options?: AddRoutesOptions) => () => Promise<void>;
  }
}

type Leave = (removed: RouteNode[]) => Promise<unknown>;

/** How each router that runs on a table leaves removed routes: an app and its navigators share one. */
const users = /* @__PURE__ */ new WeakMap<RouteTable, Set<Leave>>();

const below = ({ children }: { children: RouteNode[] }): RouteNode[] =>
  children.flatMap((node) => [node, ...below(node)]);

/** `router.addRoutes`. */
export const withAddedRoutes = (): Feature => ({ name: 'withAddedRoutes', setUp });

function setUp(core: RouterCore): Points {
  const { table, tree } = core;
  const leavers = users.get(table) ?? new Set();
  users.set(table, leavers);
  /** For the path of each page that was alive when it was removed, the paths of the routes above it. */
  const orphans = new Map<string, string[]>();
  let shown: Candidate | undefined;
  const hasPage = (path: string) => table.find(path)[0] ?? core.ask(({ fallBack }) => fallBack?.(path))?.[0];

  core.offer('addRoutes', (routes, { parent } = {}) => {
    if (!LIST[1](routes)) fail('invalid-argument', 'addRoutes takes an array of routes.');
    const module = parent === undefined ? table.app : findModule(table.app, parent);
    const first = (module.children.at(-1)?.position ?? -1) + 1;
    const nodes = routes.map((route, index) => compile(route, module, first + index));
    table.change(module, { children: [...module.children, ...nodes] });
    return async () => {
      // They have been removed before, or their module has.
      if (!below(table.app).includes(nodes[0] as RouteNode)) return;
      table.change(module, { children: module.children.filter((node) => !nodes.includes(node)) });
      // Code that is on its way counts only for the route that asked, and would put that back in the table.
      for (const node of below({ children: nodes })) node.route = { ...node.route };
      await Promise.all([...leavers].map((each) => each(nodes)));
    };
  });

  /** Closes the entries of removed routes, asking no guard, and shows something else if one was on show. */
  async function leave(removed: RouteNode[]): Promise<void> {
    const { underWay } = core;
    const isGone = ({ chain }: RouteNode) => chain.some((node) => removed.includes(node));
    const entries = tree.root.below().filter(({ node }) => isGone(node));
    // A sign-out closes the page before the scope that owns its route.
    for (const { activatedRoute, candidate } of [
      ...entries,
      { activatedRoute: core.current, candidate: shown },
    ]) {
      if (!candidate || !isGone(candidate.node)) continue;
      const paths = candidate.node.chain.map((node) => pathOf(node, candidate));
      orphans.set(activatedRoute.path, paths);
    }
    const rest = tree.chain.filter((entry) => !entries.includes(entry));
    if (rest.length < tree.chain.length) tree.chain = rest;
    core.evict(entries);

    const isDisturbed =
      underWay && (entries.length || !underWay.plan || isGone(underWay.plan.candidate.node));
    if (tree.chain === rest || isDisturbed) restart(core);
    if (tree.chain === rest) {
      while (core.underWay) await core.underWay.finished;
      // The navigation that was under way has not replaced the page after all.
      if (underWay && tree.chain === rest && !core.isClosed)
        await launchAt(core, 'refresh', tree.historyEntry);
    }
    // Not `settled`, which would wait for the scope whose disposer is removing them.
    await Promise.allSettled(entries.map(({ scope }) => scope.dispose()));
  }

  return {
    onStart(navigation: Transaction) {
      const { request, to, from } = navigation;
      leavers.add(leave);
      // Whether it is on show, covered or further back, a history entry of a removed page gives way.
      const above = (request.historyEntry ?? to.path === from?.path) && orphans.get(to.path);
      if (above && !hasPage(to.path)) navigation.redirect(above.findLast(hasPage) ?? '/');
    },
    committed: (_, { candidate }) => void (shown = candidate),
    reset: () => void (core.isClosed && leavers.delete(leave)),
  };
}

function findModule(app: RouteNode, parent: Route | string): RouteNode {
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
