import type { Candidate } from './candidate.js';
import type { Route } from './route.js';
import { RouteIndex } from './route-index.js';
import { type Description, type RouteNode, compileApp, describeLoaded } from './route-node.js';

/** Installs `URLPattern` as a global, where the platform has none. */
export async function loadPolyfill(): Promise<void> {
  const polyfill = await import('urlpattern-polyfill');
  globalThis.URLPattern ??= polyfill.URLPattern as never;
}

/** An app's routes: checked, indexed, and extended as lazy ones load. */
export class RouteTable {
  readonly app: RouteNode;
  /** Counts the lazy routes that have been added. */
  version = 0;
  /** False while {@link complete} has to be awaited before matching. */
  isComplete: boolean;
  #index = new RouteIndex();

  constructor(app: Route) {
    this.app = compileApp(app);
    this.isComplete = this.#index.add(this.app);
  }

  async complete(): Promise<void> {
    await loadPolyfill();
    const index = new RouteIndex();
    this.isComplete = index.add(this.app);
    this.#index = index;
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
    const before = { ...node };
    let isAdded = false;
    try {
      isAdded = this.#replace(node, describeLoaded(node, module));
    } finally {
      if (isAdded) this.version++;
      else this.#replace(node, before);
    }
    return isAdded;
  }

  #replace(node: RouteNode, description: Description): boolean {
    this.#index.remove(node);
    return this.#index.add(Object.assign(node, description));
  }
}
