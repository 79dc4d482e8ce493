import type { Scope } from '../di/scope.js';
import type { BlocObserver } from './bloc-observer.js';
import type { Cubit } from './cubit.js';

/**
 * Where cubits and blocs announce what they do. `emit` is set only while someone observes, so an app
 * without observers ships none of their code. It answers whether an observer has handled an error.
 */
export const blocFeed: { emit?: (method: keyof BlocObserver, bloc: object, detail?: unknown) => boolean } =
  {};

/** Every open cubit and bloc, for a dispatcher that starts after them. Weak: not all are ever closed. */
export const openBlocs = /* @__PURE__ */ new Set<WeakRef<Cubit<unknown>>>();

/** The scope that was constructing something when an open cubit was made. */
export const blocScopes = /* @__PURE__ */ new WeakMap<object, Scope | undefined>();

export const blocFinalizer = /* @__PURE__ */ new FinalizationRegistry<WeakRef<Cubit<unknown>>>((ref) =>
  openBlocs.delete(ref),
);
