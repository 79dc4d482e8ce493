import { fail } from '../di/errors.js';
import { lineage } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { type ScopeOption, endWith, ownerOf } from '../state/lifetime.js';

/** Options of a hook, middleware or handler. With a scope, it serves the commands in and below that scope. */
export interface RegistrationOptions extends ScopeOption {
  /** For `remove`. */
  name?: string;
}

interface Entry<Item> {
  readonly item: Item;
  readonly name: string | undefined;
  readonly scope: Scope | undefined;
  end?: () => void;
}

/** Runs users' code so that it can `inject` from a command's scope, if the command has an open one. */
export const runIn = <T>(scope: Scope | undefined, action: () => T): T =>
  scope && !scope.closed ? scope.run(action) : action();

export function checkFunction(value: unknown, what: string): void {
  if (typeof value !== 'function')
    fail('invalid-argument', `${what} must be a function, but is ${typeof value}.`);
}

/** Registrations that are global, or belong to a scope and end with it. */
export class ScopedList<Item> {
  #label: string;
  #entries = new Set<Entry<Item>>();

  constructor(label: string) {
    this.#label = label;
  }

  add(item: Item, options: RegistrationOptions = {}): () => void {
    const entry: Entry<Item> = { item, name: options.name, scope: ownerOf(options) };
    this.#entries.add(entry);
    return (entry.end = endWith(entry.scope, this.#label, () => this.#entries.delete(entry)));
  }

  /** Returns whether there was any to remove. */
  remove(test: (item: Item, name: string | undefined) => boolean): boolean {
    const found = [...this.#entries].filter(({ item, name }) => test(item, name));
    for (const { end } of found) end?.();
    return found.length > 0;
  }

  /** What serves a command of `scope`, one list for each level: its own scope first, the global ones last. */
  levelsFor(scope: Scope | undefined): Item[][] {
    if (!this.#entries.size) return [];
    const entries = [...this.#entries];
    return [...(scope ? lineage(scope) : []), undefined].map((level) =>
      entries.filter((entry) => entry.scope === level).map(({ item }) => item),
    );
  }
}
