import { fail } from '../../di/errors.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import type { Watchable } from '../../state/watchable.js';
import type { NavigationResult } from '../navigation/navigation.js';
import type { ReloadOptions } from '../navigation/options.js';
import { failMissingFeature } from '../table/missing-feature.js';
import type { Parsed, Parser } from '../table/parser.js';
import type { Params, Resolver, RouteData, RouteLocation } from '../table/route.js';

/** What parsers and resolvers gave, by the parser or resolver. */
export type Results = ReadonlyMap<object, unknown>;

/** The router's methods that features provide. Each declares its own, by `declare module`. */
export interface Methods {
  reload?: (options: ReloadOptions | undefined, from?: ActivatedRoute) => Promise<NavigationResult>;
}

/** What the selector of a `watch` is given. */
export type ActivatedLocation = RouteLocation & Pick<ActivatedRoute, 'resolved'>;

const haveSameValues = (a: RouteData, b: RouteData) =>
  Object.keys(a).length === Object.keys(b).length && Object.keys(b).every((key) => a[key] === b[key]);

/**
 * The location as one route sees it. Inject it, or watch it: it changes while the route stays entered, and
 * stands still while the route is parked or covered. Outside any route it is `router.current`.
 */
export class ActivatedRoute implements RouteLocation, Watchable<ActivatedLocation> {
  /** @internal */
  results: Results | undefined;
  #location: ValueNotifier<ActivatedLocation>;
  #methods: Methods | undefined;

  /** Not public: inject it. */
  constructor(notPublic: never);
  /** @internal */
  constructor(location: RouteLocation, methods: Methods, results?: Results);
  constructor(location: RouteLocation, methods?: Methods, results?: Results) {
    this.#location = new ValueNotifier(this.#see(location));
    this.#methods = methods;
    this.results = results;
  }

  /** The whole location. The other fields are short for its own. */
  get value(): ActivatedLocation {
    return this.#location.value;
  }

  get url(): string {
    return this.value.url;
  }

  get path(): string {
    return this.value.path;
  }

  get params(): Params {
    return this.value.params;
  }

  get query(): URLSearchParams {
    return this.value.query;
  }

  get hash(): string {
    return this.value.hash;
  }

  get data(): RouteData {
    return this.value.data;
  }

  get state(): unknown {
    return this.value.state;
  }

  /** What a `parseParams` or `parseQuery` of the active routes made of the URL, typed by the parser. */
  parsed<P extends Parser>(parser: P): Parsed<P> {
    return this.#resultOf(parser, 'has this parser as its parseParams or parseQuery') as Parsed<P>;
  }

  /** What a resolver of this route, or of one above it, gave: the same as in `data`, with its type. */
  resolved<T>(resolver: Resolver<T>): T {
    return this.#resultOf(resolver, 'has run this resolver, at or above the one that asks') as T;
  }

  /** As `router.reload`, for this route and those below it. */
  reload(options?: ReloadOptions): Promise<NavigationResult> {
    return (this.#methods?.reload ?? failMissingFeature('reload'))(options, this);
  }

  subscribe(listener: (location: ActivatedLocation) => void): () => void {
    return this.#location.subscribe(listener);
  }

  /** @internal Tells listeners if the location differs, or `isFresh`. Returns whether it did. */
  update(location: RouteLocation, results?: Results, isFresh?: boolean): boolean {
    const { url, state, data, params } = this.value;
    const isSame =
      url === location.url &&
      state === location.state &&
      haveSameValues(data, location.data) &&
      haveSameValues(params, location.params);
    this.results = results;
    if (isSame && !isFresh) return false;
    this.#location.value = this.#see(location);
    return true;
  }

  /** Not enumerable, so that a location stays plain data to copy, compare and store. */
  #see(location: RouteLocation): ActivatedLocation {
    return Object.defineProperty({ ...location }, 'resolved', {
      value: this.resolved.bind(this),
    }) as ActivatedLocation;
  }

  #resultOf(source: object, what: string): unknown {
    if (!this.results?.has(source)) fail('invalid-argument', `No route at ${this.path} ${what}.`);
    return this.results.get(source);
  }
}
