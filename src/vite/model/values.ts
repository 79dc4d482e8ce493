// What an expression is known to be before the app runs.
import type {
  ArrayExpr,
  CallExpr,
  ClassExpr,
  FunctionExpr,
  ObjectExpr,
  Place,
  SourceFile,
  Variable,
} from '../reading/summary.js';

/** One call of a function: its variables, and what `this` is. */
export interface Frame {
  readonly fn?: FunctionExpr;
  readonly outer?: Frame;
  readonly values: Map<Variable, Value>;
  readonly self?: Value | undefined;
  /** The class that the running method is written in. */
  readonly home?: ClassValue | undefined;
}

interface Written<Kind, Node> {
  readonly kind: Kind;
  readonly node: Node;
  readonly frame: Frame;
}

export type ArrayValue = Written<'array', ArrayExpr>;
export type ObjectValue = Written<'object', ObjectExpr>;
export type ClassValue = Written<'class', ClassExpr>;

export interface FunctionValue extends Written<'function', FunctionExpr> {
  readonly self?: Value;
  readonly home?: ClassValue;
}

/** The result of calling one of Scopeway's own functions, such as `token` or `Bind.value`. */
export interface MadeValue extends Written<'made', CallExpr> {
  readonly name: string;
  readonly args: readonly Value[];
}

/** Something from a package. It can know of the app's tokens only through what it was `given`. */
export interface ForeignValue {
  readonly kind: 'foreign';
  readonly name: string;
  /** The same for the same export; a call's result has none. */
  readonly id: string | undefined;
  readonly given: readonly Value[];
}

export type Value =
  | ArrayValue
  | ClassValue
  | ForeignValue
  | FunctionValue
  | MadeValue
  | ObjectValue
  | { readonly kind: 'unknown'; readonly place?: Place }
  | { readonly kind: 'literal'; readonly value: unknown }
  | { readonly kind: 'either'; readonly options: readonly Value[] }
  /** A dotted name: an export of Scopeway, or a global. */
  | { readonly kind: 'api' | 'global'; readonly name: string }
  | { readonly kind: 'module'; readonly file: SourceFile }
  /** An export of a virtual module, or with the name `*` the module. */
  | {
      readonly kind: 'generated';
      readonly name: string;
      readonly group: string | undefined;
      readonly importer?: SourceFile;
    }
  | { readonly kind: 'instance'; readonly of: ClassValue };

export const UNKNOWN: Value = { kind: 'unknown' };
export const UNDEFINED: Value = { kind: 'literal', value: undefined };
/** The scope that the code being followed runs in. */
export const SCOPE: Value = { kind: 'api', name: 'scope' };
/** What guards and resolvers are given. */
export const CONTEXT: Value = { kind: 'api', name: 'context' };

/** Of Scopeway's own tokens, the one that an app has to bind. */
export const QUERY_CLIENT: Value = { kind: 'api', name: 'QueryClient' };

/** Whether a token is one of Scopeway's that are there wherever code runs. */
export const isBuiltIn = (token: Value | undefined): boolean =>
  token?.kind === 'api' && token.name !== 'QueryClient';

export const isUndefined = (value: Value): boolean => value.kind === 'literal' && value.value === undefined;

export const isApi = (value: Value, name: string): boolean => value.kind === 'api' && value.name === name;

export const textOf = (value: Value | undefined): string | undefined =>
  value?.kind === 'literal' && typeof value.value === 'string' ? value.value : undefined;

/** Whether an option is given and might not be false. */
export const mayBeSet = (value: Value): boolean => value.kind !== 'literal' || !!value.value;

export function either(options: readonly Value[]): Value {
  const distinct = [...new Set(options.flatMap((each) => (each.kind === 'either' ? each.options : each)))];
  // Past a handful of alternatives, following each costs more than it can prove.
  return distinct.length > 16
    ? UNKNOWN
    : distinct.length > 1
      ? { kind: 'either', options: distinct }
      : (distinct[0] ?? UNDEFINED);
}

/** What stands for a token in a map. One that is made anew by each call of a function has no key. */
export function tokenKey(value: Value): unknown {
  switch (value.kind) {
    case 'class':
      return value.node.isTopLevel ? value.node : undefined;
    case 'made':
      return value.name === 'token' && value.node.isTopLevel ? value.node : undefined;
    case 'foreign':
      return value.name === 'QueryClient' && value.id?.includes('@tanstack/')
        ? tokenKey(QUERY_CLIENT)
        : value.id;
    case 'api':
    case 'global':
      return `${value.kind}:${value.name}`;
    default:
      return undefined;
  }
}

export function labelOf(value: Value): string {
  if (value.kind === 'class') return value.node.name ?? 'an unnamed class';
  if (value.kind === 'made') return textOf(value.args[0]) ?? 'a token';
  return 'name' in value ? value.name : 'a token';
}
