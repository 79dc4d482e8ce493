import { decode, isParam, isStatic, segmentsOf } from './pattern.js';
import type { Params } from './route.js';
import type { RouteNode } from './route-node.js';
import { failRoute } from './view.js';

/** A route at which a URL can end. */
interface Ending {
  readonly node: RouteNode;
  /** `lazy` has unknown children; `module` has known ones, and is shown alone only if none of them fits. */
  readonly kind: 'page' | 'lazy' | 'module';
  readonly order: number;
  readonly segments: string[];
  readonly branch: Branch;
  /** What is left of the pattern after the segments that the index holds. */
  readonly rest: 'nothing' | 'wildcard' | 'pattern';
}

interface Branch {
  statics?: Map<string, Branch>;
  param?: Branch;
  endings: Ending[];
}

/** A route that fits a URL. */
export interface Candidate {
  readonly node: RouteNode;
  readonly params: Params;
  /** What a trailing wildcard took, as it stands in the URL. */
  readonly tail: string | undefined;
}

interface Ranked extends Candidate {
  /** A digit for each segment of the URL (0 static, 1 parameter, 2 wildcard), then one to break ties. */
  readonly rank: string;
  readonly order: number;
}

/** A tree of plain path segments, so that matching costs the same however many routes there are. */
export class RouteIndex {
  /** False while a pattern waits for the `URLPattern` polyfill. */
  isComplete = true;
  #root: Branch = { endings: [] };
  #count = 0;

  constructor(app: RouteNode) {
    const pages = new Map<Branch | string, RouteNode[]>();
    const visit = (node: RouteNode) => {
      const { load, children, path, pattern, redirectTo } = node.route;
      if (load && !children) this.#add(node, 'lazy');
      else if (!node.children.length) checkUnique(this.#add(node, 'page'), pages);
      else if ((node.views.length || load || redirectTo) && (path ?? pattern) !== undefined)
        this.#add(node, 'module');
      node.children.forEach(visit);
    };
    app.children.forEach(visit);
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
    return found.sort((a, b) => (a.rank === b.rank ? a.order - b.order : a.rank < b.rank ? -1 : 1));
  }

  #add(node: RouteNode, kind: Ending['kind']): Ending {
    // One that starts with a {/group} has no plain segment to be indexed by.
    const segments = node.pattern[0] === '/' ? segmentsOf(node.pattern) : [node.pattern];
    const names: string[] = [];
    for (const { ownParams } of node.chain) names.push(...ownParams);
    const repeated = names.find((name, index) => names.indexOf(name) < index);
    if (repeated) failRoute(node.pattern, `has two parameters named ${repeated}. Rename one.`);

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
    if (rest === 'pattern') this.#buildPattern(node, kind);
    const ending = { node, kind, order: this.#count++, segments, branch, rest };
    // Not push, which reserves room for many more on each of thousands of branches.
    branch.endings = branch.endings.concat(ending);
    return ending;
  }

  #buildPattern(node: RouteNode, kind: Ending['kind']): void {
    if (!globalThis.URLPattern) return void (this.isComplete = false);
    try {
      node.urlPattern ??= new URLPattern({ pathname: node.pattern + (kind === 'lazy' ? '{/*}?' : '') });
    } catch {
      failRoute(
        node.pattern,
        'is not valid URLPattern syntax. To match one of :*(){}?+ itself, put \\ before it.',
      );
    }
  }
}

/** Two pages may share a path only if the earlier one can decline it. */
function checkUnique(
  { node, segments, branch, rest }: Ending,
  pages: Map<Branch | string, RouteNode[]>,
): void {
  const plain = () => segments.map((segment) => (isParam(segment) ? ':' : decode(segment)));
  const shape =
    rest === 'nothing'
      ? branch
      : rest === 'pattern'
        ? node.pattern.replace(/:[\w$]+/g, ':')
        : plain().join('/');
  const earlier = pages.get(shape) ?? [];
  const canDecline = (step: RouteNode) =>
    (step.canMatch.length || step.route.parseParams) && !node.chain.includes(step);
  if (earlier.some(({ chain }) => !chain.some(canDecline))) {
    failRoute(node.pattern, 'is declared twice. Remove one, or give the first a canMatch guard.');
  }
  pages.set(shape, [...earlier, node]);
}

function matchPlain(
  { node, kind, order, segments, rest }: Ending,
  url: string[],
  rank: string,
): Ranked | undefined {
  const remaining = url.length - rank.length;
  if (remaining && rest === 'nothing' && kind !== 'lazy') return undefined;
  const params = segments.flatMap((segment, index) =>
    segment[0] === ':' ? [[segment.slice(1), decode(url[index] as string)] as const] : [],
  );
  const tail = rest === 'wildcard' ? url.slice(rank.length).join('/') : undefined;
  if (tail !== undefined) params.push(['0', decode(tail)]);
  // What a lazy route holds is unknown, so it ranks as a wildcard, and a known page is shown without fetching
  // it. One that canMatch may choose over its rivals has to be asked first.
  const unknown = kind === 'lazy' && rest === 'nothing' && node.canMatch.length ? '0' : '2';
  const tie = kind === 'module' ? 3 : rest === 'wildcard' ? 2 : remaining && unknown === '2' ? 1 : 0;
  return {
    node,
    order,
    tail,
    params: Object.fromEntries(params),
    rank: rank + unknown.repeat(remaining) + tie,
  };
}

function matchPattern(
  { node, kind, order, segments }: Ending,
  url: string[],
  rank: string,
): Ranked | undefined {
  // URLPattern compares escapes letter by letter, and writes its own in capitals.
  const capitalise = (segment: string) =>
    decode(segment) === segment ? segment : segment.replace(/%../g, (escape) => escape.toUpperCase());
  const path = `/${url.map(capitalise).join('/')}`;
  const exec = (pathname: string) => node.urlPattern?.exec({ pathname })?.pathname.groups;
  const groups = exec(path) ?? exec(path === '/' ? '' : `${path}/`);
  if (!groups) return undefined;

  const isOpenEnded = kind === 'lazy' || /(?<![\]\\dw])[*+]|:\w+[*+]/.test(node.pattern);
  const taken = Object.entries(groups).filter(([, value]) => value !== undefined) as [string, string][];
  const rankOf = (segment: string) => {
    if (node.pattern.split(/[/{}]/).includes(decode(segment))) return 0;
    const isOneParam = ([name, value]: [string, string]) =>
      value === capitalise(segment) &&
      segments.some((each) => each.startsWith(`:${name}`) && !/[*+]$/.test(each));
    return !isOpenEnded || taken.some(isOneParam) ? 1 : 2;
  };
  const tie = kind === 'module' ? 3 : taken.length < Object.keys(groups).length || isOpenEnded ? 2 : 0;
  return {
    node,
    order,
    tail: /(?<!:\w+)\*$/.test(node.pattern)
      ? (taken.findLast(([name]) => /^\d+$/.test(name))?.[1] ?? '')
      : undefined,
    params: Object.fromEntries(taken.map(([name, value]) => [name, decode(value)])),
    rank: rank + url.slice(rank.length).map(rankOf).join('') + tie,
  };
}
