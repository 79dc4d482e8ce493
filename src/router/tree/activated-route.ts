import { fail } from '../../di/errors.js';
import { ValueNotifier } from '../../state/value-notifier.js';
import type { Watchable } from '../../state/watchable.js';
import type { Parsed, Parser } from '../table/parser.js';
import type { Params, RouteData, RouteLocation } from '../table/route.js';

export type ParsedValues = ReadonlyMap<Parser, unknown>;

/**
 * The location as one route sees it. Inject it, or watch it: it changes while the route stays entered, and
 * stands still while the route is parked or covered. Outside any route it is `router.current`.
 */
export class ActivatedRoute implements RouteLocation, Watchable<RouteLocation> {
  #location: ValueNotifier<RouteLocation>;
  #parsed: ParsedValues | undefined;

  /** Not public: inject it. */
  constructor(notPublic: never);
  /** @internal */
  constructor(location: RouteLocation, parsed?: ParsedValues);
  constructor(location: RouteLocation, parsed?: ParsedValues) {
    this.#location = new ValueNotifier(location);
    this.#parsed = parsed;
  }

  /** The whole location. The other fields are short for its own. */
  get value(): RouteLocation {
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
    if (!this.#parsed?.has(parser)) {
      fail('invalid-argument', `No route at ${this.path} has this parser as its parseParams or parseQuery.`);
    }
    return this.#parsed.get(parser) as Parsed<P>;
  }

  subscribe(listener: (location: RouteLocation) => void): () => void {
    return this.#location.subscribe(listener);
  }

  /** @internal */
  update(location: RouteLocation, parsed?: ParsedValues): void {
    this.#parsed = parsed;
    this.#location.value = location;
  }
}
