import { abort } from '../../di/abort.js';
import type { RouterCore } from '../navigation/core.js';
import { RUN, type Run } from '../navigation/enter.js';
import type { Round, Transaction } from '../navigation/transaction.js';
import type { Resolver, RouteContext } from '../table/route.js';
import { type Entry, gather } from '../tree/entry.js';

declare module '../navigation/enter.js' {
  interface Run {
    /** Its value goes on changing, so it does not travel from a server: the browser runs the resolver itself. */
    isLive?: boolean;
  }
}

/** A resolver's value that goes on changing after the navigation, for as long as its route uses it. */
export interface LiveValue {
  /** Aborted when the route is left, when its resolvers have run again, or if their values never take effect. */
  readonly signal: AbortSignal;
  /** Replaces the value in the route's `data`. */
  readonly set: (value: unknown) => void;
}

/** The key under which `deferred` gives the resolver that it wraps a live value of its own. */
export const LENT = Symbol();

type RunContext = RouteContext & { [RUN]?: Run; [LENT]?: LiveValue & { resolver: Resolver } };

/** The run of resolvers that a context belongs to. A guard's has none. */
export const runOf = (context: RouteContext): Run | undefined => (context as RunContext | undefined)?.[RUN];

/** The live value of a resolver, unless some other function has called it, and makes what it likes of its result. */
export function liveValueOf(resolver: Resolver, context: RunContext): LiveValue | undefined {
  const { [RUN]: run, [LENT]: lent } = context;
  if (lent?.resolver === resolver) return lent;
  return run?.entry.route.resolve?.[run.key] === resolver ? liveValue(run) : undefined;
}

export function liveValue(run: Run): LiveValue {
  const { navigation, entry, values, key } = run;
  const { core, round } = navigation;
  run.isLive = true;
  const controller = new AbortController();
  const { signal } = controller;
  const end = () => abort(controller);
  let isUnderWay: (() => boolean) | undefined = whileIn(navigation, round);
  const review = () => {
    // Let go of the navigation, which holds the routes that it left.
    if (!isUnderWay?.()) isUnderWay = undefined;
    if (!isUnderWay && entry.resolved !== values) end();
  };
  const stops = [core.observe({ onStep: review, onEnd: review }), entry.activatedRoute.subscribe(review)];
  signal.addEventListener('abort', () => stops.forEach((stop) => stop()));
  entry.scope.signal.addEventListener('abort', end, { signal });
  if (entry.scope.disposed) end();

  return {
    signal,
    set(value) {
      if (signal.aborted || (key in values && Object.is(values[key], value))) return;
      values[key] = value;
      if (entry.resolved === values) publish(core, entry);
    },
  };
}

const whileIn = (navigation: Transaction, round: Round) => () =>
  navigation.phase === 'running' && navigation.round === round;

/** Brings the `data` of an active entry, of those below it and of the app up to date. Hidden ones catch up when shown. */
function publish({ tree, onError }: RouterCore, changed: Entry): void {
  const { root, chain } = tree;
  if (!chain.includes(changed)) return;
  for (const entry of [root, ...chain.slice(chain.indexOf(changed))]) {
    const { activatedRoute, node } = entry;
    const { data, results } = gather(chain.slice(0, node.chain.length || undefined), activatedRoute.results);
    if (activatedRoute.update({ ...activatedRoute.value, data }, results)) entry.renderAgain(onError);
  }
  tree.syncOutlets();
}
