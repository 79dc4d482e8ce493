import { isThenable } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import { withoutPending } from '../features/overlays.js';
import type { Plan } from './plan.js';
import type { RouteNode } from '../table/route-node.js';
import { Redirect, STOP, type Transaction } from './transaction.js';

/** Turns a guard's answer into a redirect, or into whether it allows. */
export function allows(answer: unknown, navigation: Transaction): boolean {
  if (typeof answer === 'string' || answer instanceof URL) throw new Redirect(answer, navigation.to.url);
  return answer !== false;
}

/** Step 2: asks the routes that will close, innermost first. One that is parked or covered loses nothing. */
export async function confirmLeaving(navigation: Transaction, plan: Plan): Promise<void> {
  const { tree } = navigation.core;
  // The app itself ended these routes by pushing a scope.
  if (tree.isStale) return;
  for (const entry of tree.leaving(plan)) {
    if (!entry.node.canDeactivate.length || navigation.released.has(entry)) continue;
    // Ahead of its answer, so that a guard that redirects is not asked again on the way to its own target.
    navigation.released.add(entry);
    const { node, scope, element } = entry;
    for (const guard of node.canDeactivate) {
      const ask = () => {
        const answer = guard(navigation.context(scope, { element }));
        return isThenable(answer) ? withoutPending(navigation, answer) : answer;
      };
      if (!allows(await navigation.step('canDeactivate', node, scope, ask), navigation)) throw STOP;
    }
  }
}

/** Runs those of a route's `canActivate` guards that have not allowed this URL yet: lazy code may add more. */
export async function confirmEntering(navigation: Transaction, node: RouteNode, scope: Scope): Promise<void> {
  for (const guard of node.canActivate.slice(navigation.allowed.get(node))) {
    const ask = () => guard(navigation.context(scope));
    if (!allows(await navigation.step('canActivate', node, scope, ask), navigation)) throw STOP;
    navigation.allowed.set(node, (navigation.allowed.get(node) ?? 0) + 1);
  }
}
