import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { attempt, fail } from '../../di/errors.js';
import { isClaimed } from '../../di/claims.js';
import { disposerOf } from '../../di/ownership.js';
import type { Scope } from '../../di/scope.js';
import type { Watcher } from './sources.js';
import { WatchController } from './watch-controller.js';

type Host = ReactiveControllerHost & Element;

/** A watching element, or the `WatchController` of any other. */
export type OnceOwner = (ReactiveControllerHost & Element & Watcher) | WatchController;

/** What an element has made once, and the scope that closes it. */
class OnceStore implements ReactiveController {
  #host: Host;
  #values = new Map<unknown, unknown>();
  #parent: Scope | undefined;
  #scope: Scope | undefined;

  constructor(host: Host) {
    (this.#host = host).addController(this);
  }

  hostDisconnected(): void {
    // A move disconnects and connects again in one go.
    queueMicrotask(() => this.#host.isConnected || this.#close());
  }

  obtain(parent: Scope, key: unknown, make: (scope: Scope) => unknown): unknown {
    // A last render of a removed element still gets what it had, and does not start it all again.
    const canRestart = this.#host.isConnected && !parent.disposed;
    if (canRestart && this.#scope && (this.#scope.disposed || this.#parent !== parent)) {
      this.#close();
      this.#scope = undefined;
      this.#values.clear();
    }
    if (!this.#values.has(key)) {
      const scope = (this.#scope ??= (this.#parent = parent).child({ name: `<${this.#host.localName}>` }));
      this.#values.set(
        key,
        scope.run(() => make(scope)),
      );
    }
    return this.#values.get(key);
  }

  #close(): void {
    if (this.#scope?.disposed === false) this.#scope.dispose().catch(this.#scope.report);
  }
}

const stores = /* @__PURE__ */ new WeakMap<Host, OnceStore>();

function once(owner: OnceOwner, key: unknown, action: unknown, make: (scope: Scope) => unknown): unknown {
  const host = owner instanceof WatchController ? owner.host : owner;
  if (typeof action !== 'function' || !(host as Partial<Host> | undefined)?.addController || !owner.scope) {
    fail('invalid-argument', 'createOnce() and callOnce() take a watching element, a key, then a function.');
  }
  const store = stores.get(host) ?? new OnceStore(host);
  stores.set(host, store);
  return store.obtain(owner.scope, key, make);
}

/**
 * Makes a value the first time `key` is asked for, and gives the same one after that. `make` runs in a child of
 * the element's scope, so it can `inject`.
 *
 * The value is disposed, by its own method or the option `dispose`, when the element is removed or its scope
 * changes or closes. If the element then renders in the document again, it is made afresh. A move within a scope
 * keeps it.
 *
 * Call it in `render` or later: in its constructor, an element that a template creates does not know its scope.
 */
export function createOnce<T>(
  owner: OnceOwner,
  key: string | symbol,
  make: (scope: Scope) => T,
  { dispose }: { dispose?: (value: T) => unknown } = {},
): T {
  return once(owner, key, make, (scope) => {
    const value = make(scope);
    if (dispose) scope.own(() => dispose(value));
    // What `make` only passes on is closed by whoever made it.
    else if (typeof value === 'object' && disposerOf(value) && !isClaimed(value)) scope.own(value as object);
    return value;
  }) as T;
}

/** Calls `action` the first time `key` is given, with the lifetime of {@link createOnce}. A failure is reported. */
export function callOnce(owner: OnceOwner, key: string | symbol, action: (scope: Scope) => unknown): void {
  once(owner, key, action, (scope) => attempt(() => action(scope), scope.report));
}
