import type { Scope } from '../../di/scope.js';
import type { ActivatedRoute } from './activated-route.js';
import type { Params, Route, RouteData } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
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
}

/** What makes two entries of one route the same: its named parameters, and its wildcards. */
export interface Identity {
  readonly named: string;
  readonly unnamed: string;
}

export function identify({ ownParams }: RouteNode, params: Params): Identity {
  const identity = { named: '', unnamed: '' };
  for (const name of ownParams)
    identity[/^\d/.test(name) ? 'unnamed' : 'named'] += `${params[name]?.length}:${params[name]}`;
  return identity;
}

/** One entering of a route, with its scope and views. The root entry stands for the app. */
export class Entry implements EnteredRoute {
  scope!: Scope;
  status: RouteStatus = 'entering';
  /** The children that have been committed and have not been left. */
  readonly children = new Set<Entry>();
  /** By outlet name. */
  readonly views = new Map<string, Mounted>();
  resolved: RouteData | undefined;
  /** The child that is parked along with this entry. */
  lastChild: Entry | undefined;
  /** Where a parked entry resumes. Pages that were only ever pushed have none, and are never parked. */
  lastUrl: string | undefined;
  /** The id of the last navigation that showed it. */
  lastShown = 0;
  /** What its trailing wildcard took. */
  tail: string | undefined;
  /** Its page routes the wildcard itself, with a nested `Routes`, so a new tail does not replace the page. */
  routesItsTail = false;

  constructor(
    readonly node: RouteNode,
    readonly parent: Entry | undefined,
    readonly activatedRoute: ActivatedRoute,
    public identity: Identity,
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

  is({ named, unnamed }: Identity): boolean {
    return named === this.identity.named && unnamed === this.identity.unnamed;
  }
}
