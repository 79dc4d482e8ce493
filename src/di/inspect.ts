import type { Binding } from './binding.js';
import { attempt } from './errors.js';
import { type FeedEvent, feed } from './feed.js';
import { currentFrame, within } from './frames.js';
import { type Cell, type Frame, instanceOf, nameOf, slotName } from './records.js';
import { allSlots, find } from './registry.js';
import type { Scope } from './scope.js';

/** An instance, hook or guard as the inspection feed describes it. */
export interface InspectionSubject {
  /** The same for every event about the same instance. */
  readonly id: number;
  readonly label: string;
  /** The scope that owns it, or that it runs in. */
  readonly scope: Scope;
  /** Absent for hooks, guards, elements and what `scope.own` was given. */
  readonly binding?: Binding;
  readonly instance?: unknown;
}

/** What {@link inspect} reports. Events hold their objects strongly: keep ids and labels, not events. */
export type InspectionEvent =
  | { readonly type: 'opened' | 'closing' | 'closed'; readonly scope: Scope }
  | { readonly type: 'made' | 'ready' | 'disposing' | 'disposed'; readonly subject: InspectionSubject }
  | { readonly type: 'failed'; readonly subject: InspectionSubject; readonly error: unknown }
  | {
      readonly type: 'injected';
      readonly subject: InspectionSubject;
      /** The instance or hook that asked, if any. */
      readonly by: InspectionSubject | undefined;
    };

/** One binding of a scope as it is now. */
export interface BindingSnapshot {
  readonly label: string;
  readonly binding: Binding;
  /** Factories and aliases hold no instance, so they stay `'not-made'`. */
  readonly state: 'not-made' | 'pending' | 'ready' | 'failed';
  readonly subject: InspectionSubject | undefined;
  readonly error: unknown;
  /** The ancestor whose binding this one hides. */
  readonly shadows: Scope | undefined;
}

const listeners = new Set<(event: InspectionEvent) => void>();
const ids = new WeakMap<Frame, number>();
let lastId = 0;

function toSubject(frame: Frame): InspectionSubject {
  if (!ids.has(frame)) ids.set(frame, ++lastId);
  const { scope, slot } = frame;
  const id = ids.get(frame) as number;
  return { id, label: nameOf(frame), scope, binding: slot?.binding, instance: instanceOf(frame as Cell) };
}

function toEvent(type: FeedEvent, source: Scope | Frame): InspectionEvent {
  if (type === 'opened' || type === 'closing' || type === 'closed') return { type, scope: source as Scope };
  const subject = toSubject(source as Frame);
  if (type === 'failed') return { type, subject, error: (source as Cell).error };
  if (type === 'injected') return { type, subject, by: currentFrame && toSubject(currentFrame) };
  return { type, subject };
}

/**
 * Reports what every scope does, until the returned function is called. While nobody listens, no event is built.
 */
export function inspect(listener: (event: InspectionEvent) => void): () => void {
  const subscription = (event: InspectionEvent) => listener(event);
  listeners.add(subscription);
  feed.emit = (type, source) => {
    const event = toEvent(type, source);
    within(undefined, () => {
      for (const each of [...listeners]) attempt(() => each(event));
    });
  };
  return () => {
    listeners.delete(subscription);
    if (!listeners.size) feed.emit = undefined;
  };
}

/** Describes a scope's own bindings without making anything. */
export function inspectBindings(scope: Scope): BindingSnapshot[] {
  return allSlots(scope).map((slot) => {
    const { cell } = slot.home ?? slot;
    const collected = cell?.ref && !cell.ref.deref();
    return {
      label: slotName(slot),
      binding: slot.binding,
      state: cell && !collected ? cell.state : 'not-made',
      subject: cell && toSubject(cell),
      error: cell?.error,
      shadows: scope.parent && find(scope.parent, slot.binding.token, slot.name)?.scope,
    };
  });
}
