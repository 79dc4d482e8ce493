import { fail } from '../../di/errors.js';
import { accepts, isOpen } from './expression.js';
import { type Part, WILDCARD, isNumbered, isOptional, isRepeated, parsePattern } from './parts.js';

/** Values for the parameters of a path pattern. */
export type ParamValues = Readonly<Record<string, string | number | undefined>>;

/** The end of a path that a route leaves open. */
export interface Tail {
  /** What the last parameter took of it, as it stands in the URL. Empty if an optional one is absent. */
  readonly tail?: string | undefined;
  /** The name or number of that parameter. */
  readonly tailParam?: string | undefined;
}

/** The texts between the slashes of a path. */
export const segmentsOf = (path: string): string[] => (path === '/' ? [] : path.slice(1).split('/'));

/** Decodes once. A malformed escape stays as it was typed. */
export function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** The full pattern of a route with this path. */
export function joinPatterns(parent: string, path: string): string {
  const own = path.replace(/^\/+|\/$/g, '');
  if (!own) return parent;
  return (parent === '/' ? '' : parent) + (own.startsWith('{/') ? own : `/${own}`);
}

/** Keeps text from ending the path. */
const inPath = (text: string) => text.replace(/[?#]/g, encodeURIComponent);

/** Encodes a value so that its parameter matches it again, if there is a way. */
function spell(part: Part, value: string): string | undefined {
  // A lone surrogate has no encoding.
  if (/\p{Cs}/u.test(value)) return undefined;
  const whole = encodeURIComponent(value);
  const split = whole.replaceAll('%2F', '/');
  const text = isRepeated(part)
    ? split
    : ([split, whole, inPath(encodeURI(value))].find((each) => accepts(part, each)) ?? (whole || undefined));
  // No encoding keeps a browser from resolving `.` and `..`.
  return /(^|\/)\.\.?(\/|$)/.test(text ?? '') ? undefined : text;
}

/**
 * Puts values, encoded once, in the place of a pattern's parameters. A query or hash after it is kept.
 * A redirect passes its route's tail, which goes in as it is spelt: decoding would turn its %2F into a slash.
 */
export function fillPattern(url: string, values: ParamValues, { tail, tailParam }: Tail = {}): string {
  const { parts, after } = parsePattern(url, true);
  const tailPart = parts.findLast(({ name }) =>
    isNumbered(tailParam) ? isNumbered(name) : name === tailParam,
  );
  let path = '';
  for (const part of parts) {
    const { name, regexp, prefix, suffix } = part;
    const given = Object.hasOwn(values, name) ? values[name]?.toString() : undefined;
    // At the very start, a tail with a colon would be read as a scheme.
    const isTail = part === tailPart && isOpen(part) && (path || prefix);
    const value = isTail ? tail : given;
    if (isOptional(part) ? !value : value === undefined && regexp === WILDCARD && isNumbered(name)) continue;
    const text = !name
      ? ''
      : isTail
        ? tail
        : value || (value === '' && regexp)
          ? spell(part, value)
          : undefined;
    if (text === undefined)
      fail(
        'invalid-url',
        `${url} needs a value for its parameter ${name}, and "${value ?? ''}" cannot be one.`,
      );
    path += inPath(prefix + text + suffix);
  }
  const passedOn = isNumbered(tailParam) && !tailPart ? after.replace('/*', () => `/${tail}`) : after;
  return (path || (parts[0]?.prefix[0] === '/' ? '/' : '')) + passedOn;
}

/** Fills each query value, and the hash, that is nothing but a `:name` among the values. */
export const fillQuery = (url: string, values: ParamValues): string =>
  url.replace(/[?#].*/, (rest) =>
    rest.replace(/(?<=[=#]):([^&#]+)/g, (part, name: string) =>
      Object.hasOwn(values, name) ? encodeURIComponent(values[name] ?? '') : part,
    ),
  );
