import { capitalise, isOpen, toExpression } from './expression.js';
import { type Part, isRepeated } from './parts.js';
import { type Tail, decode } from './pattern.js';
import type { Params } from './route.js';
import type { RouteNode } from './route-node.js';

/** A route at which a URL can end. */
export interface Ending {
  readonly node: RouteNode;
  /** `lazy` has unknown children; `module` has known ones, and is shown alone only if none of them fits. */
  readonly kind: 'page' | 'lazy' | 'module';
  readonly parts: readonly Part[];
  /** The parts after those that the index holds. */
  readonly rest: readonly Part[];
  /** Made when a URL first comes this far. */
  matcher?: Matcher | undefined;
}

/** Matches the rest of an ending. */
interface Matcher {
  readonly expression: RegExp;
  /** For each part, whether it takes any number of segments. */
  readonly open: readonly boolean[];
}

/** A route that fits a URL. */
export interface Candidate extends Tail {
  readonly node: RouteNode;
  readonly params: Params;
  /** What each part of the route's full pattern took, as it stands in the URL. */
  readonly taken: readonly string[];
  /** A digit for each segment of the URL (0 static, 1 parameter, 2 wildcard), then one to break ties. */
  readonly rank: string;
}

/** How far the index has followed a URL. */
export interface Progress {
  /** What each part so far took: a segment with its slash, or nothing. */
  readonly taken: readonly string[];
  /** A digit for each segment so far. */
  readonly rank: string;
}

/** Stands for the children of a lazy route. */
const UNKNOWN: Part = { prefix: '/', name: '0', regexp: '.*', suffix: '', modifier: '?' };

/** Gives nothing if an expression in the pattern is not valid. */
export function matcherOf(ending: Ending): Matcher | undefined {
  const { kind, rest, matcher } = ending;
  if (matcher) return matcher;
  const expression = toExpression(kind === 'lazy' ? [...rest, UNKNOWN] : rest);
  return (ending.matcher = expression && { expression, open: rest.map(isOpen) });
}

/** Matches what is left of a route against what is left of a path, which has `length` segments in all. */
export function fit(ending: Ending, progress: Progress, left: string, length: number): Candidate | undefined {
  const { node, kind, parts, rest } = ending;
  if (left && !rest.length && kind !== 'lazy') return undefined;
  const taken = [...progress.taken];
  const values = taken.map((text) => (text ? text.slice(1) : undefined));
  // For each character that is left, the rank of what took it. That of a lazy route's children is unknown, so they
  // count as a wildcard, and a known page is shown without a fetch. One that canMatch may choose is asked first.
  const digits = Array<number>(left.length).fill(node.canMatch.length ? 0 : 2);
  let open: Matcher['open'] = [];

  if (rest.length) {
    const matcher = matcherOf(ending) as Matcher;
    const spans = matcher.expression.exec(capitalise(left))?.indices?.groups;
    if (!spans) return undefined;
    ({ open } = matcher);
    rest.forEach((_, index) => {
      const whole = spans[`part${index}`] ?? [0, 0];
      const value = spans[`value${index}`];
      taken.push(left.slice(...whole));
      values.push(value && left.slice(...value));
      digits.fill(0, ...whole);
      if (value) digits.fill(open[index] ? 2 : 1, ...value);
    });
  }

  const params: [string, string][] = [];
  let isLoose = open.includes(true) || rest.some(isRepeated);
  parts.forEach(({ name }, index) => {
    const value = values[index];
    if (name && value !== undefined) params.push([name, decode(value)]);
    else if (name) isLoose = true;
  });
  const rank = (progress.rank + (left && rankSegments(left, digits))).slice(0, length);
  const last = rest.at(-1);
  // A nested Routes also takes an unnamed group of one segment for a tail.
  const tailParam = last && !last.suffix && (open.at(-1) || last.name === '0') ? last.name : undefined;
  return {
    node,
    taken,
    params: Object.fromEntries(params),
    tailParam,
    tail: tailParam && (values.at(-1) ?? '').replace(/\/$/, ''),
    rank: rank + (kind === 'module' ? 3 : isLoose ? 2 : rank.endsWith('2') ? 1 : 0),
  };
}

/** Each segment ranks as its least specific character. An empty one has only its slash. */
function rankSegments(path: string, digits: readonly number[]): string {
  return path.replace(/\/([^/]*)/g, (whole, segment: string, at: number) =>
    String(digits.slice(segment ? at + 1 : at, at + whole.length).reduce((a, b) => Math.max(a, b))),
  );
}

/** The start of a matched path that `node`, the candidate's route or one above it, accounts for. */
export const pathOf = (node: RouteNode, { taken }: Candidate): string =>
  taken.slice(0, node.parsed.parts.length).join('').replace(/\/$/, '') || '/';
