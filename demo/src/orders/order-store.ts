import { disposeMethod, factoryMethod, singleton } from 'scopeway/annotations';
import type { Order } from './order.js';

const ORDERS = 'orders';

/** The orders, in IndexedDB. The session's scope waits for it to open, and closes it at sign-out. */
@singleton()
export class OrderStore {
  #database: IDBDatabase;

  @factoryMethod
  static async open(): Promise<OrderStore> {
    const request = indexedDB.open('dogear', 1);
    request.onupgradeneeded = () => request.result.createObjectStore(ORDERS, { keyPath: 'id' });
    return new OrderStore(await resultOf(request));
  }

  constructor(database: IDBDatabase) {
    this.#database = database;
  }

  /** Newest first. */
  async all(): Promise<Order[]> {
    const request = this.#database.transaction(ORDERS).objectStore(ORDERS).getAll() as IDBRequest<Order[]>;
    return (await resultOf(request)).sort((a, b) => b.placedAt - a.placedAt);
  }

  /** Adds or replaces an order, and resolves once that is committed. */
  save(order: Order): Promise<void> {
    return new Promise((resolve, reject) => {
      const transaction = this.#database.transaction(ORDERS, 'readwrite');
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
      transaction.objectStore(ORDERS).put(order);
    });
  }

  @disposeMethod
  close() {
    this.#database.close();
  }
}

const resultOf = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
