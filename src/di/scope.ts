/// <reference lib="esnext.disposable" preserve="true" />
import { abort } from './abort.js';
import { isFactory } from './bind.js';
import type { Bindings } from './binding.js';
import { claimOn } from './claims.js';
import { productsWith, resolveLater, resolveNow } from './resolution.js';
import { deferred } from './deferred.js';
import { advice } from './development.js';
import { close } from './disposal.js';
import { type Reporter, fail, report, toReporter } from './errors.js';
import { feed } from './feed.js';
import { currentFrame, within } from './frames.js';
import type {
  GetAllOptions,
  GetOptions,
  NameOption,
  ScopeOptions,
  ScopeSettings,
  Target,
} from './options.js';
import { addCleanup, asyncDispose, disposerOf, takeOwnership } from './ownership.js';
import {
  type ReadyOptions,
  awaitSlots,
  initSlotFor,
  isSlotReady,
  signalReady,
  startupSlots,
} from './readiness.js';
import { type Cell, type Cleanup, type Slot, lineage, unlink } from './records.js';
import { addBindings, failDuplicate, startIfEager } from './registration.js';
import {
  Registry,
  allSlots,
  bindingsChanged,
  checkLookup,
  failDisposed,
  failMissing,
  find,
  findTarget,
  follow,
  scopeNamed,
} from './registry.js';
import { type RemoveOptions, discard, removeSlots, takeCells } from './removal.js';
import { type Token, type ValueOf, labelOf } from './token.js';

export type * from './options.js';

/** What a token stands for, or the instance that was given in its place. */
export type InstanceOf<T> = T extends Token ? ValueOf<T> : T;

/** A node in a tree of containers. It makes the instances it binds, and closes them when it is disposed. */
export class Scope {
  declare readonly name: string;
  /** @internal */ readonly registry = new Registry();
  /** @internal */ readonly cleanups: Cleanup[] = [];
  /** @internal */ declare readonly settings: ScopeSettings;
  /** @internal Gives an error to the nearest `onError`. It needs no `this`, and does not keep the scope alive. */
  declare readonly report: Reporter;
  /** @internal It got as far as `onInit`, or has none. */ declare entered: boolean;
  /** @internal What its disposal has thrown. */ errors?: unknown[];
  /** @internal Disposal has finished. */ closed = false;
  /** @internal Oldest first. */ childList?: Scope[];
  /** @internal */ pending?: Set<Cell>;
  /** @internal Tagged and cached products, by factory. */ products?: Map<Slot, Map<unknown, Cell>>;
  /** @internal */ listeners?: Set<() => void>;
  /** @internal */ initSlot?: Slot;
  /** @internal Further `onDispose` hooks, run newest first. */ hooks?: Cleanup[];
  /** @internal The root of one request on a server: what it makes is hidden from those beside it. */
  declare isRequest?: boolean;
  #parent: Scope | undefined;
  #onDispose: ScopeOptions['onDispose'];
  #sealed: boolean | undefined;
  #controller: AbortController | undefined;
  #disposal: Promise<void> | undefined;

  /** Opens a root scope. */
  constructor(options?: ScopeOptions);
  /** @internal */
  constructor(options: ScopeOptions | undefined, parent: Scope, beforeStart?: (scope: Scope) => void);
  constructor(options: ScopeOptions = {}, parent?: Scope, beforeStart?: (scope: Scope) => void) {
    if (parent?.disposed) failDisposed(parent);
    const { name, bindings = [], onInit, onError } = options;
    const inherited = parent?.settings;
    this.name = name ?? (parent ? 'child' : 'root');
    this.settings = {
      env: options.env ?? inherited?.env,
      disposeTimeout: options.disposeTimeout ?? inherited?.disposeTimeout,
      ifPresent: options.ifPresent ?? inherited?.ifPresent,
      mapBinding: options.mapBinding ?? inherited?.mapBinding,
    };
    this.report = onError ? toReporter(onError) : (parent?.report ?? report);
    this.entered = !onInit;
    this.#onDispose = options.onDispose;
    this.#sealed = options.sealed;
    this.#parent = parent;
    const slots = addBindings(this, bindings, true);
    if (parent) (parent.childList ??= []).push(this);
    feed.emit?.('opened', this);
    if (onInit) slots.push((this.initSlot = initSlotFor(this, onInit)));
    beforeStart?.(this);
    slots.forEach(startIfEager);
  }

  get parent(): Scope | undefined {
    return this.#parent;
  }

  /** Oldest first. A child stays listed until it has finished closing. */
  get children(): Scope[] {
    return this.childList?.slice() ?? [];
  }

  /** True from the moment `dispose` is called. */
  get disposed(): boolean {
    return !!this.#disposal;
  }

  /** Aborted as the first step of `dispose`. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#disposal) abort(this.#controller);
    return this.#controller.signal;
  }

  /**
   * How many of this scope's eager singletons, values that signal, and `onInit` are ready. {@link onChange}
   * reports each step.
   */
  get progress(): { ready: number; total: number } {
    const steps = startupSlots(this).filter(
      ({ binding }) => binding.kind !== 'value' || binding.signalsReady,
    );
    return { ready: steps.filter(isSlotReady).length, total: steps.length };
  }

  /** Opens a scope below this one. */
  child(options?: ScopeOptions): Scope {
    return new Scope(options, this);
  }

  /** The instance from the nearest scope that binds the token. */
  get<K extends Token>(token: K, options?: GetOptions<K>): ValueOf<K> {
    const slot = this.registry.locate(this, token, options?.name);
    const cell = slot?.cell;
    if (cell?.usable && !feed.emit) return cell.value as ValueOf<K>;
    if (slot) return resolveNow(slot, this, options) as ValueOf<K>;
    return ((token as unknown) === Scope ? this : failMissing(this, token, options?.name)) as ValueOf<K>;
  }

  /** Like `get`, but gives `undefined` when nothing binds the token. */
  maybeGet<K extends Token>(token: K, options?: GetOptions<K>): ValueOf<K> | undefined {
    const isBound = this.registry.locate(this, token, options?.name) ?? (token as unknown) === Scope;
    return isBound ? this.get(token, options) : undefined;
  }

  /**
   * The instance of a binding of any kind, once it is ready. A promise reads the `then` of its value, so use `get`
   * for a proxy that throws.
   */
  async getAsync<K extends Token>(token: K, options?: GetOptions<K>): Promise<ValueOf<K>> {
    const slot = this.registry.locate(this, token, options?.name);
    return (slot ? resolveLater(slot, this, options) : this.get(token, options)) as Promise<ValueOf<K>>;
  }

  /** An instance for each binding of the token, named ones too, in the order they were registered. */
  getAll<K extends Token>(token: K, options?: GetAllOptions<K>): ValueOf<K>[] {
    return this.#every(token, options).map((slot) => resolveNow(slot, this, options) as ValueOf<K>);
  }

  /** Like `getAll`, once all are ready. */
  async getAllAsync<K extends Token>(token: K, options?: GetAllOptions<K>): Promise<ValueOf<K>[]> {
    // Each is async, so that one that throws at once does not leave the others unhandled.
    const resolve = async (slot: Slot) => resolveLater(slot, this, options);
    return Promise.all(this.#every(token, options).map(resolve)) as Promise<ValueOf<K>[]>;
  }

  /**
   * Whether this scope or an ancestor binds the token, or holds the instance. A factory's products do not count.
   */
  has(target: Target, options?: NameOption): boolean {
    return !this.closed && !!findTarget(this, target, options?.name);
  }

  /** Whether a singleton has been made. Asking does not make it. */
  hasInstance(token: Token, options?: NameOption): boolean {
    const cell = this.closed ? undefined : this.registry.locate(this, token, options?.name)?.cell;
    return !!(cell?.usable || cell?.ref?.deref());
  }

  /** Adds bindings and starts the eager ones. After an error none is added. */
  register(...bindings: Bindings): void {
    if (this.#disposal) failDisposed(this);
    if (this.#sealed && this.initSlot?.cell?.state !== 'pending') {
      fail(
        'scope-sealed',
        `Scope ${this.name} is sealed.` + advice(' Register in its bindings or its onInit.'),
      );
    }
    const slots = addBindings(this, bindings);
    bindingsChanged(this, () => slots.forEach(startIfEager));
  }

  /**
   * Removes the nearest binding of a token or instance at once, and disposes what it made. For a `shared` or
   * `keepAlive` binding it removes only that scope's listing, whereas `reset` reaches the instance itself.
   */
  async unregister<T extends Target>(
    target: T,
    options?: NameOption & RemoveOptions<InstanceOf<T>>,
  ): Promise<void> {
    const slot = this.#slotOf(target, options);
    return removeSlots(slot.scope, [slot], options);
  }

  /**
   * Disposes a singleton's instance and keeps its binding, so that the next `get` makes another.
   * For a factory it releases the product with `tag`, or all tagged products of this scope and those below.
   */
  async reset<T extends Target>(
    target: T,
    options?: NameOption & RemoveOptions<InstanceOf<T>> & { tag?: unknown },
  ): Promise<void> {
    const slot = follow(this.#slotOf(target, options));
    const tag = options?.tag;
    if (tag === undefined) return discard(slot.scope, takeCells(slot, this), options);
    const products = productsWith(this, slot, tag);
    const cell = products?.get(tag);
    products?.delete(tag);
    return cell && discard(cell.scope, [cell], options);
  }

  /** Removes all of this scope's own bindings and disposes all its instances. The scope stays open. */
  clear(options?: RemoveOptions): Promise<void> {
    const owned = this.cleanups.flatMap(({ frame }) => (frame.slot ? (frame as Cell) : []));
    return removeSlots(this, allSlots(this), options, owned);
  }

  /** Gives a binding another name, keeping its instance. */
  rename(target: Target, options: NameOption & { to: string | undefined }): void {
    const slot = this.#slotOf(target, options);
    const rival = find(slot.scope, slot.binding.token, options.to);
    if (rival !== slot && rival?.scope === slot.scope) failDuplicate(rival);
    slot.name = options.to;
    bindingsChanged(slot.scope);
  }

  /** Waits for this scope's eager singletons and its `onInit`. Rejects with the first failure. */
  async allReady(options?: ReadyOptions): Promise<void> {
    if (this.#disposal) failDisposed(this);
    return awaitSlots(this, () => startupSlots(this), options);
  }

  /** Whether `allReady` has nothing left to wait for. */
  allReadySync(): boolean {
    return startupSlots(this).every(isSlotReady);
  }

  /** Waits for one binding, starting it if it is lazy. */
  async isReady(target: Target, options?: NameOption & ReadyOptions): Promise<void> {
    const slot = follow(this.#slotOf(target, options));
    return awaitSlots(this, () => (isFactory(slot.binding) ? [] : [slot]), options);
  }

  /** Whether `isReady` has nothing left to wait for. Asking starts nothing. */
  isReadySync(target: Target, options?: NameOption): boolean {
    return isSlotReady(follow(this.#slotOf(target, options)));
  }

  /** Declares an instance that was bound with `signalsReady` ready. */
  signalReady(target: Target, options?: NameOption): void {
    // An instance that finishes starting after its scope has gone has done nothing wrong.
    if (!this.#disposal) signalReady(this, target, options?.name);
  }

  /** Calls `listener` when bindings or readiness change here or in an ancestor. Returns the function that stops it. */
  onChange(listener: () => void): () => void {
    const subscription = () => listener();
    (this.listeners ??= new Set()).add(subscription);
    return () => void this.listeners?.delete(subscription);
  }

  /** Runs `action` so that `inject` uses this scope. `label` names it in errors and in the inspector. */
  run<T>(action: () => T, label = this.name): T {
    return within({ scope: this, label, asker: currentFrame }, action);
  }

  /** Closes a disposable object, or calls a function, with this scope: at once if it has closed already. */
  own<T extends object>(resource: T): T {
    const frame = { scope: this, label: labelOf(resource) };
    if (typeof resource === 'function') addCleanup(frame, resource);
    else {
      const dispose = disposerOf(resource);
      if (!dispose)
        fail('invalid-argument', 'own() takes a function, or an object with a dispose or close method.');
      takeOwnership(frame, resource, claimOn(resource), dispose);
    }
    return resource;
  }

  /**
   * Aborts `signal`, closes the children (newest first), runs `onDispose`, then disposes the instances in
   * reverse order of creation. Failures stop nothing: it rejects at the end with an `AggregateError`.
   */
  dispose(): Promise<void> {
    if (this.#disposal) return this.#disposal;
    const onDispose = this.entered ? this.#onDispose : undefined;
    // The promise exists before any of users' code runs, since that may call `dispose` again.
    const outcome = deferred();
    this.#disposal = outcome.promise;
    this.#onDispose = undefined;
    abort(this.#controller);
    close(this, onDispose, outcome);
    return outcome.promise;
  }

  /** Lets `await using` dispose the scope. */
  [asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** @internal Hangs this scope from another parent, when the one between them is dropped. */
  moveTo(parent: Scope): void {
    unlink(this);
    (parent.childList ??= []).push(this);
    this.#parent = parent;
    bindingsChanged(this);
  }

  #slotOf(target: Target, options: NameOption | undefined): Slot {
    checkLookup(this, target);
    return findTarget(this, target, options?.name) ?? failMissing(this, target, options?.name);
  }

  #every(token: Token, { allScopes, onlyInScope }: Omit<GetAllOptions, 'args'> = {}): Slot[] {
    checkLookup(this, token);
    const scopes = onlyInScope === undefined ? lineage(this) : [scopeNamed(this, onlyInScope)];
    const lists = scopes.map((scope) => scope.registry.slots.get(token) ?? []);
    const slots = allScopes ? lists.flat() : (lists.find((list) => list.length) ?? []);
    return [...new Set(slots.map(follow))];
  }
}
