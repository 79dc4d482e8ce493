/** Decides from a binding's `env` list whether it is registered. Bindings without `env` always are. */
export type EnvFilter = (envs: readonly string[]) => boolean;

/** Accepts bindings that list at least one of `names`. */
export const anyOf =
  (...names: string[]): EnvFilter =>
  (envs) =>
    names.some((name) => envs.includes(name));

/** Accepts bindings that list every one of `names`. */
export const allOf =
  (...names: string[]): EnvFilter =>
  (envs) =>
    names.every((name) => envs.includes(name));
