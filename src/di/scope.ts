/// <reference lib="esnext.disposable" preserve="true" />
import { checkToken, isFactory } from './bind.js';
import type { Binding, Bindings, IfPresent } from './binding.js';
import { obtain, productsWith, resolveNow, whenReady } from './creation.js';
import { deferred } from './deferred.js';
import { close } from './disposal.js';
import type { EnvFilter } from './env.js';
import { fail } from './errors.js';
import { feed } from './feed.js';
import { within } from './frames.js';
import { addCleanup, asyncDispose, claim, disposerOf } from './ownership.js';
import {
  type ReadyOptions,
  awaitSlots,
  initSlotFor,
  isSlotReady,
  signalReady,
  startupSlots,
} from './readiness.js';
import { type Cell, type Cleanup, type Slot, instanceOf, lineage } from './records.js';
import { addBindings, failDuplicate, startEager } from './registration.js';
import {
  Registry,
  allSlots,
  bindingsChanged,
  failDisposed,
  failMissing,
  find,
  findTarget,
  follow,
} from './registry.js';
import { type RemoveOptions, discard, removeSlots, takeCells } from './removal.js';
import { type ArgsOf, type Token, type ValueOf, labelOf } from './token.js';

/** Settings that a scope passes on to its descendants, unless they give their own. */
export interface ScopeSettings {
  /** Which bindings with an `env` are registered: those that list any of these names, or that a filter accepts. */
  env?: string | readonly string[] | EnvFilter;
  /** Milliseconds to wait for each disposer before reporting `dispose-timeout` and going on. Defaults to 5000. */
  disposeTimeout?: number;
  /** What registering a token twice does, where the binding does not say. Defaults to `'throw'`. */
  ifPresent?: IfPresent;
  /** Swaps each binding as it is registered. Tests use it to override bindings at any depth. */
  mapBinding?: (binding: Binding) => Binding;
}

/** Options of `new Scope` and `scope.child`. */
export interface ScopeOptions extends ScopeSettings {
  /** Shown in errors and in the inspector. */
  name?: string;
  bindings?: Bindings;
  /** Runs once the eager singletons are ready. `allReady` waits for it. */
  onInit?: (scope: Scope) => unknown;
  /** Runs after the children have closed and before the instances do. Skipped if `onInit` was never reached. */
  onDispose?: (scope: Scope) => unknown;
  /** Refuses `register`, except while `onInit` runs. */
  sealed?: boolean;
}

/** Picks one of several bindings of a token. */
export interface NameOption {
  name?: string;
}

/** Options of `get` and its relatives. */
export interface GetOptions<K extends Token = Token> extends NameOption {
  /** Passed to a factory. */
  args?: ArgsOf<K>;
  /** Makes a factory give the same instance for the same tag, to this scope and those below it. */
  tag?: unknown;
}

/** Options of `getAll` and `getAllAsync`. */
export interface GetAllOptions<K extends Token = Token> extends Pick<GetOptions<K>, 'args'> {
  /** Collects from every scope up to the root, nearest first, not only from the nearest that binds the token. */
  allScopes?: boolean;
}

/** A token, or an instance that a scope holds. */
export type Target = Token | object;

type InstanceOf<T> = T extends Token ? ValueOf<T> : T;

/** A node in a tree of containers. It makes the instances it binds, and closes them when it is disposed. */
export class Scope {
  readonly name: string;
  /** @internal */ readonly registry = new Registry();
  /** @internal */ readonly cleanups: Cleanup[] = [];
  /** @internal */ readonly settings: ScopeSettings;
  /** @internal Disposal has finished. */ closed = false;
  /** @internal */ childSet?: Set<Scope>;
  /** @internal */ pending?: Set<Cell>;
  /** @internal Tagged and cached products, by factory. */ products?: Map<Slot, Map<unknown, Cell>>;
  /** @internal */ listeners?: Set<() => void>;
  /** @internal */ initSlot?: Slot;
  #parent: Scope | undefined;
  #options: ScopeOptions;
  #controller: AbortController | undefined;
  #disposal: Promise<void> | undefined;

  /** Opens a root scope. */
  constructor(options?: ScopeOptions);
  /** @internal */
  constructor(options: ScopeOptions | undefined, parent: Scope, beforeStart?: (scope: Scope) => void);
  constructor(options: ScopeOptions = {}, parent?: Scope, beforeStart?: (scope: Scope) => void) {
    if (parent?.disposed) failDisposed(parent);
    const { name, bindings = [], onInit, onDispose, sealed, ...settings } = options;
    this.name = name ?? (parent ? 'child' : 'root');
    this.settings = { ...parent?.settings, ...settings };
    this.#options = { onInit, onDispose, sealed };
    this.#parent = parent;
    const slots = addBindings(this, bindings);
    if (parent) (parent.childSet ??= new Set()).add(this);
    feed.emit?.('opened', this);
    if (onInit) slots.push((this.initSlot = initSlotFor(this, () => onInit(this))));
    beforeStart?.(this);
    startEager(slots);
  }

  get parent(): Scope | undefined {
    return this.#parent;
  }

  /** Oldest first. A child stays listed until it has finished closing. */
  get children(): Scope[] {
    return this.childSet ? [...this.childSet] : [];
  }

  /** True from the moment `dispose` is called. */
  get disposed(): boolean {
    return !!this.#disposal;
  }

  /** Aborted as the first step of `dispose`. */
  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#disposal) this.#controller.abort();
    return this.#controller.signal;
  }

  /** How many of this scope's eager bindings, and its `onInit`, are ready. {@link onChange} reports each step. */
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
    return ((token as Token) === Scope ? this : failMissing(this, token, options?.name)) as ValueOf<K>;
  }

  /** Like `get`, but gives `undefined` when nothing binds the token. */
  maybeGet<K extends Token>(token: K, options?: GetOptions<K>): ValueOf<K> | undefined {
    return this.registry.locate(this, token, options?.name) && this.get(token, options);
  }

  /** The instance of a binding of any kind, once it is ready. */
  async getAsync<K extends Token>(token: K, options?: GetOptions<K>): Promise<ValueOf<K>> {
    const slot = this.registry.locate(this, token, options?.name);
    return (slot ? whenReady(obtain(slot, this, options, 'wait')) : this.get(token, options)) as Promise<
      ValueOf<K>
    >;
  }

  /** An instance for each binding of the token, named ones too, in the order they were registered. */
  getAll<K extends Token>(token: K, options?: GetAllOptions<K>): ValueOf<K>[] {
    return this.#every(token, options).map((slot) => resolveNow(slot, this, options) as ValueOf<K>);
  }

  /** Like `getAll`, once all are ready. */
  async getAllAsync<K extends Token>(token: K, options?: GetAllOptions<K>): Promise<ValueOf<K>[]> {
    const cells = this.#every(token, options).map((slot) => obtain(slot, this, options, 'wait'));
    return Promise.all(cells.map(whenReady)) as Promise<ValueOf<K>[]>;
  }

  /** Whether this scope or an ancestor binds the token, or holds the instance. */
  has(target: Target, options?: NameOption): boolean {
    return !!findTarget(this, target, options?.name);
  }

  /** Whether a singleton has been made. Asking does not make it. */
  hasInstance(token: Token, options?: NameOption): boolean {
    const cell = this.registry.locate(this, token, options?.name)?.cell;
    return !!(cell?.usable || cell?.ref?.deref());
  }

  /** Adds bindings and starts the eager ones. After an error none is added. */
  register(...bindings: Bindings): void {
    if (this.#disposal) failDisposed(this);
    if (this.#options.sealed && this.initSlot?.cell?.state !== 'pending') {
      fail('scope-sealed', `Scope ${this.name} is sealed. Register in its bindings or its onInit.`);
    }
    const slots = addBindings(this, bindings);
    bindingsChanged(this, () => startEager(slots));
  }

  /** Removes the nearest binding of a token or instance at once, and disposes what it made. */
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

  /** Removes all of this scope's own bindings and disposes what they made. The scope stays open. */
  clear(options?: RemoveOptions): Promise<void> {
    return removeSlots(this, allSlots(this), options);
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
    return within({ scope: this, label }, action);
  }

  /** Closes a disposable object, or calls a function, with this scope: at once if it has closed already. */
  own<T extends object>(resource: T): T {
    const frame = { scope: this, label: labelOf(resource) };
    if (typeof resource === 'function') addCleanup(frame, resource as () => unknown);
    else {
      const dispose = disposerOf(resource);
      if (!dispose)
        fail('invalid-argument', 'own() takes a function, or an object with a dispose or close method.');
      claim(frame, resource, dispose);
    }
    return resource;
  }

  /**
   * Aborts `signal`, closes the children (newest first), runs `onDispose`, then disposes the instances in
   * reverse order of creation. Failures stop nothing: it rejects at the end with an `AggregateError`.
   */
  dispose(): Promise<void> {
    if (this.#disposal) return this.#disposal;
    const { onInit, onDispose } = this.#options;
    const isStarted = !onInit || instanceOf(this.initSlot?.cell);
    const { promise, resolve } = deferred();
    this.#disposal = promise;
    this.#options = {};
    this.#controller?.abort();
    resolve(close(this, isStarted && onDispose ? () => onDispose(this) : undefined));
    return promise;
  }

  /** Lets `await using` dispose the scope. */
  [asyncDispose](): Promise<void> {
    return this.dispose();
  }

  /** @internal Hangs this scope from another parent, when the one between them is dropped. */
  moveTo(parent: Scope): void {
    this.#parent?.childSet?.delete(this);
    (parent.childSet ??= new Set()).add(this);
    this.#parent = parent;
    bindingsChanged(this);
  }

  #slotOf(target: Target, options: NameOption | undefined): Slot {
    if (this.closed) failDisposed(this);
    return findTarget(this, target, options?.name) ?? failMissing(this, target, options?.name);
  }

  #every(token: Token, options: Pick<GetAllOptions, 'allScopes'> | undefined): Slot[] {
    checkToken(token);
    if (this.closed) failDisposed(this);
    const lists = lineage(this).map((scope) => scope.registry.slots.get(token) ?? []);
    const slots = options?.allScopes ? lists.flat() : (lists.find((list) => list.length) ?? []);
    return [...new Set(slots.map((slot) => follow(slot)))];
  }
}
