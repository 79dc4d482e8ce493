import type { Route } from './route.js';
import { type Candidate, RouteIndex } from './route-index.js';
import { type RouteNode, compileApp, describeLoaded } from './route-node.js';

/** Installs `URLPattern` as a global, where the platform has none. */
export async function loadPolyfill(): Promise<void> {
  const polyfill = await import('urlpattern-polyfill');
  globalThis.URLPattern ??= polyfill.URLPattern as never;
}

/** An app's routes: checked, indexed, and extended as lazy ones load. */
export class RouteTable {
  readonly app: RouteNode;
  #index: RouteIndex;

  constructor(app: Route) {
    this.app = compileApp(app);
    this.#index = new RouteIndex(this.app);
  }

  /** Another object each time a lazy route has been added. */
  get version(): object {
    return this.#index;
  }

  /** Whether {@link complete} has to be awaited before matching. */
  get isComplete(): boolean {
    return this.#index.isComplete;
  }

  async complete(): Promise<void> {
    await loadPolyfill();
    this.#index = new RouteIndex(this.app);
  }

  find(path: string): Candidate[] {
    return this.#index.find(path);
  }

  /** Fetches a lazy route. After any failure the table is as it was, and the next call fetches again. */
  async load(node: RouteNode): Promise<void> {
    const { route } = node;
    const module = await route.load?.();
    // Each caller fetches for itself, so that none waits for a request that hangs. The first to arrive counts.
    while (node.route === route && !this.#extend(node, module)) await loadPolyfill();
  }

  /** Returns false, and changes nothing, if the loaded routes need the polyfill first. */
  #extend(node: RouteNode, module: unknown): boolean {
    const before = { ...node, urlPattern: node.urlPattern };
    let index;
    try {
      Object.assign(node, describeLoaded(node, module), { urlPattern: undefined });
      index = new RouteIndex(this.app);
      return index.isComplete;
    } finally {
      if (index?.isComplete) this.#index = index;
      else Object.assign(node, before);
    }
  }
}
