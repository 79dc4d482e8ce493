import { attempt } from './errors.js';
import { methodOf } from './probe.js';
import { instanceOf } from './records.js';
import { allSlots, find } from './registry.js';
import type { Scope } from './scope.js';

/**
 * Methods by which an instance in a locator's scope hears that a pushed scope binds its token too. Route scopes
 * shadow without telling.
 */
export interface ShadowHooks {
  /**
   * `by` is the instance that hides this one, made for the purpose if it is a plain lazy singleton. It is
   * `undefined` for a factory, or for one that is not made yet.
   */
  onGetShadowed?(by: unknown): void;
  onLeaveShadow?(by: unknown): void;
}

/** Tells instances in a stack of scopes what has changed since `shadowed` was last brought up to date. */
export function updateShadows(stack: Scope[], shadowed: Map<ShadowHooks, unknown>): void {
  const top = stack.at(-1) as Scope;
  const stillShadowed = new Set<ShadowHooks>();
  for (const slot of stack.slice(0, -1).flatMap(allSlots)) {
    const instance = instanceOf((slot.home ?? slot).cell) as ShadowHooks | undefined;
    const { token } = slot.binding;
    const winner =
      (methodOf(instance, 'onGetShadowed') ?? methodOf(instance, 'onLeaveShadow'))
        ? find(top, token, slot.name)
        : undefined;
    if (!instance || !winner || winner.scope === slot.scope || winner.home === slot) continue;
    stillShadowed.add(instance);
    if (shadowed.has(instance)) continue;
    shadowed.set(instance, undefined);
    attempt(() => {
      const { kind, async, dependsOn } = winner.binding;
      const isAtHand = kind === 'lazySingleton' && !async && !dependsOn;
      shadowed.set(instance, isAtHand ? top.get(token, winner) : instanceOf((winner.home ?? winner).cell));
      return methodOf(instance, 'onGetShadowed')?.call(instance, shadowed.get(instance));
    }, slot.scope.report);
  }
  const held = new Map(
    stack.flatMap(allSlots).map((slot) => [instanceOf((slot.home ?? slot).cell), slot.scope]),
  );
  for (const [instance, by] of shadowed) {
    if (stillShadowed.has(instance)) continue;
    shadowed.delete(instance);
    const holder = held.get(instance);
    if (holder) attempt(() => methodOf(instance, 'onLeaveShadow')?.call(instance, by), holder.report);
  }
}
