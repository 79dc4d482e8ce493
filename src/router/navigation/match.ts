import { ScopewayError } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import { enterRoutes, isAdmitted } from './enter.js';
import { allows, confirmEntering, confirmLeaving } from './guards.js';
import { expectPending } from '../features/overlays.js';
import { parse, queryToObject } from '../table/parser.js';
import { fillPattern, fillQuery } from '../table/pattern.js';
import { type Plan, makePlan } from './plan.js';
import type { Guard } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { loadPolyfill } from '../table/route-table.js';
import { Redirect, type Transaction } from './transaction.js';

/** What matching has learnt so far, so that no guard or parser runs twice for one URL. */
interface Search {
  readonly answers: Map<RouteNode, Map<Guard, boolean>>;
  /** Why a route's parameters did not parse. */
  cause?: unknown;
}

/** Step 1: finds the most specific route that accepts the URL, fetching lazy ones on the way. */
export async function match(navigation: Transaction): Promise<Plan> {
  const { table, tree } = navigation.core;
  const search: Search = { answers: new Map() };
  for (;;) {
    const { version } = table;
    const plan = await choose(navigation, search);
    // A preload, or an overtaken navigation's fetch, has arrived meanwhile.
    if (version !== table.version) continue;
    expectPending(navigation);
    const lazy = plan.nodes.find((node) => node.route.load);
    if (!lazy) {
      await finish(navigation, plan);
      return plan;
    }
    await guardFetch(navigation, plan, lazy);
    await navigation.step('load', lazy, tree.root.scope, () => table.load(lazy));
  }
}

async function choose(navigation: Transaction, search: Search): Promise<Plan> {
  const { path } = navigation.to;
  for (const candidate of navigation.core.table.find(path)) {
    navigation.to = { ...navigation.to, params: candidate.params };
    const plan = (navigation.plan = makePlan(navigation, candidate));
    const mayDecline = plan.nodes.some((node) => node.canMatch.length || node.route.parseParams);
    if (!mayDecline || (await accepts(navigation, plan, search))) return plan;
  }
  navigation.plan = undefined;
  const message = `No route matches ${path}. Add one, or a '*' route for a not-found page.`;
  throw new ScopewayError('route-not-found', message, { cause: search.cause });
}

/** The nearest scope above a route that is already open. */
const scopeAbove = (navigation: Transaction, plan: Plan, node: RouteNode): Scope =>
  (plan.entries.slice(0, node.chain.length - 1).findLast(Boolean) ?? navigation.core.tree.root).scope;

async function accepts(navigation: Transaction, plan: Plan, search: Search) {
  for (const node of plan.nodes) {
    const scope = scopeAbove(navigation, plan, node);
    const { parseParams } = node.route;
    const { params, url } = navigation.to;
    try {
      if (parseParams) {
        plan.parsed.set(
          parseParams,
          await navigation.step('parse', node, scope, () => parse(parseParams, params, url)),
        );
      }
    } catch (error) {
      navigation.check();
      search.cause = error;
      return false;
    }
    const answers = search.answers.get(node) ?? new Map<Guard, boolean>();
    search.answers.set(node, answers);
    for (const guard of node.canMatch) {
      const ask = () => guard(navigation.context(scope));
      answers.set(
        guard,
        answers.get(guard) ?? allows(await navigation.step('canMatch', node, scope, ask), navigation),
      );
      if (!answers.get(guard)) return false;
    }
  }
  return true;
}

/** No code is fetched for a route until every guard in front of it has allowed. */
async function guardFetch(navigation: Transaction, plan: Plan, lazy: RouteNode): Promise<void> {
  const { root } = navigation.core.tree;
  const depth = lazy.chain.length - 1;
  // A guard runs in its parent's scope, so those of deeper routes need their parents entered first.
  if (depth && !isAdmitted(plan, depth - 1) && lazy.chain.some((node) => node.canActivate.length)) {
    await confirmLeaving(navigation, plan);
    await enterRoutes(navigation, plan, depth);
  }
  await confirmEntering(navigation, root.node, root.scope);
  await confirmEntering(navigation, lazy, scopeAbove(navigation, plan, lazy));
}

/** A wildcard is passed on as it stands in the URL: decoding would turn its %2F into a slash. */
const withTail = (target: string, tail: string | undefined) =>
  tail === undefined ? target : target.replace(/(?<=\/)\*/, () => tail.replace(/[:*(){}+\\]/g, '\\$&'));

async function finish(navigation: Transaction, plan: Plan): Promise<void> {
  const { node, params, tail } = plan.candidate;
  const { redirectTo } = node.route;
  const { url, path, query } = navigation.to;
  const scope = scopeAbove(navigation, plan, node);
  if (redirectTo !== undefined) {
    const target =
      typeof redirectTo === 'string'
        ? fillQuery(fillPattern(withTail(redirectTo, tail), params), params)
        : await navigation.step('redirectTo', node, scope, () => redirectTo(navigation.context(scope)));
    const parent = fillPattern(node.chain.at(-2)?.pattern ?? '/', params);
    // The query and hash carry over, unless the target brings its own.
    const carried =
      typeof target === 'string' && !/[?#]/.test(target) ? target + url.slice(path.length) : target;
    throw new Redirect(carried, parent.replace(/\/?$/, '/'));
  }
  for (const each of plan.nodes) {
    const { parseQuery } = each.route;
    if (!parseQuery) continue;
    const value = await navigation.step('parse', each, scope, () =>
      parse(parseQuery, queryToObject(query), url),
    );
    plan.parsed.set(parseQuery, value);
  }
  // A page under a wildcard may hold a nested Routes, which needs the global. Others do well without it.
  if (tail !== undefined && !globalThis.URLPattern && globalThis.document)
    await loadPolyfill().catch(() => {});
}
