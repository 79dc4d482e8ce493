import { toBindings } from '../di/bind.js';
import type { Binding, Bindings } from '../di/binding.js';
import { attempt, fail } from '../di/errors.js';
import { type InspectionEvent, inspectBindings } from '../di/inspect.js';
import type { ScopeSettings } from '../di/options.js';
import type { Scope } from '../di/scope.js';
import { labelOf } from '../di/token.js';

/** The option that `mountRoutes` and `createTestScope` share. */
export interface OverrideOptions {
  /**
   * Each takes the place of every binding of the same token and name, in whichever scope lists it. One that
   * replaces nothing is bound in the root. Of two for one token, the later wins.
   */
  overrides?: Bindings;
}

interface Override {
  readonly binding: Binding;
  /** What stands in the root for as long as no scope has listed the token. */
  readonly standIn: Binding;
  isUsed: boolean;
}

const isSameKey = (a: Binding, b: Binding) => a.token === b.token && a.name === b.name;

function toOverride(binding: Binding): Override {
  const { kind } = binding;
  const make: Binding['make'] = (...args) => {
    // A value is "made" on registering; it counts as used when it is injected.
    override.isUsed ||= kind !== 'value';
    return binding.make(...args);
  };
  // Lazy, because it may belong further down, and need what only that scope binds.
  const standIn = { ...binding, make, env: undefined, kind: kind === 'singleton' ? 'lazySingleton' : kind };
  const override = { binding, standIn, isUsed: false } as Override;
  return override;
}

/** Swaps bindings throughout one tree of scopes, and remembers which overrides did anything. */
export class Overrides {
  #all: Override[];
  #mapOthers: ScopeSettings['mapBinding'];
  #root: Scope | undefined;

  constructor({ overrides = [], mapBinding }: OverrideOptions & ScopeSettings) {
    if (!Array.isArray(overrides))
      fail('invalid-argument', 'overrides must be a list of bindings, such as [Bind.value(Api, fake)].');
    const bindings = toBindings(overrides);
    this.#all = bindings
      .filter((binding, index) => bindings.findLastIndex((other) => isSameKey(binding, other)) === index)
      .map(toOverride);
    this.#mapOthers = mapBinding;
  }

  /** The labels of those that have replaced nothing, and that nothing has injected. */
  get unused(): string[] {
    return this.#all
      .filter(({ isUsed }) => !isUsed)
      .map(({ binding }) => labelOf(binding.token, binding.name));
  }

  readonly mapBinding = (listed: Binding): Binding => {
    const override = this.#all.find(({ binding }) => isSameKey(binding, listed));
    if (!override) return this.#mapOthers?.(listed) ?? listed;
    if (listed === override.standIn) return listed;
    if (!override.isUsed) this.#withdraw(override.standIn);
    override.isUsed = true;
    // One override stands for a scope's whole list of `multi` bindings.
    return { ...override.binding, multi: false, ifPresent: listed.multi ? 'skip' : listed.ifPresent };
  };

  /** Call it before anything else is registered. */
  standIn(root: Scope): void {
    this.#root = root;
    root.register(this.#all.map(({ standIn }) => standIn));
  }

  hear(event: InspectionEvent): void {
    if (event.type !== 'injected') return;
    for (const each of this.#all) each.isUsed ||= each.standIn === event.subject.binding;
  }

  /** The token has a place after all, so it must be as invisible elsewhere as it is in the real app. */
  #withdraw(standIn: Binding): void {
    const root = this.#root;
    if (root && inspectBindings(root).some(({ binding }) => binding === standIn))
      attempt(() => root.unregister(standIn.token, { name: standIn.name, dispose: false }));
  }
}
