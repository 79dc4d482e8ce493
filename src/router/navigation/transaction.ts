import { deferred } from '../../di/deferred.js';
import { advice } from '../../di/development.js';
import { attempt, fail } from '../../di/errors.js';
import { injectionScope } from '../../di/frames.js';
import type { Scope } from '../../di/scope.js';
import type { HistoryEntry } from '../history/history.js';
import { type AppUrl, type UrlOptions, resolveUrl, toLocation } from '../history/url.js';
import type { Candidate } from '../table/candidate.js';
import type { Guard, NavigationTrigger, RouteContext, RouteData, RouteLocation } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import { type Entry, gather } from '../tree/entry.js';
import type { RouterCore } from './core.js';
import { Detour } from './detour.js';
import type {
  Navigation,
  NavigationResult,
  NavigationStep,
  StepListener,
  StepOutcome,
} from './navigation.js';
import type { NavigateOptions } from './options.js';
import type { Plan } from './plan.js';

const MAX_REDIRECTS = 20;

/** What a navigation was asked to do. A retry or restart asks for the same again. Features add fields of their own. */
export interface Request {
  readonly trigger: NavigationTrigger;
  readonly url: AppUrl;
  readonly state?: unknown;
  readonly replace?: boolean;
  /** As the caller gave them. */
  readonly options?: NavigateOptions;
  /** The history entry to show, where that exists already. */
  readonly historyEntry?: HistoryEntry;
  /** Why the history entry's URL cannot be navigated to. */
  readonly refusal?: unknown;
  /** Called when it is certain that the request will never be carried out. */
  readonly onDrop?: () => void;
}

/** What a navigation has learnt about one URL, so that nothing runs twice for it. A redirect starts a new round. */
export class Round {
  /** Whose guards are asked: of the routes that are entered, or nobody's. */
  asks: 'entering' | 'none' = 'entering';
  /** The route to go to, in place of those that fit the URL. */
  pinned: Candidate | undefined;
  /** Why a route's parameters did not parse. */
  cause: unknown;
  /** What each route's `canMatch` guards said. */
  readonly answers = new Map<RouteNode, Map<Guard, boolean>>();
  /** How many of a route's `canActivate` guards have allowed. */
  readonly allowed = new Map<RouteNode, number>();
  readonly fetches = new Map<RouteNode, Promise<void>>();
  /** Settles when an entry has its data and its views. */
  readonly fillings = new Map<Entry, Promise<void>>();
  /** What resolvers gave. It takes effect at the commit. */
  readonly resolved = new Map<Entry, RouteData>();
  /** Entries that are alive, but that this navigation may neither keep nor park. */
  readonly discarded = new Set<Entry | undefined>();

  mayKeep(entry: Entry): boolean {
    return !entry.isSpent && !entry.owed?.fresh && !this.discarded.has(entry);
  }
}

/** Thrown through the stages when a guard refuses, or the navigation has been overtaken. */
export const STOP = {};

/** A context's hidden field. From a `WeakMap`, each navigation would outlive V8's young collections. */
const NAVIGATION = /* @__PURE__ */ Symbol();
/** One getter for all: V8 keeps an accessor with the object's shape, so a closure would keep its navigation for good. */
const SIGNAL = {
  get(this: { [NAVIGATION]?: Navigation }) {
    return this[NAVIGATION]?.signal;
  },
  enumerable: true,
};

/** One navigation's progress: enough to go on, or to undo. */
export class Transaction implements Navigation {
  readonly id: number;
  readonly trigger: NavigationTrigger;
  readonly direction: 'forward' | 'back';
  readonly from: RouteLocation | undefined;
  to: RouteLocation;
  readonly outcome = deferred<NavigationResult>();
  /** `over` once it has been blocked, has failed or has been overtaken. */
  phase: 'new' | 'running' | 'committed' | 'over' = 'new';
  round = new Round();
  plan: Plan | undefined;
  /** Entries whose scopes it has pushed, outermost first. */
  opened: Entry[] = [];
  /** Entries that have agreed to be left. */
  readonly released = new Set<Entry>();
  readonly holds: PromiseLike<unknown>[] = [];
  /** How many steps it is waiting for. */
  openSteps = 0;
  #isCalling = false;
  #controller: AbortController | undefined;

  constructor(
    readonly core: RouterCore,
    readonly request: Request,
    /** The URLs that it was sent on from. */
    readonly hops: string[] = [],
  ) {
    const { historyEntry } = core.tree;
    const isBack = request.historyEntry && historyEntry && request.historyEntry.index < historyEntry.index;
    this.id = ++core.lastId;
    this.trigger = request.trigger;
    this.direction = isBack ? 'back' : 'forward';
    this.from = historyEntry && core.current;
    this.to = toLocation(request.url, request.state);
  }

  get finished(): Promise<NavigationResult> {
    return this.outcome.promise;
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.phase === 'over') this.#controller.abort();
    return this.#controller.signal;
  }

  /** Whether the code that is running is a hook of this navigation, or runs in a scope that it has opened. */
  get isInHook(): boolean {
    return this.#isCalling || this.opened.some(({ scope }) => scope === injectionScope());
  }

  holdLeftRoutes(promise: PromiseLike<unknown>): void {
    this.holds.push(promise);
  }

  /** Stops the stages if the navigation has ended. Any `await`, and any of users' code, may have ended it. */
  check(): void {
    if (this.phase === 'over') throw STOP;
  }

  /** Runs users' code as a hook of this navigation. */
  callHook<T>(hook: () => T): T {
    this.#isCalling = true;
    try {
      return hook();
    } finally {
      this.#isCalling = false;
    }
  }

  /** Runs a piece of users' code in a scope, and waits for it. */
  async step<T>(
    name: NavigationStep['name'],
    node: RouteNode,
    scope: Scope,
    action: () => T,
    label?: string,
  ) {
    const { core } = this;
    const listeners: (((outcome: StepOutcome) => void) | void)[] = [];
    core.notify((observer: StepListener) =>
      listeners.push(observer.onStep?.({ name, pattern: node.pattern }, this, node)),
    );
    this.check();
    let outcome: { value: Awaited<T> } | { error: unknown };
    this.openSteps++;
    try {
      outcome = {
        value: await this.callHook(() => scope.run(action, label ?? `${name} of ${node.pattern}`)),
      };
    } catch (error) {
      // It may be that of a route above, passed on by `parentData`, or another navigation's, from a shared promise.
      if (error instanceof Detour && !node.chain.includes(error.thrownAt as RouteNode)) error.thrownAt = node;
      outcome = { error };
    }
    this.openSteps--;
    for (const listener of listeners)
      if (typeof listener === 'function') attempt(() => listener(outcome), core.onError);
    this.check();
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  /** The data and results of the first `count` routes of the plan, as far as they have been resolved. */
  gather(count: number, plan = this.plan) {
    const entries = plan?.entries.slice(0, count).filter(Boolean) as Entry[] | undefined;
    return gather(entries ?? [], plan?.parsed, (entry) => this.round.resolved.get(entry) ?? entry.resolved);
  }

  /** What a guard or resolver of a route is given. */
  context<Extra>(node: RouteNode, scope: Scope, extra?: Extra): RouteContext & Extra {
    const { plan, from, trigger } = this;
    const depth = Math.max(0, node.chain.length - 1);
    const above = this.round.fillings.get(plan?.entries[depth - 1] as Entry);
    const parentData = Promise.resolve(above).then(() => this.gather(depth, plan).data);
    // A parent's failure is the navigation's, whether or not anyone waits here.
    parentData.catch(() => {});
    // Not the spread first: V8 is slow to add fields to a copy.
    const context = { from, trigger, scope, parentData, ...this.to, ...extra };
    Object.defineProperty(context, NAVIGATION, { value: this });
    // A getter: most guards never need the signal, and it is costly to make.
    return Object.defineProperty(context, 'signal', SIGNAL) as RouteContext & Extra;
  }

  redirect(target: unknown, from = this.to.url, options?: UrlOptions): void {
    // What was entered for the old URL has not been admitted, or made, for the new one.
    this.rollBack();
    this.hops.push(this.to.url);
    this.to = toLocation(resolveUrl(target, from, this.core.addresses, options), this.to.state);
    this.round = new Round();
  }

  checkHops(): void {
    const { hops } = this;
    if (hops.length <= MAX_REDIRECTS) return;
    const firstRepeat = hops.findIndex((url, index) => hops.indexOf(url) < index);
    fail(
      'redirect-loop',
      `Redirects do not end: ${hops.slice(0, firstRepeat + 1 || undefined).join(' -> ')}.`,
      advice('Let one of these routes through without a redirect.'),
    );
  }

  /** Pops the scopes that it pushed, except those of `keep`. */
  rollBack(keep: readonly (Entry | undefined)[] = []): void {
    const unwanted = this.opened.filter((entry) => !keep.includes(entry));
    this.opened = this.opened.filter((entry) => keep.includes(entry));
    this.core.pop(unwanted.reverse(), this);
  }

  abort(): void {
    this.phase = 'over';
    this.#controller?.abort();
    this.rollBack();
  }
}
