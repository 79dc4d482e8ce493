import { fail } from '../../di/errors.js';

/** Values for the parameters of a path pattern. */
export type ParamValues = Readonly<Record<string, string | number | undefined>>;

const REGEXP_GROUP = String.raw`\((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*\)`;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
/** An escaped character; a `{group}` and its modifier; or a slash, a parameter and its modifier. */
const PART = /* @__PURE__ */ new RegExp(
  // A group ends at the next `{` too, or each one that is never closed would scan the rest of the text.
  String.raw`\\(.)|\{((?:\\.|[^{}\\])*)\}([?*+]?)|(/?)(?::(${NAME})(?:${REGEXP_GROUP})?|${REGEXP_GROUP}|\*)([?*+]?)`,
  'gu',
);

const NAMES = /* @__PURE__ */ new RegExp(`(?<=:)${NAME}`, 'gu');

export const isStatic = (segment: string): boolean => !/[:*(){}?+\\]/.test(segment);

export const isParam = (segment: string): boolean => /^:[A-Za-z_$][\w$]*$/.test(segment);

export const segmentsOf = (path: string): string[] => (path === '/' ? [] : path.slice(1).split('/'));

/** Decodes once. A malformed escape stays as it was typed. */
export function decode(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

export function joinPatterns(parent: string, path: string): string {
  const own = path.replace(/^\/+|\/$/g, '');
  if (!own) return parent;
  return (parent === '/' ? '' : parent) + (own.startsWith('{/') ? own : `/${own}`);
}

/** The parameters of a pattern, in order, with `undefined` for each wildcard or unnamed group. */
export function parameterNames(pattern: string): (string | undefined)[] {
  // Most patterns have only names, which are several times quicker to find.
  if (!/[*({\\]/.test(pattern)) return pattern.match(NAMES) ?? [];
  return [...pattern.matchAll(PART)].flatMap(([, escaped, group, , , name]) =>
    escaped ? [] : group === undefined ? [name] : parameterNames(group),
  );
}

/** Puts values, encoded once, in the place of a pattern's parameters. A query or hash after it is kept. */
export function fillPattern(url: string, values: ParamValues): string {
  // A question mark starts the query unless it is the modifier that ends a segment.
  const end = url.search(/(?<!\()\?(?![/?#]|$)|#|$/);
  let unnamed = 0;

  const fill = (pattern: string): string =>
    pattern.replace(
      PART,
      (part, ...[escaped, group, groupModifier, slash, name, modifier]: (string | undefined)[]) => {
        if (escaped) return escaped;
        const isOptional = /[?*]/.test(groupModifier ?? modifier ?? '');
        if (group !== undefined) {
          const isGiven = parameterNames(group).some((each) => values[each ?? unnamed] !== undefined);
          return isOptional && !isGiven ? '' : fill(group);
        }
        const key = name ?? String(unnamed++);
        const value = Object.hasOwn(values, key) ? String(values[key] ?? '') : '';
        if (!value && (isOptional || (!name && part.endsWith('*')))) return '';
        const segments =
          name && !/[*+]/.test(modifier ?? '') && !part.includes('(.') ? [value] : value.split('/');
        // No encoding keeps a browser from resolving `.` and `..`; a lone surrogate has no encoding at all.
        if (!value || segments.some((segment) => /^\.\.?$|\p{Surrogate}/u.test(segment))) {
          fail('invalid-url', `${url} needs a value for its parameter ${key}, and "${value}" cannot be one.`);
        }
        return slash + segments.map(encodeURIComponent).join('/');
      },
    );

  return (fill(url.slice(0, end)) || (url[0] === '/' ? '/' : '')) + url.slice(end);
}

/** Fills each query value, and the hash, that is nothing but a `:name` among the values. */
export const fillQuery = (url: string, values: ParamValues): string =>
  url.replace(/[?#].*/, (rest) =>
    rest.replace(/(?<=[=#]):([^&#]+)/g, (part, name: string) =>
      Object.hasOwn(values, name) ? encodeURIComponent(values[name] ?? '') : part,
    ),
  );
