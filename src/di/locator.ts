import { DEVELOPMENT, advice } from './development.js';
import { closeOwned, throwCollected } from './disposal.js';
import { attempt, fail } from './errors.js';
import type { ScopeOptions } from './options.js';
import { type ReadyOptions, describePending } from './readiness.js';
import { failDisposed } from './registry.js';
import type { RemoveOptions } from './removal.js';
import { Scope } from './scope.js';
import { type ScopeChange, type ScopeStack, defaultStack, followStack, stackOn } from './scope-stack.js';
import { type ShadowHooks, updateShadows } from './shadowing.js';

/** Options of `new Locator`: those of its root scope. */
export interface LocatorOptions extends ScopeOptions {
  /** Hangs the locator's root from this scope. */
  parent?: Scope;
  /** @internal Has a root already, and nothing above it. */
  scopeStack?: ScopeStack;
}

const FORWARDED = [
  'register',
  'unregister',
  'reset',
  'rename',
  'get',
  'maybeGet',
  'getAsync',
  'getAll',
  'getAllAsync',
  'has',
  'hasInstance',
  'isReady',
  'isReadySync',
  'signalReady',
] as const;

/** The methods of `Scope` that a locator passes on to its `current` scope. */
export type ScopeMethods = Pick<Scope, (typeof FORWARDED)[number]>;

function forwardToCurrent() {
  class Forwarder {
    declare current: Record<string, (...args: unknown[]) => unknown>;
  }
  for (const method of FORWARDED) {
    Reflect.set(Forwarder.prototype, method, function (this: Forwarder, ...args: unknown[]) {
      return this.current[method]?.(...args);
    });
  }
  return Forwarder as unknown as new () => ScopeMethods;
}

/** A factory that waits for itself through a locator looks like a slow one, so this can only warn. */
function warnIfStuck(waiting: Promise<unknown>, top: Scope): void {
  const warn = () => {
    const fix = 'If one of these awaits it, that never ends: call allReady on the scope that it is given.';
    console.warn(
      ['locator.allReady() has waited for 10 seconds.', ...describePending(top), fix].join('\n  '),
    );
  };
  const timer = setTimeout(warn, 10_000);
  const stop = () => clearTimeout(timer);
  waiting.then(stop, stop);
}

/** A named stack of app-wide scopes, such as one for each sign-in. Lookups start at the top. */
export class Locator extends /* @__PURE__ */ forwardToCurrent() {
  /** The bottom of the stack, which cannot be popped. */
  readonly root: Scope;
  #shared: ScopeStack;
  #stack: Scope[];
  /** Pushed, but not yet ready. */
  #starting = new Set<Scope>();
  /** Starting, or above a scope that is. */
  #unannounced = new Set<Scope>();
  #shadowed = new Map<ShadowHooks, unknown>();

  constructor({ parent, ...options }: LocatorOptions = {}) {
    super();
    this.#shared = options.scopeStack ?? stackOn(parent ? parent.child(options) : new Scope(options));
    this.#stack = this.#shared.scopes;
    this.#watch((this.root = this.current));
  }

  /** The top of the stack. */
  get current(): Scope {
    return this.#stack.at(-1) as Scope;
  }

  get currentScopeName(): string {
    return this.current.name;
  }

  /** @internal The top scope that has finished starting, as have all below it: where routes hang. */
  get established(): Scope {
    return this.#stack.findLast((scope) => !this.#unannounced.has(scope)) as Scope;
  }

  /** The sum of `progress` over the stack. */
  get progress(): { ready: number; total: number } {
    const sum = (key: 'ready' | 'total') =>
      this.#stack.reduce((count, scope) => count + scope.progress[key], 0);
    return { ready: sum('ready'), total: sum('total') };
  }

  hasScope(name: string): boolean {
    return this.#indexOf(name) >= 0;
  }

  /**
   * Waits for every scope on the stack. In development, without a `timeout`, it warns after 10 seconds and lists
   * what is pending.
   */
  async allReady(options?: ReadyOptions): Promise<void> {
    const waiting = Promise.all(this.#stack.map((scope) => scope.allReady(options)));
    if (DEVELOPMENT && options?.timeout === undefined && !this.allReadySync())
      warnIfStuck(waiting, this.current);
    await waiting;
  }

  allReadySync(): boolean {
    return this.#stack.every((scope) => scope.allReadySync());
  }

  /**
   * Opens a scope, which is the top at once, and waits until it is ready. If that fails, it is popped again, with
   * any that were pushed above it. Disposing it by its handle pops it and those above it too.
   */
  async pushScope({
    timeout,
    ...options
  }: ScopeOptions & Pick<ReadyOptions, 'timeout'> = {}): Promise<Scope> {
    if (options.name !== undefined && this.hasScope(options.name)) {
      fail(
        'duplicate-scope',
        `A scope named ${options.name} is on the stack already.` + advice(' Pop it first.'),
      );
    }
    // Its start-up waits until it is on the stack, so that what it registers through the locator lands in it.
    const scope = new Scope(options, this.current, (opening) => {
      this.#starting.add(opening);
      this.#unannounced.add(opening);
      this.#stack.push(opening);
      this.#watch(opening);
      // Queued before anything that the hook awaits, so a wait that begins sooner is known to be another's.
      queueMicrotask(() => opening.initSlot && (opening.initSlot.isAnonymous = true));
      opening.signal.addEventListener('abort', () => this.#forget(opening));
    });
    try {
      this.#updateShadows();
      if (!scope.allReadySync()) await scope.allReady({ timeout });
      if (scope.disposed) failDisposed(scope);
    } catch (error) {
      // Scopes pushed meanwhile were built on it, and may hold its instances.
      const index = this.#stack.indexOf(scope);
      if (index > 0) await this.#remove(this.#stack.slice(index)).catch(scope.report);
      throw error;
    }
    this.#starting.delete(scope);
    this.#announcePushes();
    return scope;
  }

  /** Closes the top scope. Lookups stop seeing it at once. */
  async popScope(): Promise<void> {
    if (this.#stack.length < 2)
      fail('missing-scope', 'There is no pushed scope to pop.' + advice(' Check hasScope first.'));
    return this.#remove([this.current]);
  }

  /** Closes the scopes above `name`, and it too unless `inclusive` is false. Gives false if there is none. */
  async popScopesTill(name: string, { inclusive = true }: { inclusive?: boolean } = {}): Promise<boolean> {
    const index = this.#indexOf(name);
    if (index >= 0) await this.#remove(this.#stack.slice(Math.max(1, inclusive ? index : index + 1)));
    return index >= 0;
  }

  /** Closes one scope wherever it is. Those above it stay open, with whatever they already got from it. */
  async dropScope(name: string): Promise<void> {
    const index = this.#indexOf(name);
    if (index < 1)
      fail('missing-scope', `No pushed scope is named ${name}.` + advice(' Check hasScope first.'));
    return this.#remove(this.#stack.slice(index, index + 1));
  }

  /** Pops every scope and empties the root. The scopes' `onDispose` hooks run even with `dispose: false`. */
  async clear(options?: Pick<RemoveOptions, 'dispose'>): Promise<void> {
    const pushed = this.#stack.slice(1);
    const errors: unknown[] = [];
    const collect = (error: AggregateError) => void errors.push(...(error.errors as unknown[]));
    const emptied =
      options?.dispose === false ? pushed.map((scope) => scope.clear(options).catch(collect)) : [];
    await Promise.all([...emptied, this.#remove(pushed).catch(collect)]);
    await this.root.clear(options).catch(collect);
    throwCollected(this.root, errors);
  }

  /** Calls `listener` once a pushed scope and all below it are ready, and before one is closed. */
  onScopeChange(listener: (change: ScopeChange) => void): () => void {
    return followStack(this.#shared, listener);
  }

  #indexOf(name: string): number {
    return this.#stack.findLastIndex((scope) => scope.name === name);
  }

  #watch(scope: Scope): void {
    scope.onChange(() => this.#updateShadows());
  }

  /** Takes neighbouring scopes off the stack at once, then closes them from the top. */
  async #remove(scopes: Scope[]): Promise<void> {
    const [lowest] = scopes;
    if (!lowest) return;
    this.#takeOff(scopes);
    // Each waits for the one above it, which is its child.
    const errors = await Promise.all(scopes.reverse().map(async (scope) => closeOwned(scope)));
    throwCollected(lowest, errors.flat());
  }

  /** A scope that is disposed by its handle takes those above it along, as they are its children. */
  #forget(scope: Scope): void {
    const index = this.#stack.indexOf(scope);
    if (index > 0) this.#takeOff(this.#stack.slice(index));
  }

  #takeOff(scopes: Scope[]): void {
    const index = this.#stack.indexOf(scopes[0] as Scope);
    this.#stack.splice(index, scopes.length);
    this.#stack[index]?.moveTo(this.#stack[index - 1] as Scope);
    this.#updateShadows();
    for (const scope of scopes.toReversed()) {
      this.#starting.delete(scope);
      if (!this.#unannounced.delete(scope)) this.#announce('pop', scope);
    }
    this.#announcePushes();
  }

  /** Pushes are announced in the order of the stack, whichever is ready first. */
  #announcePushes(): void {
    for (const scope of this.#unannounced) {
      if (this.#starting.has(scope)) return;
      this.#unannounced.delete(scope);
      this.#announce('push', scope);
    }
  }

  #announce(type: ScopeChange['type'], scope: Scope): void {
    if (this.root.disposed) return;
    for (const listener of [...this.#shared.listeners])
      attempt(() => listener({ type, scope }), this.root.report);
  }

  #updateShadows(): void {
    if (this.root.disposed) return;
    if (this.#stack.length > 1 || this.#shadowed.size) updateShadows(this.#stack, this.#shadowed);
  }
}

/** The default locator. A router uses it only if it is given as the `locator` option. */
export const locator = /* @__PURE__ */ new Locator({ scopeStack: defaultStack });
