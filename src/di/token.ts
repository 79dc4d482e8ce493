import { peek } from './probe.js';

declare const ARGS: unique symbol;

/** A name for something that is not a class. It is also a context that `@consume` accepts. */
export interface InjectionToken<T, Args extends unknown[] = []> {
  /** Shown in errors and in the inspector. */
  readonly name: string;
  /** For the compiler only. */
  readonly __context__: T;
  /** For the compiler only. */
  readonly [ARGS]?: Args;
}

/** What a binding is looked up by: a class (abstract too), a {@link token}, or a context of `@lit/context`. */
export type Token<T = unknown> = (abstract new (...args: never) => T) | { readonly __context__: T };

/** The type of what a token stands for. */
export type ValueOf<K> = K extends { readonly __context__: infer T }
  ? T
  : K extends abstract new (...args: never) => infer T
    ? T
    : never;

/** The arguments that a token's factory takes: a class's constructor parameters, or those a token declares. */
export type ArgsOf<K> = K extends abstract new (...args: infer Args) => unknown
  ? Args
  : K extends { readonly name: string; readonly [ARGS]?: infer Args extends unknown[] }
    ? Args
    : [];

/**
 * Makes a token for a value, an interface or a function. Each call gives a different token, whatever the name.
 * `Args` types the arguments of its factory.
 */
export function token<T, Args extends unknown[] = []>(name: string): InjectionToken<T, Args> {
  return { name } as InjectionToken<T, Args>;
}

/** How errors and the inspector spell a token and its instance name. */
export function labelOf(key: unknown, name?: string): string {
  const names = Object(key) === key && [peek(key, 'name'), peek(peek(key, 'constructor'), 'name'), '?'];
  const label = String(names ? names.find((each) => each && typeof each === 'string') : key);
  return name === undefined ? label : `${label} "${name}"`;
}
