// A page leaves things in its route's scope, since the two normally end together. One that is redrawn ends first.
import { currentFrame } from '../../di/frames.js';
import type { InspectionEvent } from '../../di/inspect.js';
import { dropCleanup, runCleanup } from '../../di/ownership.js';
import type { Cell, Cleanup, Frame } from '../../di/records.js';
import { Scope } from '../../di/scope.js';
import { Listeners } from '../../state/listeners.js';
import { noteEffect } from '../code/effects.js';

/** What the views of one route have started. */
export interface Holdings {
  readonly cleanups: Cleanup[];
  readonly stops: Set<() => void>;
  signal?: AbortSignal;
  /** They have added bindings, which others may have used since. */
  hasRegistered?: boolean;
}

/** By the scope of each route. */
export const holdings = new WeakMap<Scope, Holdings>();
/** Scopes whose page may be in its `onInit`, past an `await`, where its calls have no frame. */
export const initialising = new WeakSet<Scope>();

export const newHoldings = (): Holdings => ({ cleanups: [], stops: new Set() });

/** An element's frame has the name of its class. A hook's is `resolve of /shop`, and that of `scope.run` the scope's. */
const isOfElement = ({ label = '', scope }: Pick<Frame, 'label' | 'scope'>) =>
  label !== scope.name && !label.includes(' ');

const holder = () =>
  currentFrame && !currentFrame.slot && isOfElement(currentFrame)
    ? holdings.get(currentFrame.scope)
    : undefined;

const holderIn = (scope: Scope) =>
  (currentFrame
    ? currentFrame.scope === scope && holder()
    : initialising.has(scope) && holdings.get(scope)) || undefined;

/** Notes what elements give to `own`, register, subscribe to and tie to the scope's `signal`. */
export function followHoldings(): void {
  const own = Reflect.get(Scope.prototype, 'own');
  const register = Reflect.get(Scope.prototype, 'register');
  const signal = Object.getOwnPropertyDescriptor(Scope.prototype, 'signal');
  Scope.prototype.own = function <T extends object>(this: Scope, resource: T): T {
    const { length } = this.cleanups;
    own.call(this, resource);
    holderIn(this)?.cleanups.push(...this.cleanups.slice(length));
    return resource;
  };
  Scope.prototype.register = function (...bindings) {
    register.call(this, ...bindings);
    noteEffect('registers bindings');
    const held = holderIn(this);
    if (held) held.hasRegistered = true;
  };
  Object.defineProperty(Scope.prototype, 'signal', {
    get(this: Scope) {
      const whole = signal?.get?.call(this) as AbortSignal;
      const held = holderIn(this);
      if (!held || whole.aborted) return whole;
      if (!held.signal) {
        const controller = new AbortController();
        whole.addEventListener('abort', () => controller.abort(), { signal: controller.signal });
        held.stops.add(() => controller.abort());
        held.signal = controller.signal;
      }
      return held.signal;
    },
  });

  const add = Reflect.get(Listeners.prototype, 'add');
  Listeners.prototype.add = function (listener) {
    noteEffect('subscribes');
    const stop = add.call(this, listener);
    const stops = holder()?.stops.add(stop);
    return stops ? () => (stops.delete(stop), stop()) : stop;
  };
}

/** The products that a product has asked for as it was made, by its id. */
const byProducts = new Map<number, unknown[]>();

/** Notes the products of factories that elements have asked for. */
export function followProducts(event: InspectionEvent): void {
  if (event.type === 'failed') byProducts.delete(event.subject.id);
  if (event.type !== 'injected' || event.subject.binding?.kind !== 'factory') return;
  const { subject, by } = event;
  const products = [...(byProducts.get(subject.id) ?? []), subject.instance];
  byProducts.delete(subject.id);
  if (by?.binding?.kind === 'factory') byProducts.set(by.id, [...(byProducts.get(by.id) ?? []), ...products]);
  if (!by || by.binding || !isOfElement(by)) return;
  const { scope } = subject;
  // One with a tag is there for whoever asks next.
  const tagged = [...(scope.products?.values() ?? [])].flatMap((each) => [...each.values()]);
  const isProduct = (frame: Frame | undefined) =>
    !!frame?.slot && products.includes((frame as Cell).value) && !tagged.includes(frame as Cell);
  holdings
    .get(scope)
    ?.cleanups.push(...scope.cleanups.filter(({ frame, maker }) => isProduct(frame) || isProduct(maker)));
}

/** Ends what was started, newest first. */
export async function release({ cleanups, stops }: Holdings): Promise<void> {
  for (const stop of stops) stop();
  stops.clear();
  for (const cleanup of cleanups.splice(0).reverse())
    if (dropCleanup(cleanup)) await runCleanup(cleanup, cleanup.frame.scope.report);
}
