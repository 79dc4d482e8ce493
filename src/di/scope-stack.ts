import { Scope } from './scope.js';

/** What {@link Locator.onScopeChange} reports. */
export interface ScopeChange {
  readonly type: 'push' | 'pop';
  readonly scope: Scope;
}

/** @internal What a locator changes. Code that only reads it does not ship the locator. */
export interface ScopeStack {
  /** From the root up. */
  readonly scopes: Scope[];
  readonly listeners: Set<(change: ScopeChange) => void>;
}

/** @internal */
export const stackOn = (root: Scope): ScopeStack => ({ scopes: [root], listeners: new Set() });

/** @internal That of the default locator. */
export const defaultStack = /* @__PURE__ */ stackOn(/* @__PURE__ */ new Scope());

/** @internal */
export const topOf = ({ scopes }: ScopeStack): Scope => scopes.at(-1) as Scope;

/** @internal Returns the function that stops it. */
export function followStack({ listeners }: ScopeStack, listener: (change: ScopeChange) => void): () => void {
  const subscription = (change: ScopeChange) => listener(change);
  listeners.add(subscription);
  return () => void listeners.delete(subscription);
}
