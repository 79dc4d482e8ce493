import { advice } from '../di/development.js';
import { ScopewayError, fail } from '../di/errors.js';
import { methodOf, peek } from '../di/probe.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'storage-full': true;
    'storage-unavailable': true;
  }
}

/** The part of `localStorage` that a `PersistedCubit` uses. Both methods are synchronous. */
export interface StateStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
}

/** Told the key of each write of this page, for which the browser sends it no `storage` event. */
const followers = /* @__PURE__ */ new Set<(key: string | null) => void>();

/** One key of a storage. Its failures are coded errors. */
export class StorageEntry {
  #key: string;
  #storage: StateStorage | undefined;

  constructor(key: string, storage: StateStorage | undefined) {
    if (storage !== undefined && !(methodOf(storage, 'getItem') && methodOf(storage, 'setItem'))) {
      fail('invalid-argument', `The storage for "${key}" needs the methods getItem and setItem.`);
    }
    this.#key = key;
    this.#storage = storage;
  }

  read(): string | null {
    return this.#use((storage) => storage.getItem(this.#key)) ?? null;
  }

  write(text: string): void {
    this.#use((storage) => {
      storage.setItem(this.#key, text);
      // Not at once, when the writer has yet to note what it wrote.
      queueMicrotask(() => [...followers].forEach((follower) => follower(this.#key)));
    });
  }

  /** Calls `listener` whenever someone may have changed the entry. */
  follow(listener: () => void, signal: AbortSignal): void {
    if (!this.#storage && !hasPageStorage()) return;
    const page = globalThis.window as Partial<Window> | undefined;
    // The key is null after `clear()`.
    const follower = (key: string | null) =>
      (key ?? this.#key) === this.#key && !signal.aborted && listener();
    followers.add(follower);
    signal.addEventListener('abort', () => followers.delete(follower));
    page?.addEventListener?.('storage', ({ key }) => follower(key), { signal });
    // A page in the back-forward cache hears of no write.
    page?.addEventListener?.('pageshow', listener, { signal });
  }

  #use<T>(action: (storage: StateStorage) => T): T | undefined {
    try {
      if (this.#storage) return action(this.#storage);
      // Where storage is forbidden, even reading `localStorage` throws.
      return hasPageStorage() ? action(window.localStorage) : undefined;
    } catch (cause) {
      const isFull = peek(cause, 'name') === 'QuotaExceededError';
      throw new ScopewayError(
        isFull ? 'storage-full' : 'storage-unavailable',
        `The storage for "${this.#key}" ${isFull ? 'is full' : 'cannot be used'}, so changes are kept in memory only.` +
          advice(
            isFull
              ? '\n  Store less, or remove other keys.'
              : '\n  Allow site data, or pass another storage.',
          ),
        { cause },
      );
    }
  }
}

/** Only a window's: the `localStorage` of a server would be shared by all its users. */
const hasPageStorage = () => typeof window !== 'undefined' && 'localStorage' in window;
