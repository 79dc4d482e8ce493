import { advice } from '../../di/development.js';
import { ScopewayError } from '../../di/errors.js';
import { type Candidate, pathOf } from '../table/candidate.js';
import { fillPattern, fillQuery } from '../table/pattern.js';
import type { Guard } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { redirection } from './detour.js';
import { allows } from './guards.js';
import { type Plan, makePlan, scopeAbove } from './plan.js';
import type { Transaction } from './transaction.js';

/** Step 1: plans for the most specific route, of those known so far, that accepts the URL. */
export async function match(navigation: Transaction): Promise<Plan> {
  for (const candidate of candidatesFor(navigation)) {
    navigation.to = { ...navigation.to, params: candidate.params };
    const plan = (navigation.plan = makePlan(navigation, candidate));
    if (await accepts(navigation, plan)) return plan;
  }
  navigation.plan = undefined;
  const message = `No route matches ${navigation.to.path}. ${advice("Add one, or a '*' route for a not-found page.")}`;
  throw new ScopewayError('route-not-found', message, { cause: navigation.round.cause });
}

function* candidatesFor(navigation: Transaction): Generator<Candidate> {
  const { core, round, to } = navigation;
  if (round.pinned) yield round.pinned;
  else yield* core.table.find(to.path);
  yield* core.ask(({ fallBack }) => fallBack?.(to.path, navigation)) ?? [];
}

async function accepts(navigation: Transaction, plan: Plan): Promise<boolean> {
  const { core, round } = navigation;
  for (const node of plan.nodes) {
    const scope = scopeAbove(navigation, node);
    const accepting = core.ask(({ accept }) => accept?.(navigation, node, scope));
    if (accepting && !(await accepting)) return false;
    for (const guard of round.asks === 'none' ? [] : node.canMatch) {
      const answers = round.answers.get(node) ?? new Map<Guard, boolean>();
      const ask = () => guard(navigation.context(node, scope));
      const answer =
        answers.get(guard) ?? allows(await navigation.step('canMatch', node, scope, ask), navigation);
      round.answers.set(node, answers.set(guard, answer));
      if (!answer) return false;
    }
  }
  return true;
}

/** Fetches a lazy route's code, once in a round. */
export function fetchCode(navigation: Transaction, node: RouteNode): Promise<void> {
  const { core, round } = navigation;
  // Loaded code may have a `load` of its own.
  const forget = () => void round.fetches.delete(node);
  const fetching =
    round.fetches.get(node) ??
    navigation.step('load', node, core.tree.root.scope, () => core.table.load(node)).then(forget);
  round.fetches.set(node, fetching);
  return fetching;
}

/** Sends the navigation on to where the matched route's `redirectTo` says. */
export async function followRedirectTo(navigation: Transaction, candidate: Candidate): Promise<never> {
  const { node, params } = candidate;
  const { redirectTo = '' } = node.route;
  const { url, path } = navigation.to;
  const scope = scopeAbove(navigation, node);
  const target =
    typeof redirectTo === 'string'
      ? fillQuery(fillPattern(redirectTo, params, candidate), params)
      : await navigation.step('redirectTo', node, scope, () => redirectTo(navigation.context(node, scope)));
  const parent = pathOf(node.chain.at(-2) ?? navigation.core.table.app, candidate);
  // The query and hash carry over, unless the target brings its own.
  const carried =
    typeof target === 'string' && !/[?#]/.test(target) ? target + url.slice(path.length) : target;
  throw redirection(carried, parent.replace(/\/?$/, '/'));
}
