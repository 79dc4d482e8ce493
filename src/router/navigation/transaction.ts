import { deferred } from '../../di/deferred.js';
import { attempt, fail } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import type { RouterCore } from './core.js';
import type { Entry } from '../tree/entry.js';
import type { HistoryEntry } from '../history/history.js';
import type {
  Navigation,
  NavigationResult,
  NavigationStep,
  NavigationTrigger,
  StepOutcome,
} from './navigation.js';
import type { Plan } from './plan.js';
import type { RouteContext, RouteLocation } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Layer } from '../tree/route-tree.js';
import { type AppUrl, resolveUrl, toLocation } from '../history/url.js';

const MAX_REDIRECTS = 20;

/** What a navigation was asked to do. A retry or restart asks for the same again. */
export interface Request {
  readonly trigger: NavigationTrigger;
  readonly url: AppUrl;
  readonly state?: unknown;
  readonly replace?: boolean;
  /** The history entry to show, where that exists already. */
  readonly historyEntry?: HistoryEntry;
  readonly clearsStack?: boolean;
  /** For `push`: settles its promise. */
  readonly settle?: (result: unknown) => void;
  /** For `pop`: the layer to return to, and what its `push` gives. */
  readonly reveals?: Layer;
  readonly result?: unknown;
  /** Why the history entry's URL cannot be navigated to. */
  readonly refusal?: unknown;
}

/** Thrown through the stages to start them again at another URL. */
export class Redirect {
  constructor(
    readonly target: unknown,
    readonly from: string,
  ) {}
}

/** Thrown through the stages when a guard refuses, or the navigation has been overtaken. */
export const STOP = {};

const navigations = /* @__PURE__ */ new WeakMap<object, Navigation>();
/** One getter for all: V8 keeps an accessor with the object's shape, so a closure would keep its navigation for good. */
const SIGNAL = {
  get(this: object) {
    return navigations.get(this)?.signal;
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
  plan: Plan | undefined;
  /** Entries whose scopes it has pushed, outermost first. */
  opened: Entry[] = [];
  /** How many of a route's `canActivate` guards have allowed this URL. */
  readonly allowed = new Map<RouteNode, number>();
  /** Entries that have agreed to be left. */
  readonly released = new Set<Entry>();
  readonly holds: PromiseLike<unknown>[] = [];
  pendingTimer: ReturnType<typeof setTimeout> | undefined;
  /** Settles when the `pending` view has been on show long enough. */
  pendingShown: Promise<void> | undefined;
  #controller: AbortController | undefined;

  constructor(
    readonly core: RouterCore,
    readonly request: Request,
    /** The URLs that it was sent on from. */
    readonly hops: string[] = [],
  ) {
    const { historyEntry, root } = core.tree;
    const isBack = request.historyEntry && historyEntry && request.historyEntry.index < historyEntry.index;
    this.id = ++core.lastId;
    this.trigger = request.trigger;
    this.direction = isBack ? 'back' : 'forward';
    this.from = historyEntry && root.activatedRoute.value;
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

  holdLeftRoutes(promise: PromiseLike<unknown>): void {
    this.holds.push(promise);
  }

  /** Stops the stages if the navigation has ended. Any `await`, and any of users' code, may have ended it. */
  check(): void {
    if (this.phase === 'over') throw STOP;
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
    core.notify((observer) => listeners.push(observer.onStep?.({ name, pattern: node.pattern }, this)));
    this.check();
    let outcome: { value: Awaited<T> } | { error: unknown };
    try {
      outcome = { value: await scope.run(action, label ?? `${name} of ${node.pattern}`) };
    } catch (error) {
      outcome = { error };
    }
    for (const listener of listeners)
      if (typeof listener === 'function') attempt(() => listener(outcome), core.onError);
    this.check();
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  context<Extra>(scope: Scope, extra?: Extra): RouteContext & Extra {
    const context = { ...this.to, from: this.from, trigger: this.trigger, scope, ...extra };
    // A getter: most guards never need the signal, and it is costly to make.
    navigations.set(context, this);
    return Object.defineProperty(context, 'signal', SIGNAL) as RouteContext & Extra;
  }

  redirect({ target, from }: Redirect): void {
    // What was entered for the old URL has not been admitted, or made, for the new one.
    this.rollBack();
    this.hops.push(this.to.url);
    this.to = toLocation(resolveUrl(target, from, this.core.addresses), this.to.state);
    this.allowed.clear();
    this.checkHops();
  }

  checkHops(): void {
    const { hops } = this;
    if (hops.length <= MAX_REDIRECTS) return;
    const firstRepeat = hops.findIndex((url, index) => hops.indexOf(url) < index);
    fail(
      'redirect-loop',
      `Redirects do not end: ${hops.slice(0, firstRepeat + 1 || undefined).join(' -> ')}.`,
      'Let one of these routes through without a redirect.',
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
    clearTimeout(this.pendingTimer);
    this.#controller?.abort();
    this.rollBack();
  }
}
