/** One value in `sessionStorage`, so that it outlasts a reload. Where storage is denied, it lasts until then. */
export class Stored<T> {
  #key: string;
  #value: T | undefined;

  /** What is found in storage counts only if `isValid` accepts it: an older version may have written it. */
  constructor(key: string, isValid: (found: Partial<T>) => boolean) {
    this.#key = `dogear:${key}`;
    try {
      const found = JSON.parse(sessionStorage.getItem(this.#key) ?? 'null') as T | null;
      if (found !== null && isValid(found)) this.#value = found;
    } catch {
      // Unreadable is the same as absent.
    }
  }

  get value(): T | undefined {
    return this.#value;
  }

  set value(value: T | undefined) {
    this.#value = value;
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(value ?? null));
    } catch {
      // It is still held in memory.
    }
  }
}
