import { type Candidate, type Ending, type Ranked, matchPattern, matchPlain } from './candidate.js';
import { decode, isParam, isStatic, segmentsOf } from './pattern.js';
import type { RouteNode } from './route-node.js';
import { failRoute } from '../tree/view.js';

interface Placed extends Ending {
  readonly branch: Branch;
  /** The same for two endings of a branch that match the same URLs. */
  readonly shape: string;
}

interface Branch {
  statics?: Map<string, Branch>;
  param?: Branch;
  endings: Placed[];
}

/** A tree of plain path segments, so that matching costs the same however many routes there are. */
export class RouteIndex {
  #root: Branch = { endings: [] };

  /** Adds a route and those below it. Returns false if one of them cannot match without the `URLPattern` polyfill. */
  add(node: RouteNode): boolean {
    const kind = kindOf(node);
    let isComplete = true;
    if (kind) {
      const ending = this.#place(node, kind);
      const { branch } = ending;
      checkParameters(node);
      if (ending.rest === 'pattern') isComplete = buildPattern(ending);
      if (kind === 'page') checkUnique(ending);
      // Not push, which reserves room for many more on each of thousands of branches.
      branch.endings = branch.endings.concat(ending);
    }
    for (const child of node.children) isComplete = this.add(child) && isComplete;
    return isComplete;
  }

  /** Takes out a route and those below it. */
  remove(node: RouteNode): void {
    const { branch } = this.#place(node, 'page');
    branch.endings = branch.endings.filter((ending) => ending.node !== node);
    for (const child of node.children) this.remove(child);
  }

  /** Every route that fits the path, the most specific first. */
  find(path: string): Candidate[] {
    const segments = segmentsOf(path);
    const found: Ranked[] = [];
    const walk = (branch: Branch | undefined, rank: string) => {
      if (!branch) return;
      for (const ending of branch.endings) {
        const candidate = (ending.rest === 'pattern' ? matchPattern : matchPlain)(ending, segments, rank);
        if (candidate) found.push(candidate);
      }
      const segment = segments[rank.length];
      if (segment === undefined) return;
      walk(branch.statics?.get(decode(segment)), `${rank}0`);
      if (segment) walk(branch.param, `${rank}1`);
    };
    walk(this.#root, '');
    return found.sort((a, b) =>
      a.rank === b.rank ? byDeclaration(a.node, b.node) : a.rank < b.rank ? -1 : 1,
    );
  }

  /** Follows a route's plain segments to its branch, growing the tree on the way. */
  #place(node: RouteNode, kind: Ending['kind']): Placed {
    // One that starts with a {/group} has no plain segment to be indexed by.
    const segments = node.pattern[0] === '/' ? segmentsOf(node.pattern) : [node.pattern];
    let branch = this.#root;
    let rest: Ending['rest'] = 'nothing';
    for (const [index, segment] of segments.entries()) {
      if (isParam(segment)) branch = branch.param ??= { endings: [] };
      else if (isStatic(segment)) {
        const statics = (branch.statics ??= new Map<string, Branch>());
        statics.set(decode(segment), (branch = statics.get(decode(segment)) ?? { endings: [] }));
      } else {
        rest = segment === '*' && index === segments.length - 1 ? 'wildcard' : 'pattern';
        break;
      }
    }
    const shape = rest === 'pattern' ? node.pattern.replace(/:[\w$]+/g, ':') : rest;
    return { node, kind, segments, branch, rest, shape };
  }
}

/** How a URL can end at this route, if it can. */
function kindOf({ route, chain, children, views }: RouteNode): Ending['kind'] | undefined {
  const { load, path, pattern, redirectTo } = route;
  if (!chain.length) return undefined;
  if (load && !route.children) return 'lazy';
  if (!children.length) return 'page';
  return (views.length || load || redirectTo) && (path ?? pattern) !== undefined ? 'module' : undefined;
}

/** Negative if `a` stands first in the route table, whichever was loaded first. */
function byDeclaration({ chain: a }: RouteNode, { chain: b }: RouteNode): number {
  let depth = 0;
  while (a[depth] && a[depth] === b[depth]) depth++;
  return (a[depth]?.position ?? -1) - (b[depth]?.position ?? -1);
}

function checkParameters({ chain, pattern }: RouteNode): void {
  const names: string[] = [];
  for (const { ownParams } of chain) names.push(...ownParams);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated) failRoute(pattern, `has two parameters named ${repeated}. Rename one.`);
}

/** Returns whether the platform could. */
function buildPattern(ending: Ending): boolean {
  const { node, kind } = ending;
  if (!globalThis.URLPattern) return false;
  try {
    ending.urlPattern = new URLPattern({ pathname: node.pattern + (kind === 'lazy' ? '{/*}?' : '') });
  } catch {
    failRoute(
      node.pattern,
      'is not valid URLPattern syntax. To match one of :*(){}?+ itself, put \\ before it.',
    );
  }
  return true;
}

/** Two pages may share a path only if the earlier one can decline it. */
function checkUnique({ node, branch, shape }: Placed): void {
  for (const rival of branch.endings) {
    if (rival.kind !== 'page' || rival.shape !== shape) continue;
    const [first, second] = byDeclaration(node, rival.node) < 0 ? [node, rival.node] : [rival.node, node];
    const canDecline = (step: RouteNode) =>
      (step.canMatch.length || step.route.parseParams) && !second.chain.includes(step);
    if (!first.chain.some(canDecline))
      failRoute(second.pattern, 'is declared twice. Remove one, or give the first a canMatch guard.');
  }
}
