import { type Part, WILDCARD, isOptional, isRepeated } from './parts.js';

/** An expression for a whole text, or nothing if `source` is not valid. */
function compile(source: string): RegExp | undefined {
  // The standard has moved from the flag u to v, and each allows something that the other does not.
  for (const flags of ['dv', 'du']) {
    try {
      return new RegExp(`^(?:${source})$`, flags);
    } catch {
      // Tried with the next.
    }
  }
  return undefined;
}

/** Whether a parameter's own expression, if it has one, fits the text. */
export const accepts = ({ regexp }: Part, text: string): boolean => !!regexp && !!compile(regexp)?.test(text);

/** Whether a parameter takes any number of segments. */
export const isOpen = (part: Part): boolean => !!part.name && (isRepeated(part) || accepts(part, 'a/b'));

/** Spells each escape in one way. The length stays, so a position in the result is one in the text. */
export const capitalise = (text: string): string =>
  text.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());

/** The expression for fixed text, as a URL spells it. */
function literal(text: string): string {
  const url = new URL('http://a');
  // The dashes keep dots from being resolved, and spaces from being trimmed.
  url.pathname = `-${text}-`;
  return capitalise(url.pathname.slice(2, -1)).replace(/[$()*+.[\]^|]/g, '\\$&');
}

function sourceOf(part: Part, index: number): string {
  const { name, regexp, modifier } = part;
  const prefix = literal(part.prefix);
  const suffix = literal(part.suffix);
  const separator = suffix + prefix;
  if (!name) return `(?<part${index}>(?:${prefix})${modifier})`;
  let value = regexp || '[^/]+?';
  // A repeated wildcard takes no more than one does, and would take exponential time to fail.
  if (isRepeated(part) && regexp !== WILDCARD)
    value = separator ? `(?:${value})(?:${separator}(?:${value}))*` : `(?:${regexp || '[^/]'})${modifier}`;
  const mayLack = separator ? isOptional(part) : modifier === '?';
  return `(?<part${index}>${prefix}(?<value${index}>${value})${suffix})${mayLack ? '?' : ''}`;
}

/**
 * The expression that the URLPattern standard gives these parts, if theirs are valid. Unlike a `URLPattern` it
 * tells where each one matched: the first in the groups `part0` and `value0`, and so on.
 */
export function toExpression(parts: readonly Part[]): RegExp | undefined {
  const values = parts.flatMap(({ name }, index) => (name ? `\\k<value${index}>` : []));
  // A backreference counts parameters, not the groups around them.
  const source = parts
    .map(sourceOf)
    .join('')
    .replace(/\\(.)/g, (escape, number: string) => values[+number - 1] ?? escape);
  // A URL holds only ASCII, so an expression with anything else would never match.
  return /[^ -~]/.test(source) ? undefined : compile(source);
}
