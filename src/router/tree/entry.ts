import { attempt } from '../../di/errors.js';
import type { Scope } from '../../di/scope.js';
import type { ReloadOptions } from '../navigation/options.js';
import { type Candidate, pathOf } from '../table/candidate.js';
import type { Params, Route, RouteData } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { ActivatedRoute, Results } from './activated-route.js';
import type { Mounted } from './view.js';

/** Where an entered route is in its life. */
export type RouteStatus = 'entering' | 'active' | 'parked' | 'covered' | 'closing';

/** A route that has been entered, as observers and tools see it. */
export interface EnteredRoute {
  readonly route: Route;
  /** The full path pattern. */
  readonly pattern: string;
  readonly scope: Scope;
  readonly status: RouteStatus;
  readonly activatedRoute: ActivatedRoute;
  /** Its component, or the container of its template. */
  readonly element: object | undefined;
  /** The route's own `title`, for its current parameters and data. */
  readonly title: string | undefined;
  /** The part of the path that leads to this route, without `base`: where its breadcrumb links to. */
  readonly url: string;
}

/** One entering of a route, with its scope and views. The root entry stands for the app. */
export class Entry implements EnteredRoute {
  scope!: Scope;
  status: RouteStatus = 'entering';
  /** The children that have been committed and have not been left. */
  readonly children = new Set<Entry>();
  /** By outlet name. */
  readonly views = new Map<string, Mounted>();
  /** What its resolvers gave. Each run of them makes a new object, which takes effect at the commit. */
  resolved: RouteData | undefined;
  /** The match with which it was last entered or shown. */
  candidate!: Candidate;
  /** It cannot be shown again, so no navigation keeps or parks it. */
  isSpent = false;
  /** The reload that it is owed. Whichever navigation next shows it pays, so one that was overtaken is not lost. */
  owed: ReloadOptions | undefined;

  constructor(
    readonly node: RouteNode,
    readonly parent: Entry | undefined,
    readonly activatedRoute: ActivatedRoute,
  ) {}

  get route(): Route {
    return this.node.route;
  }

  get pattern(): string {
    return this.node.pattern;
  }

  get element(): object | undefined {
    const view = this.views.get('');
    return view?.element ?? view?.node;
  }

  get title(): string | undefined {
    const { title } = this.route;
    if (typeof title !== 'function') return title;
    // Until its resolvers have run, and once it is closing, the function may not find what it reads.
    const isUsable = this.status !== 'entering' && this.status !== 'closing';
    return isUsable ? this.scope.run(() => title(this.activatedRoute.value)) : undefined;
  }

  get url(): string {
    return pathOf(this.node, this.candidate);
  }

  /** What its trailing wildcard took. */
  get tail(): string | undefined {
    return this.node === this.candidate?.node ? this.candidate.tail : undefined;
  }

  /** Every entry below this one, innermost and newest first. */
  descendants(): Entry[] {
    return this.below().reverse();
  }

  /** The same, parents before their children and oldest first. */
  below(found: Entry[] = []): Entry[] {
    for (const child of this.children) {
      found.push(child);
      child.below(found);
    }
    return found;
  }

  /** Whether it was entered for these values of its own parameters. */
  fits(params: Params): boolean {
    return this.node.ownParams.every((name) => params[name] === this.activatedRoute.params[name]);
  }

  /** Calls its `render` functions again. The outlets draw the new templates when they next sync. */
  renderAgain(onError: (error: unknown) => void): void {
    const { params } = this.activatedRoute;
    for (const view of this.views.values()) {
      const { render } = view;
      if (render)
        attempt(() => void (view.template = this.scope.run(() => render(params as never))), onError);
    }
  }
}

/** What the last of these entries sees: the `data` of all of them, and `results` with their resolvers' added. */
export function gather(
  entries: readonly Entry[],
  results: Results | undefined,
  resolvedOf = (entry: Entry) => entry.resolved,
): { data: RouteData; results: Results } {
  const seen = { data: {}, results: new Map(results) };
  for (const entry of entries) {
    const { data, resolve } = entry.route;
    const resolved = resolvedOf(entry);
    seen.data = { ...seen.data, ...data, ...resolved };
    for (const key in resolved) seen.results.set(resolve?.[key] as object, resolved[key]);
  }
  return seen;
}
