import { DEVELOPMENT } from '../../di/development.js';
import { isThenable } from '../../di/errors.js';
import { methodOf } from '../../di/probe.js';
import type { Scope } from '../../di/scope.js';
import type { RouteNode } from '../table/route-node.js';
import { redirection } from './detour.js';
import { type Plan, closingAmong, statusesAfter } from './plan.js';
import { STOP, type Transaction } from './transaction.js';

/** Turns a guard's answer into a redirect, or into whether it allows. */
export function allows(answer: unknown, { core }: Transaction): boolean {
  if (typeof answer === 'string' || answer instanceof URL) throw redirection(answer);
  if (DEVELOPMENT && methodOf(answer, 'subscribe'))
    console.warn(
      'Scopeway: a guard returned an observable, which is not awaited. Return firstValueFrom(it).',
    );
  return core.options.strictGuards ? answer === true : answer !== false;
}

/** Step 2: asks the routes that will close, innermost first. One that is parked or covered loses nothing. */
export async function confirmLeaving(navigation: Transaction, plan: Plan): Promise<void> {
  const { core, released } = navigation;
  // The app itself ended these routes by pushing a scope.
  if (core.tree.isStale) return;
  for (const entry of closingAmong(statusesAfter(navigation, plan))) {
    if (released.has(entry)) continue;
    // Ahead of its answer, so that a guard that redirects is not asked again on the way to its own target.
    released.add(entry);
    const { node, scope, element } = entry;
    for (const guard of node.canDeactivate) {
      const ask = () => {
        const answer = guard(navigation.context(node, scope, { element }));
        if (isThenable(answer)) for (const { awaiting } of core.points) awaiting?.(navigation, answer);
        return answer;
      };
      if (!allows(await navigation.step('canDeactivate', node, scope, ask), navigation)) throw STOP;
    }
  }
}

/** Whether a route's guards have had their say: it stays as it is, is revealed by a pop, or was just entered. */
export function isAdmitted({ round: { asks } }: Transaction, plan: Plan, depth: number): boolean {
  const entry = plan.entries[depth];
  const stays = !!entry && plan.departure.base.includes(entry) && depth < plan.firstChanged;
  const isDoubted = plan.entries.slice(0, depth + 1).some((each) => each?.owed?.guards);
  return asks === 'none' || entry?.status === 'entering' || (stays && !isDoubted);
}

/** Runs those of a route's `canActivate` guards that have not allowed this URL yet: lazy code may add more. */
export async function confirmEntering(navigation: Transaction, node: RouteNode, scope: Scope): Promise<void> {
  const { allowed, asks } = navigation.round;
  for (const guard of asks === 'none' ? [] : node.canActivate.slice(allowed.get(node))) {
    const ask = () => guard(navigation.context(node, scope));
    if (!allows(await navigation.step('canActivate', node, scope, ask), navigation)) throw STOP;
    allowed.set(node, (allowed.get(node) ?? 0) + 1);
  }
  for (const points of navigation.core.points) points.allowed?.(navigation);
}
