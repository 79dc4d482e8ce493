import { Listeners } from './listeners.js';

/** A base class for a mutable model that says when it has changed. It is a `Watchable` of itself. */
export class ChangeNotifier {
  #listeners = new Listeners<unknown>();

  /** The model itself, which is what selectors and listeners are given. */
  get value(): this {
    return this;
  }

  subscribe(listener: (model: this) => void): () => void {
    return this.#listeners.add(listener as (model: unknown) => void);
  }

  /** Call it after each change. */
  notifyListeners(): void {
    this.#listeners.emit(this);
  }
}
