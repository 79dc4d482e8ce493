import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { isFactory } from '../../di/bind.js';
import { attempt, fail } from '../../di/errors.js';
import { injectionScope } from '../../di/frames.js';
import { locator } from '../../di/locator.js';
import type { Slot } from '../../di/records.js';
import type { GetOptions, NameOption, Scope } from '../../di/scope.js';
import { type Token, type ValueOf, labelOf } from '../../di/token.js';
import { isSource, isWatchable } from '../../state/streams.js';
import type { Watchable } from '../../state/watchable.js';
import { requestScope } from '../context.js';
import { Link } from './link.js';
import { snapshotsOf } from './snapshot.js';
import type { ListenOptions, ScopedSource, Source, WatchOptions, WatchedValue, Watcher } from './sources.js';

interface Lookup {
  readonly token: unknown;
  readonly name: string | undefined;
  scope?: Scope;
  slot?: Slot;
  instance?: unknown;
}

/** `get`, `watch` and `listen` for an element that cannot extend `WatchingElement`. */
export class WatchController implements ReactiveController, Watcher {
  readonly host: ReactiveControllerHost & Element;
  #birthScope = injectionScope();
  #providedScope: Scope | undefined;
  #hasReadScope = false;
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
    this.#hasReadScope = true;
    return this.#providedScope ?? this.#birthScope ?? locator.current;
  }

  get<K extends Token>(token: K, options: GetOptions<K> = {}): ValueOf<K> {
    const { scope } = this;
    const { name } = options;
    if (options.args || options.tag !== undefined) return scope.get(token, options);
    let lookup = this.#lookups.find((each) => each.token === token && each.name === name);
    // Lit finishes a pending update even after the element has been removed and its scope has closed.
    if (lookup?.scope !== scope || !scope.closed) {
      const slot = scope.registry.locate(scope, token, name);
      if (!(lookup?.scope === scope && slot && lookup.slot === slot && isFactory(slot.binding))) {
        const instance = scope.get(token, options);
        if (!lookup) this.#lookups.push((lookup = { token, name }));
        Object.assign(lookup, { scope, slot, instance });
      }
    }
    return lookup.instance as ValueOf<K>;
  }

  watch<S extends Source, Selected>(
    source: S,
    select: (value: WatchedValue<S>) => Selected,
    options?: WatchOptions<Selected>,
  ): Selected;
  watch<S extends Source>(source: S, options?: NameOption): WatchedValue<S>;
  watch(source: Source, select?: object, options?: object): unknown {
    const settings = {
      ...options,
      ...(typeof select === 'function' ? { select } : select),
    } as Link['options'];
    const watchable = this.#resolve(source, settings);
    const link = this.#link(source, settings, 'render');
    if (this.#phase !== 'disconnected') link.follow(watchable);
    return link.read(watchable.value);
  }

  listen<S extends Source, Selected = WatchedValue<S>>(
    source: S,
    handler: (value: Selected, cancel: () => void) => unknown,
    options: ListenOptions<WatchedValue<S>, Selected> = {},
  ): () => void {
    if (typeof handler !== 'function') fail('invalid-argument', 'listen() takes a source, then a function.');
    const watchable = this.#phase !== 'disconnected' && this.#resolve(source, options);
    // `connectedCallback` runs again on each connection, so what it starts must end with the connection.
    const lasts = this.#isRendering ? 'render' : this.#phase === 'connecting' ? 'connection' : undefined;
    const link = this.#link(source, options as Link['options'], lasts, handler as Link['handler']);
    if (watchable) link.follow(watchable);
    return link.cancel;
  }

  hostConnected(): void {
    this.#providedScope = undefined;
    this.#stops = [
      requestScope(this.host, (scope) => {
        this.#providedScope = scope;
        if (this.#phase !== 'disconnected') this.#followScope();
      }),
      locator.onScopeChange(() => this.#providedScope ?? this.#birthScope ?? this.#followScope()),
    ];
    this.#phase = 'connecting';
    this.#followScope();
    // What it watches may have changed while it was away.
    this.host.requestUpdate();
  }

  hostDisconnected(): void {
    this.#phase = 'disconnected';
    this.#stopFollowingScope?.();
    for (const stop of this.#stops.splice(0)) stop();
    this.#keepLinks((link) => {
      link.pause();
      return link.lasts !== 'connection';
    });
  }

  hostUpdate(): void {
    this.#isRendering = true;
    if (this.#phase === 'connecting') this.#phase = 'connected';
    // After a render that threw, its listeners are still marked.
    for (const links of this.#links.values()) for (const link of links) if (link.handler) link.isUsed = false;
  }

  hostUpdated(): void {
    this.#isRendering = false;
    this.#keepLinks((link) => {
      const isKept = link.lasts === 'render' ? link.isUsed : !link.isCancelled;
      link.isUsed = false;
      return isKept;
    });
  }

  #requestUpdate = () => this.host.requestUpdate();

  #followScope(): void {
    this.#stopFollowingScope?.();
    const scope = this.#providedScope ?? this.#birthScope ?? locator.current;
    this.#stopFollowingScope = scope.onChange(() => this.#refresh());
    this.#refresh();
  }

  /** Points each listener at what its source now means. Watches do that as they render. */
  #refresh(): void {
    for (const [source, links] of this.#links) {
      for (const link of links) {
        if (!link.handler || link.isCancelled) continue;
        const follow = () => link.follow(this.#resolve(source, link.options));
        attempt(follow, link.lasts === 'render' ? this.#requestUpdate : undefined);
      }
    }
    if (this.#hasReadScope) this.#requestUpdate();
  }

  /** The link that the same call had in the last render, or a new one. */
  #link(source: Source, options: Link['options'], lasts: Link['lasts'], handler?: Link['handler']): Link {
    const links = this.#links.get(source) ?? [];
    const isSameCall = (each: Link) =>
      each.lasts === 'render' &&
      !each.isUsed &&
      !each.handler === !handler &&
      each.options.name === options.name;
    let link = lasts === 'render' && links.find(isSameCall);
    if (!link) links.push((link = new Link(this.#requestUpdate)));
    this.#links.set(source, links);
    return Object.assign(link, { options, lasts, handler, isUsed: true });
  }

  #keepLinks(isKept: (link: Link) => boolean): void {
    for (const [source, links] of this.#links) {
      const kept = links.filter((link) => isKept(link) || link.cancel());
      if (kept.length) this.#links.set(source, kept);
      else this.#links.delete(source);
    }
  }

  #resolve(source: Source, { name }: NameOption): Watchable<unknown> {
    const target: unknown = isSource(source)
      ? source
      : ((source as Partial<ScopedSource<unknown>> | undefined)?.watchableIn?.(this.scope) ??
        this.get(source as Token, { name }));
    if (isWatchable(target)) return target;
    if (!isSource(target)) {
      fail(
        'invalid-argument',
        `${labelOf(source, name)} is no watchable, promise, async iterable or observable. Read it with get().`,
      );
    }
    if (!this.#snapshots.has(target))
      this.#snapshots.set(target, snapshotsOf(target as PromiseLike<unknown>));
    return this.#snapshots.get(target) as Watchable<unknown>;
  }
}
