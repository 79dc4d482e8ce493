import type { Scope } from '../../di/scope.js';
import type { Candidate } from '../table/candidate.js';
import type { RouteNode } from '../table/route-node.js';
import type { Entry, RouteStatus } from '../tree/entry.js';
import type { Transaction } from './transaction.js';

/** Where a navigation sets out from. Without a stack, that is the active routes and no more. */
export interface Departure {
  /** The chain whose routes stay without being asked again. */
  readonly base: readonly Entry[];
  /** The chains that stay alive below the page, bottom first. */
  readonly covered?: readonly (readonly Entry[])[];
  /** `base` is one of them, so the page is a new one, on a history entry of its own. */
  readonly isCovering?: boolean;
  /** Whether an entry that is alive, but not in `base`, cannot be the page. */
  readonly isTaken?: (entry: Entry) => boolean | undefined;
  /** What to store as `pushed` with the history entry. */
  readonly isPushed?: (replaces: boolean) => boolean | undefined;
}

/** What a navigation will keep and enter. */
export interface Plan {
  readonly candidate: Candidate;
  readonly departure: Departure;
  readonly nodes: readonly RouteNode[];
  /** For each node, the entry that stays; `enter` fills the gaps. */
  readonly entries: (Entry | undefined)[];
  /** The depth of the first entry that is reused with new parameters. */
  readonly firstChanged: number;
  /** By parser. */
  readonly parsed: Map<object, unknown>;
  title?: string;
}

/** Finds the entries that can stay, from the top down to the first route that has to be entered. */
export function makePlan(navigation: Transaction, candidate: Candidate): Plan {
  const { core } = navigation;
  const { tree } = core;
  const nodes = candidate.node.chain;
  const departure = core.ask(({ depart }) => depart?.(navigation, nodes)) ?? { base: tree.chain };
  const entries: Plan['entries'] = [];
  for (const node of nodes) {
    const parent = entries.length ? entries.at(-1) : tree.root;
    entries.push(parent && findEntry(navigation, candidate, departure, node, parent));
  }
  const changed = entries.findIndex((entry) => entry && !entry.fits(candidate.params));
  const firstChanged = changed < 0 ? Infinity : changed;
  return { candidate, departure, nodes, entries, firstChanged, parsed: new Map() };
}

/** An entry for the same parameters if there is one, else the one on show if its route lets it be reused. */
function findEntry(
  { core, opened, round }: Transaction,
  candidate: Candidate,
  { base, isCovering, isTaken }: Departure,
  node: RouteNode,
  parent: Entry,
): Entry | undefined {
  const isPage = node === candidate.node;
  // An older copy, which lives on for covered pages, is no fresher than the one that is to be replaced.
  const isRenewed = base.some(
    (entry) => entry.node === node && entry.owed?.fresh && entry.fits(candidate.params),
  );
  const children = core.tree.isStale || isRenewed ? [] : [...parent.children];
  const alive = children.filter((entry) => entry.node === node && round.mayKeep(entry));
  const shown = isCovering && isPage ? undefined : alive.find((entry) => base.includes(entry));
  const same = [
    ...alive.filter((entry) => !(isPage && isTaken?.(entry))),
    ...opened.filter((entry) => entry.node === node && entry.parent === parent),
    shown,
  ].findLast((entry) => entry?.fits(candidate.params));
  if (same || !shown || isCovering) return same;
  return node.route.reuse || core.ask(({ reuses }) => reuses?.(shown, candidate)) ? shown : undefined;
}

/** The status that each entry now alive will have once the plan is carried out, parents before their children. */
export function statusesAfter({ core, round }: Transaction, plan: Plan): Map<Entry, RouteStatus> {
  const { entries, departure, firstChanged } = plan;
  const statuses = new Map<Entry, RouteStatus>();
  const statusOf = (entry: Entry, mayPark: boolean): RouteStatus => {
    if (entries.includes(entry)) return 'active';
    if (departure.covered?.some((chain) => chain.includes(entry))) return 'covered';
    const isParked = mayPark && round.mayKeep(entry) && core.ask(({ parks }) => parks?.(entry, plan));
    return isParked ? 'parked' : 'closing';
  };
  const visit = (parent: Entry, mayPark: boolean) => {
    for (const entry of parent.children) {
      const status = statusOf(entry, mayPark);
      statuses.set(entry, status);
      // What was parked under a route's old parameters has no place under its new ones.
      visit(entry, status !== 'closing' && entries.indexOf(entry) < firstChanged);
    }
  };
  visit(core.tree.root, !core.tree.isStale);
  return statuses;
}

/** The entries that will close, innermost first. */
export const closingAmong = (statuses: Map<Entry, RouteStatus>): Entry[] =>
  [...statuses.keys()].filter((entry) => statuses.get(entry) === 'closing').reverse();

/** The nearest scope above a route of the plan that is already open. */
export const scopeAbove = ({ core, plan }: Transaction, node: RouteNode): Scope =>
  (plan?.entries.slice(0, node.chain.length - 1).findLast(Boolean) ?? core.tree.root).scope;
