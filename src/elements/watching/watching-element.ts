import { LitElement, type ReactiveElement } from 'lit';
import type { Watcher } from './sources.js';
import { WatchController } from './watch-controller.js';

/** A class, abstract or not, with any constructor. */
// The compiler accepts only `any[]` in the constructor of a mixin's base.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Class<Instance> = abstract new (...args: any[]) => Instance;

/** Adds `scope`, `get`, `watch` and `listen` to a Lit element class. */
export function Watching<Base extends Class<ReactiveElement>>(base: Base): Base & Class<Watcher> {
  abstract class WatchingMixin extends base {
    #watcher: Watcher = new WatchController(this);

    get scope() {
      return this.#watcher.scope;
    }

    get(...args: Parameters<Watcher['get']>) {
      return this.#watcher.get(...args);
    }

    watch(...args: Parameters<Watcher['watch']>) {
      return this.#watcher.watch(...args);
    }

    listen(...args: Parameters<Watcher['listen']>) {
      return this.#watcher.listen(...args);
    }
  }
  return WatchingMixin as never;
}

/** A `LitElement` that reads from its scope and renders again when what it watches changes. */
export class WatchingElement extends /* @__PURE__ */ Watching(LitElement) {}
