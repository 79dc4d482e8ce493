import { DEVELOPMENT, advice } from '../../di/development.js';
import { type Candidate, type Ending, fit, matcherOf } from './candidate.js';
import { type Part, WILDCARD, isOptional } from './parts.js';
import { decode, segmentsOf } from './pattern.js';
import type { RouteNode } from './route-node.js';
import { failRoute } from './component.js';

interface Placed extends Ending {
  readonly branch: Branch;
  readonly isValid: boolean;
  /** The same for two endings of a branch that match the same URLs. */
  readonly shape: string;
}

interface Branch {
  /** By decoded segment, with its slash. */
  statics?: Map<string, Branch>;
  param?: Branch;
  optional?: Branch;
  endings: readonly Placed[];
}

const NONE: readonly never[] = [];

/** A tree of plain path segments, so that matching costs the same however many routes there are. */
export class RouteIndex {
  #root: Branch = { endings: NONE };

  /** Adds a route and those below it. */
  add(node: RouteNode): void {
    const kind = kindOf(node);
    if (kind) {
      const ending = this.#place(node, kind);
      const { branch } = ending;
      checkPattern(ending);
      const { endings } = branch;
      if (kind === 'page' && endings.length) checkUnique(ending);
      // Not push, which reserves room for many more on each of thousands of branches.
      branch.endings = endings.length ? [...endings, ending] : [ending];
    }
    if (node.children.length) for (const child of node.children) this.add(child);
  }

  /** Takes out a route and those below it. */
  remove(node: RouteNode): void {
    const { branch } = this.#place(node, 'page');
    branch.endings = branch.endings.filter((ending) => ending.node !== node);
    for (const child of node.children) this.remove(child);
  }

  /** Every route that fits the path, the most specific first. */
  find(path: string): Candidate[] {
    const { length } = segmentsOf(path);
    const found = new Map<Ending, Candidate>();
    const walk = (branch: Branch, left: string, taken: string[], rank: string): void => {
      const { endings, statics, param, optional } = branch;
      for (const ending of endings) {
        const candidate = !found.has(ending) && fit(ending, { taken, rank }, left, length);
        if (candidate) found.set(ending, candidate);
      }
      const end = left.indexOf('/', 1);
      const segment = end < 0 ? left : left.slice(0, end);
      const follow = (next: Branch | undefined, digit: number) =>
        next && walk(next, left.slice(segment.length), [...taken, segment], rank + digit);
      follow(statics?.get(decode(segment)), 0);
      if (segment[1]) {
        follow(param, 1);
        follow(optional, 1);
      }
      if (optional) walk(optional, left, [...taken, ''], rank);
    };
    // A trailing slash changes nothing, so a pattern that does not fit the path may fit its other spelling.
    for (const spelling of [path, length ? `${path}/` : '']) walk(this.#root, spelling, [], '');
    return [...found.values()].sort((a, b) =>
      a.rank === b.rank ? byDeclaration(a.node, b.node) : a.rank < b.rank ? -1 : 1,
    );
  }

  /** Follows a route's plain segments to its branch, growing the tree on the way. */
  #place(node: RouteNode, kind: Ending['kind']): Placed {
    const { parts, isValid } = node.parsed;
    const depth = countSegments(parts);
    let branch = this.#root;
    for (let index = 0; index < depth; index++) {
      const { name, prefix, modifier } = parts[index] as Part;
      if (name) branch = branch[modifier ? 'optional' : 'param'] ??= { endings: NONE };
      else {
        const statics = (branch.statics ??= new Map<string, Branch>());
        const key = decode(prefix);
        statics.set(key, (branch = statics.get(key) ?? { endings: NONE }));
      }
    }
    const rest = depth < parts.length ? parts.slice(depth) : NONE;
    const shape = rest.length ? JSON.stringify(rest.map((part) => ({ ...part, name: !part.name }))) : '';
    return { node, kind, parts, rest, branch, isValid, shape };
  }
}

/** How many of the first parts are each one whole segment: fixed text, a `:param` or a `:param?`. */
function countSegments(parts: readonly Part[]): number {
  let count = parts.length;
  let isBeforeSlash = true;
  for (let index = count; index--;) {
    const part = parts[index] as Part;
    const { name, prefix, regexp, suffix, modifier } = part;
    // An expression that looks back needs the segments before it.
    if (regexp && /\\\d|\(\?</.test(regexp)) return 0;
    const hasSlash = prefix[0] === '/';
    const isPlain = name
      ? prefix === '/' && !regexp && !suffix && (!modifier || modifier === '?')
      : !modifier;
    if (!isPlain || !hasSlash || !isBeforeSlash) count = index;
    isBeforeSlash = hasSlash && (isBeforeSlash || !isOptional(part));
  }
  return count;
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

function checkPattern(ending: Placed): void {
  const { node, parts, rest, isValid } = ending;
  const hasExpression = rest.some(({ regexp }) => regexp && regexp !== WILDCARD);
  if (!isValid || (hasExpression && !matcherOf(ending))) {
    failRoute(
      node.pattern,
      `is not valid URLPattern syntax.${advice(' To match one of :*(){}?+ itself, put \\ before it.')}`,
    );
  }
  // Most patterns have one parameter at most, and are spared the set.
  let first = '';
  let names: Set<string> | undefined;
  for (let index = 0; index < parts.length; index++) {
    const { name } = parts[index] as Part;
    if (!name || !first) first ||= name;
    else if ((names ??= new Set([first])).has(name))
      failRoute(node.pattern, `has two parameters named ${name}.${advice(' Rename one.')}`);
    else names.add(name);
  }
}

const spellingOf = ({ pattern }: RouteNode) => decode(pattern.replace(/:[\w$]+/g, ':'));

/** Two pages may share a path only if the earlier one can decline it. */
function checkUnique({ node, branch, shape }: Placed): void {
  for (const rival of branch.endings) {
    if (rival.kind !== 'page' || rival.shape !== shape) continue;
    const [first, second] = byDeclaration(node, rival.node) < 0 ? [node, rival.node] : [rival.node, node];
    const canDecline = (step: RouteNode) =>
      (step.canMatch.length || step.route.parseParams) && !second.chain.includes(step);
    if (first.chain.some(canDecline)) continue;
    const problem = `is declared twice.${advice(' Remove one, or give the first a canMatch guard.')}`;
    if (spellingOf(first) === spellingOf(second)) failRoute(second.pattern, problem);
    // Apps with such a pair have always run, on the first of the two.
    if (DEVELOPMENT) console.warn(`Scopeway: route ${second.pattern}, like ${first.pattern}, ${problem}`);
  }
}
