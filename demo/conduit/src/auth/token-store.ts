import { Scope, inject } from 'scopeway/core';

/** RealWorld fixes the key, and that its value is the bare token. */
const KEY = 'jwtToken';

/** Keeps the token between visits. Where storage is forbidden, a sign-in lasts until the tab is reloaded. */
export class TokenStore {
  #signal = inject(Scope).signal;

  read() {
    try {
      return localStorage.getItem(KEY);
    } catch {
      return null;
    }
  }

  write(token: string | null) {
    try {
      if (token) localStorage.setItem(KEY, token);
      else localStorage.removeItem(KEY);
    } catch (error) {
      console.warn(error);
    }
  }

  /** Calls `listener` when another tab signs in or out. */
  onOtherTab(listener: () => void) {
    const hear = ({ key, oldValue, newValue }: StorageEvent) =>
      (key === KEY || key === null) && !(oldValue && newValue) && listener();
    addEventListener('storage', hear, { signal: this.#signal });
  }
}
