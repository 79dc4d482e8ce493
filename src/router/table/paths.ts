import type { ReadUrl } from './read-url.js';
import type { Route } from './route.js';
import type { UrlOptions } from '../history/url.js';

/**
 * Declare the app's paths here to type the links of `inject(Router)` too:
 * `declare module 'scopeway/router' { interface Register { paths: PathsOf<typeof routes> } }`.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- apps add to it
export interface Register {}

/** The registered path patterns, or any string. */
export type RegisteredPaths = Register extends { paths: infer Paths extends string } ? Paths : string;

type Trim<Path extends string> = Path extends `/${infer Rest}`
  ? Trim<Rest>
  : Path extends `${infer Rest}/`
    ? Rest
    : Path;
type Join<Parent extends string, Path extends string> =
  Trim<Path> extends '' ? Parent : `${Parent}/${Trim<Path>}`;

/** The routes that a route, a component class or a loaded module adds below itself. */
type ChildrenOf<T> = T extends readonly (infer Child)[]
  ? Child
  : | (T extends { children: infer Children } ? ChildrenOf<Children> : never)
    | (T extends { routes: infer Children } ? ChildrenOf<Children> : never)
    | (T extends { component: infer Component } ? ChildrenOf<Component> : never)
    | (T extends { default: infer Loaded } ? ChildrenOf<Loaded> : never)
    | (T extends { load: () => infer Loading } ? ChildrenOf<Awaited<Loading>> : never);

type CatchAll = { path: '*' | '/*' };

/** A `'*'` beside other routes is their not-found page: no link should lead there. */
type Targets<Siblings> = [Siblings] extends [CatchAll] ? Siblings : Exclude<Siblings, CatchAll>;

type Below<R, Full extends string, Depth extends unknown[]> =
  (Full extends '' ? '/' : Full) | PatternsOf<ChildrenOf<R>, Full, [...Depth, 0]>;

// Where a path is only known to be a string, as in `static routes` without `as const`, anything below is allowed.
type PatternsOf<
  Siblings,
  Parent extends string,
  Depth extends unknown[],
  R = Targets<Siblings>,
> = R extends unknown
  ? Depth['length'] extends 12
    ? `${Parent}/*`
    : R extends { path: infer Path extends string }
      ? string extends Path
        ? `${Parent}/*`
        : Below<R, Join<Parent, Path>, Depth>
      : Route extends R
        ? `${Parent}/*`
        : R extends { pattern: object }
          ? `${Parent}/*`
          : PatternsOf<ChildrenOf<R>, Parent, [...Depth, 0]>
  : never;

/** The full path patterns of a route table. A `'*'` with siblings is left out, or no link could be wrong. */
export type PathsOf<Routes extends readonly Route[]> =
  PatternsOf<Routes[number], '', []> extends infer Paths extends string
    ? '/*' extends Paths
      ? string
      : Paths
    : never;

/** The paths of a router over a table: the table's own where they are known, else the registered ones. */
export type RouterPaths<Routes extends readonly Route[]> =
  string extends PathsOf<Routes> ? RegisteredPaths : PathsOf<Routes>;

type Segments<Path extends string> = Path extends '' | '/'
  ? []
  : Path extends `/${infer Head}/${infer Rest}`
    ? [Head, ...Segments<`/${Rest}`>]
    : [Trim<Path>];

// What a {group} in a link becomes depends on its params.
type Fits<Url extends string[], Pattern extends string[]> = Url extends [`${string}{${string}`, ...string[]]
  ? true
  : Pattern extends [infer Part extends string, ...infer Rest extends string[]]
    ? Part extends `${string}${'*' | '+' | '{'}${string}`
      ? true
      : | (Part extends `${string}?` ? Fits<Url, Rest> : never)
        | (Url extends [infer Head extends string, ...infer Tail extends string[]]
            ? Part extends `${string}${':' | '(' | ')'}${string}` | Head
              ? Fits<Tail, Rest>
              : never
            : never)
    : Url extends []
      ? true
      : never;

type FitsAny<Path extends string, Paths extends string> = Paths extends unknown
  ? Fits<Segments<Path>, Segments<Paths>>
  : never;

/** `Url` itself if it can lead to one of `Paths`. Relative URLs, and strings not known at compile time, pass. */
export type Link<Paths extends string, Url extends string> = string extends Paths
  ? Url
  : Url extends `/${string}`
    ? [FitsAny<ReadUrl<Url>['path'], Paths>] extends [never]
      ? Paths
      : Url
    : Url;

/** The names of the parameters that a URL cannot do without. */
export type RequiredParams<Url extends string> = Url extends `/${string}` ? ReadUrl<Url>['required'] : never;

/** The rest of the arguments after a URL: its options, which must have `params` if the URL has parameters. */
export type LinkOptions<Url extends string, Options extends UrlOptions> = [RequiredParams<Url>] extends [
  never,
]
  ? [options?: Options]
  : [options: Options & { params: Record<RequiredParams<Url> & string, string | number> }];
