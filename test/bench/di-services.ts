/** How many services have been disposed, by any container. */
export const closed = { count: 0 };

class Service {
  dispose() {
    closed.count++;
  }

  /** Angular's name for it. */
  ngOnDestroy() {
    closed.count++;
  }
}

export class Api {}

export class Store extends Service {
  constructor(readonly api: Api) {
    super();
  }
}

export class Cart extends Service {
  constructor(readonly store: Store) {
    super();
  }
}

export class Page extends Service {
  constructor(readonly cart: Cart) {
    super();
  }
}

/** Whether all three services were made, joined to the root's, and disposed since the count was `before`. */
export const isWired = (page: Page, before: number) =>
  page.cart.store.api instanceof Api && closed.count === before + 3;

/** The scope `depth` levels below `root`. */
export function descend<T>(root: T, depth: number, childOf: (parent: T) => T): T {
  return depth ? descend(childOf(root), depth - 1, childOf) : root;
}
