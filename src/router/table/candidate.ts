import { decode } from './pattern.js';
import type { Params } from './route.js';
import type { RouteNode } from './route-node.js';

/** A route at which a URL can end. */
export interface Ending {
  readonly node: RouteNode;
  /** `lazy` has unknown children; `module` has known ones, and is shown alone only if none of them fits. */
  readonly kind: 'page' | 'lazy' | 'module';
  readonly segments: string[];
  /** What is left of the pattern after the segments that the index holds. */
  readonly rest: 'nothing' | 'wildcard' | 'pattern';
  urlPattern?: URLPattern;
}

/** A route that fits a URL. */
export interface Candidate {
  readonly node: RouteNode;
  readonly params: Params;
  /** What a trailing wildcard took, as it stands in the URL. */
  readonly tail: string | undefined;
}

export interface Ranked extends Candidate {
  /** A digit for each segment of the URL (0 static, 1 parameter, 2 wildcard), then one to break ties. */
  readonly rank: string;
}

export function matchPlain(
  { node, kind, segments, rest }: Ending,
  url: string[],
  rank: string,
): Ranked | undefined {
  const remaining = url.length - rank.length;
  if (remaining && rest === 'nothing' && kind !== 'lazy') return undefined;
  const params: [string, string][] = [];
  segments.forEach((segment, index) => {
    if (segment[0] === ':') params.push([segment.slice(1), decode(url[index] as string)]);
  });
  const tail = rest === 'wildcard' ? url.slice(rank.length).join('/') : undefined;
  if (tail !== undefined) params.push(['0', decode(tail)]);
  // What a lazy route holds is unknown, so it ranks as a wildcard, and a known page is shown without fetching
  // it. One that canMatch may choose over its rivals has to be asked first.
  const unknown = kind === 'lazy' && rest === 'nothing' && node.canMatch.length ? '0' : '2';
  const tie = kind === 'module' ? 3 : rest === 'wildcard' ? 2 : remaining && unknown === '2' ? 1 : 0;
  return {
    node,
    tail,
    params: Object.fromEntries(params),
    rank: rank + unknown.repeat(remaining) + tie,
  };
}

export function matchPattern(
  { node, kind, segments, urlPattern }: Ending,
  url: string[],
  rank: string,
): Ranked | undefined {
  // URLPattern compares escapes letter by letter, and writes its own in capitals.
  const capitalise = (segment: string) =>
    decode(segment) === segment ? segment : segment.replace(/%../g, (escape) => escape.toUpperCase());
  const path = `/${url.map(capitalise).join('/')}`;
  const exec = (pathname: string) => urlPattern?.exec({ pathname })?.pathname.groups;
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
    tail: /(?<!:\w+)\*$/.test(node.pattern)
      ? (taken.findLast(([name]) => /^\d+$/.test(name))?.[1] ?? '')
      : undefined,
    params: Object.fromEntries(taken.map(([name, value]) => [name, decode(value)])),
    rank: rank + url.slice(rank.length).map(rankOf).join('') + tie,
  };
}
