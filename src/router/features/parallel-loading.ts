import { deferred } from '../../di/deferred.js';
import { DEVELOPMENT } from '../../di/development.js';
import { attempt } from '../../di/errors.js';
import { fillLevel, openLevel } from '../navigation/enter.js';
import type { Feature } from '../navigation/feature.js';
import { isAdmitted } from '../navigation/guards.js';
import { fetchCode } from '../navigation/match.js';
import { type Plan, scopeAbove } from '../navigation/plan.js';
import type { Transaction } from '../navigation/transaction.js';
import type { RouteNode } from '../table/route-node.js';
import { FUNCTION } from '../table/validation.js';

declare module '../navigation/transaction.js' {
  interface Round {
    prefetched?: Set<RouteNode>;
  }
}

const ignore = () => {};

/** The option `loading: 'parallel'`, and the route field `prefetch`. */
export const withParallelLoading = (): Feature => ({
  name: 'withParallelLoading',
  fields: { prefetch: FUNCTION },
  options: {
    loading: ["'sequential' or 'parallel'", (value) => value === 'sequential' || value === 'parallel'],
  },
  setUp: ({ options }) => ({
    chosen: startAhead,
    allowed: startAhead,
    enter: options.loading === 'parallel' ? enterAtOnce : undefined,
  }),
});

/** Starts the `prefetch`, and in parallel the fetch of the code, of each route down to the first guard yet to allow. */
function startAhead(navigation: Transaction): void {
  const { core, plan, round } = navigation;
  const isParallel = core.options.loading === 'parallel';
  const hasPassed = (node: RouteNode) =>
    round.asks === 'none' || (round.allowed.get(node) ?? 0) >= node.canActivate.length;
  if (!plan || !hasPassed(core.table.app)) return;

  for (const [depth, node] of plan.nodes.entries()) {
    const { load, prefetch } = node.route;
    if (navigation.phase === 'over') return;
    if (!isAdmitted(navigation, plan, depth) && (!hasPassed(node) || 'enter' in node.route)) return;
    if (load && isParallel) fetchCode(navigation, node).catch(ignore);
    const needsData = !plan.entries[depth] || depth >= plan.firstChanged;
    if (prefetch && needsData && !round.prefetched?.has(node)) {
      const scope = scopeAbove(navigation, node);
      (round.prefetched ??= new Set()).add(node);
      // Its failure is left to the resolver, which will meet it again.
      attempt(() => {
        const result = scope.run(
          () => prefetch(navigation.context(node, scope)),
          `prefetch of ${node.pattern}`,
        );
        if (DEVELOPMENT)
          core.notify((observer) => observer.onAside?.({ name: 'prefetch', node, result }, navigation));
        return result;
      }, ignore);
    }
    // Its code may bring a guard.
    if (load && !isParallel) return;
  }
}

/** Opens the scopes in turn, and lets each route's resolvers run while those below it are being opened. */
async function enterAtOnce(navigation: Transaction, plan: Plan, count: number): Promise<void> {
  let filling: Promise<void> | undefined;
  const failure = deferred<never>();
  for (let depth = 0; depth < count; depth++) {
    try {
      await Promise.race([failure.promise, openLevel(navigation, plan, depth)]);
    } catch (error) {
      // As in turn, what the routes above make of the URL comes first.
      await filling;
      throw error;
    }
    filling = fillLevel(navigation, plan, depth);
    filling.catch(failure.reject);
  }
  // Parents that are entered only for the guard of a lazy route go on loading beside its code.
  if (count === plan.nodes.length) await filling;
}
