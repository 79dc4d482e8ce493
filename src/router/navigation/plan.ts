import type { Candidate } from '../table/candidate.js';
import { type Entry, identify } from '../tree/entry.js';
import type { Parser } from '../table/parser.js';
import type { RouteData } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Layer } from '../tree/route-tree.js';
import type { Transaction } from './transaction.js';

/** What a navigation will keep, enter and cover. */
export interface Plan {
  readonly candidate: Candidate;
  readonly nodes: readonly RouteNode[];
  /** For each node, the entry that stays; `enter` fills the gaps. */
  readonly entries: (Entry | undefined)[];
  /** The chain from which it sets out: the active one, or the one that a pop reveals. */
  readonly base: readonly Entry[];
  /** The depth of the first entry that is reused with new parameters. */
  readonly firstChanged: number;
  /** The stack below the page, afterwards. */
  readonly layers: readonly Layer[];
  readonly parsed: Map<Parser, unknown>;
  /** For each node, what it has resolved and the `data` that it sees. They take effect at the commit. */
  readonly resolved: (RouteData | undefined)[];
  readonly data: RouteData[];
  title?: string;
}

export function makePlan(navigation: Transaction, candidate: Candidate): Plan {
  const { request } = navigation;
  const { tree } = navigation.core;
  const nodes = candidate.node.chain;
  const { layers, base } = planStack(navigation, nodes);
  const isCovering = layers.length > tree.layers.length;

  let parent: Entry | undefined = tree.root;
  let firstChanged = Infinity;
  const entries = nodes.map((node, depth) => {
    if (!parent) return undefined;
    const identity = identify(node, candidate.params);
    const isPage = node === candidate.node;
    const isHere = (entry: Entry | undefined) => entry?.parent === parent && entry?.node === node;

    // Pages on a stack share their modules with whatever else is alive, but never their own scope.
    const isTaken = (entry: Entry) =>
      isPage && (layers.length || (request.clearsStack && entry.status === 'covered'));
    const alive = tree.isStale ? [] : [...parent.children].filter((entry) => !isTaken(entry));
    const current = isHere(base[depth]) && !(isCovering && isPage) ? base[depth] : undefined;
    parent = [...alive, ...navigation.opened, current].findLast(
      (entry) => isHere(entry) && entry?.is(identity),
    );
    if (parent || !current || isCovering) return parent;

    if (!node.route.reuse && !(current.routesItsTail && current.identity.named === identity.named))
      return undefined;
    firstChanged = Math.min(firstChanged, depth);
    return (parent = current);
  });
  return { candidate, nodes, entries, base, firstChanged, layers, parsed: new Map(), resolved: [], data: [] };
}

/** The stack after the navigation, and the chain from which the navigation sets out. */
function planStack({ core: { tree }, request }: Transaction, nodes: readonly RouteNode[]) {
  const { chain, layers, historyEntry } = tree;
  if (tree.isStale) return { layers: [], base: [] };
  const target = request.historyEntry;
  // Forward to a page that was pushed covers the one before it again, though nobody waits for a result now.
  const covers = request.settle ?? (target?.pushed && target.index - 1 === historyEntry?.index);
  if (covers && historyEntry && chain.length) {
    return { layers: [...layers, { chain, historyEntry, settle: request.settle }], base: chain };
  }
  if (target) {
    const revealed = layers.find((layer) =>
      request.reveals ? layer === request.reveals : layer.historyEntry.index >= target.index,
    );
    return revealed
      ? { layers: layers.slice(0, layers.indexOf(revealed)), base: revealed.chain }
      : { layers, base: chain };
  }
  // Moving within the route that was pushed stays on the stack; going anywhere else closes it.
  const pushed = chain.find((entry) => !layers.at(-1)?.chain.includes(entry));
  const staysOnStack = !request.clearsStack && (request.replace || (pushed && nodes.includes(pushed.node)));
  return { layers: staysOnStack ? layers : [], base: chain };
}

/** The innermost entry that is on show now and will still be a module afterwards. */
export function lastKept({ core: { tree }, plan }: Transaction): Entry {
  const isKept = (entry: Entry | undefined, depth: number) =>
    entry === tree.chain[depth] && plan?.nodes[depth] !== plan?.candidate.node;
  return plan?.entries.findLast((entry, depth) => entry && isKept(entry, depth)) ?? tree.root;
}
