import type { Candidate } from './candidate.js';
import type { Route } from './route.js';
import { RouteIndex } from './route-index.js';
import { type Description, type RouteNode, compileApp, describeLoaded } from './route-node.js';
import type { Schema } from './validation.js';

/** An app's routes: checked, indexed, and extended as lazy ones load. */
export class RouteTable {
  readonly app: RouteNode;
  /** Counts the changes to its routes. */
  version = 0;
  #index = new RouteIndex();

  constructor(app: Route, schema: Schema) {
    this.#index.add((this.app = compileApp(app, schema)));
  }

  find(path: string): Candidate[] {
    return this.#index.find(path);
  }

  /** Fetches a lazy route. After any failure the table is as it was, and the next call fetches again. */
  async load(node: RouteNode): Promise<void> {
    const { route } = node;
    const module = await route.load?.();
    // Each caller fetches for itself, so that none waits for a request that hangs. The first to arrive counts.
    if (node.route === route) this.change(node, describeLoaded(node, module));
  }

  /** Describes a route anew. If that is not valid, it throws and the table is as it was. */
  change(node: RouteNode, description: Partial<Description>): void {
    const before = { ...node };
    try {
      this.#replace(node, description);
    } catch (error) {
      this.#replace(node, before);
      throw error;
    }
    this.version++;
  }

  #replace(node: RouteNode, description: Partial<Description>): void {
    this.#index.remove(node);
    this.#index.add(Object.assign(node, description));
  }
}
