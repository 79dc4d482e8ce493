import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { isFactory } from '../../di/bind.js';
import { advice } from '../../di/development.js';
import { attempt, fail } from '../../di/errors.js';
import { injectionScope } from '../../di/frames.js';
import { defaultStack, followStack, topOf } from '../../di/scope-stack.js';
import { methodOf } from '../../di/probe.js';
import type { Slot } from '../../di/records.js';
import type { GetOptions, NameOption, Scope } from '../../di/scope.js';
import { type Token, type ValueOf, labelOf } from '../../di/token.js';
import { isSource, isWatchable } from '../../state/streams.js';
import type { Watchable } from '../../state/watchable.js';
import { requestScope } from '../context.js';
import { Link, type Request } from './link.js';
import { snapshotsOf } from './snapshot.js';
import type {
  Changing,
  ListenHandler,
  ListenOptions,
  Source,
  WatchOptions,
  WatchedValue,
  Watcher,
} from './sources.js';

/** An element that a server is drawing is told its scope. */
export type DrawnOnServer = Element & { serverScope?: Scope };

/** The last answer of `get` for one token and name. */
interface Lookup {
  readonly token: unknown;
  readonly name: string | undefined;
  readonly scope: Scope;
  readonly slot: Slot | undefined;
  readonly instance: unknown;
}

const UNBOUND: Watchable<undefined> = { value: undefined, subscribe: () => () => {} };

/** `get`, `watch` and `listen` for an element that cannot extend `WatchingElement`. */
export class WatchController implements ReactiveController, Watcher {
  readonly host: ReactiveControllerHost & Element;
  #birthScope = injectionScope();
  #providedScope: Scope | undefined;
  #phase: 'disconnected' | 'connecting' | 'connected' = 'disconnected';
  #isRendering = false;
  #links = new Map<Source, Link[]>();
  #lookups: Lookup[] = [];
  #snapshots = new WeakMap<object, Watchable<unknown>>();
  #stops: (() => void)[] = [];
  #stopFollowingScope: (() => void) | undefined;

  constructor(host: ReactiveControllerHost & Element) {
    (this.host = host).addController(this);
  }

  get scope(): Scope {
    return this.#providedScope ?? this.#birthScope ?? topOf(defaultStack);
  }

  get<K extends Token>(token: K, options: GetOptions<K> = {}): ValueOf<K> {
    const { scope } = this;
    const { name } = options;
    // Names the element in the chain of a missing binding, and in the inspector.
    const ask = () => scope.run(() => scope.get(token, options), this.host.constructor.name);
    if (options.args || options.tag !== undefined) return ask();
    const last = this.#lookups.find((each) => each.token === token && each.name === name);
    // Lit finishes a pending update even after the element has been removed and its scope has closed.
    const slot = scope.closed ? undefined : scope.registry.locate(scope, token, name);
    const isKept =
      last?.scope === scope && (slot ? slot === last.slot && isFactory(slot.binding) : scope.closed);
    const instance = isKept ? last.instance : ask();
    const lookup = { token, name, scope, slot, instance };
    if (last) Object.assign(last, lookup);
    else this.#lookups.push(lookup);
    return instance as ValueOf<K>;
  }

  watch<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    options?: WatchOptions<Selected>,
  ): Selected;
  watch<S extends Token<Changing>>(
    token: S,
    options: NameOption & { optional: true },
  ): WatchedValue<S> | undefined;
  watch<S extends Source>(source: S, options?: NameOption): WatchedValue<S>;
  watch(source: Source, ...rest: unknown[]): unknown {
    const select = typeof rest[0] === 'function' ? rest.shift() : undefined;
    const request = { select, lasts: 'render', ...(rest[0] as object) } as Request;
    const watchable = this.#resolve(source, request);
    const link = this.#link(source, request);
    if (this.#phase !== 'disconnected') link.follow(watchable);
    return link.read(watchable.value);
  }

  listen<S extends Source>(
    source: S,
    handler: ListenHandler<WatchedValue<S>>,
    options?: ListenOptions,
  ): () => void;
  listen<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    handler: ListenHandler<Selected>,
    options?: ListenOptions & WatchOptions<Selected>,
  ): () => void;
  listen(source: Source, ...rest: unknown[]): () => void {
    const select = typeof rest[1] === 'function' ? rest.shift() : undefined;
    const [handler, options] = rest as [unknown, object];
    if (typeof handler !== 'function') fail('invalid-argument', 'listen() takes a source, then a function.');
    // `connectedCallback` runs again on each connection, so what it starts must end with the connection.
    const lasts = this.#isRendering ? 'render' : this.#phase === 'connecting' ? 'connection' : undefined;
    const request = { select, lasts, handler, ...options } as Request;
    const watchable = this.#phase !== 'disconnected' && this.#resolve(source, request);
    const link = this.#link(source, request);
    if (watchable) link.follow(watchable);
    return link.cancel;
  }

  hostConnected(): void {
    // A server draws an element once, so there it reads and follows nothing.
    if ((this.#providedScope = (this.host as DrawnOnServer).serverScope)) return;
    this.#stops = [
      requestScope(this.host, (scope) => {
        this.#providedScope = scope;
        if (this.#phase !== 'disconnected') this.#followScope();
      }),
      followStack(defaultStack, () => this.#providedScope ?? this.#birthScope ?? this.#followScope()),
    ];
    this.#phase = 'connecting';
    this.#followScope();
  }

  hostDisconnected(): void {
    this.#phase = 'disconnected';
    this.#stopFollowingScope?.();
    for (const stop of this.#stops.splice(0)) stop();
    this.#keepLinks((link) => {
      link.pause();
      return link.request.lasts !== 'connection';
    });
  }

  hostUpdate(): void {
    this.#isRendering = true;
    if (this.#phase === 'connecting') this.#phase = 'connected';
    // After a render that threw, its listeners are still marked.
    for (const links of this.#links.values())
      for (const link of links) if (link.request.handler) link.isUsed = false;
  }

  hostUpdated(): void {
    this.#isRendering = false;
    this.#keepLinks((link) => {
      const isKept = link.request.lasts === 'render' ? link.isUsed : !link.isCancelled;
      link.isUsed = false;
      // Lit ignores a request made during the render, as when it runs a command after watching it.
      if (isKept && link.isStale) this.#requestUpdate();
      return isKept;
    });
  }

  #requestUpdate = () => this.host.requestUpdate();
  #report = (error: unknown) => this.scope.report(error);

  #followScope(): void {
    this.#stopFollowingScope?.();
    this.#stopFollowingScope = this.scope.onChange(() => this.#refresh());
    this.#refresh();
  }

  /** Points each link at what its source now means. If a render made the link, a failure is left to the next. */
  #refresh(): void {
    for (const [source, links] of this.#links) {
      for (const link of links) {
        if (link.isCancelled) continue;
        const follow = () => link.follow(this.#resolve(source, link.request));
        attempt(follow, link.request.lasts === 'render' ? this.#requestUpdate : this.#report);
      }
    }
    this.#requestUpdate();
  }

  /** The link that the same call had in the last render, or a new one. */
  #link(source: Source, request: Request): Link {
    const links = this.#links.get(source) ?? [];
    const isSameCall = ({ isUsed, request: { lasts, handler, name } }: Link) =>
      !isUsed && lasts === 'render' && !handler === !request.handler && name === request.name;
    let link = request.lasts === 'render' && links.find(isSameCall);
    if (!link) links.push((link = new Link(this.#requestUpdate, this.#report)));
    this.#links.set(source, links);
    link.request = request;
    link.isUsed = true;
    return link;
  }

  #keepLinks(isKept: (link: Link) => boolean): void {
    for (const [source, links] of this.#links) {
      const kept = links.filter((link) => isKept(link) || link.cancel());
      if (kept.length) this.#links.set(source, kept);
      else this.#links.delete(source);
    }
  }

  #resolve(source: Source, { name, optional }: Request): Watchable<unknown> {
    if (optional && !isSource(source) && !this.scope.has(source, { name })) return UNBOUND;
    const target: unknown = isSource(source)
      ? source
      : (methodOf(source, 'watchableIn')?.call(source, this.scope) ?? this.get(source as Token, { name }));
    if (isWatchable(target)) return target;
    if (!isSource(target)) {
      fail(
        'invalid-argument',
        `${labelOf(source, name)} is no watchable, promise, async iterable or observable.` +
          advice(' Read it with get().'),
      );
    }
    if (!this.#snapshots.has(target))
      this.#snapshots.set(target, snapshotsOf(target as PromiseLike<unknown>));
    return this.#snapshots.get(target) as Watchable<unknown>;
  }
}
