import { Signal } from '@lit-labs/signals';
import { advice } from '../di/development.js';
import { fail } from '../di/errors.js';
import { type ScopeOption, endWith, ownerOf } from '../state/lifetime.js';
import { isWatchable } from '../state/streams.js';
import type { Watchable } from '../state/watchable.js';

/** Set to a new object on each change of the watchable. */
type Trigger = Signal.State<object>;

/** A watcher is held only by the signals it watches, so these must not be collected. */
const watched = /* @__PURE__ */ new Set<Trigger>();
const finalizer = /* @__PURE__ */ new FinalizationRegistry<() => void>((stop) => stop());
const shared = /* @__PURE__ */ new WeakMap<object, WeakRef<Signal.Computed<unknown>>>();

/** A function of its own, so that the listener's closure cannot reach the trigger. */
function connect(source: Watchable<unknown>, ref: WeakRef<Trigger>, scope: ReturnType<typeof ownerOf>) {
  const unsubscribe = source.subscribe(() => ref.deref()?.set({}));
  return endWith(scope, 'signal', () => {
    unsubscribe();
    watched.delete(ref.deref() as Trigger);
  });
}

/**
 * A watchable as a read-only standard signal. It follows the watchable until its scope closes; without a
 * scope, one signal serves all callers, until it is garbage collected.
 */
export function toSignal<T>(source: Watchable<T>, options?: ScopeOption): Signal.Computed<T> {
  if (!isWatchable(source))
    fail('invalid-argument', `toSignal() takes a watchable${advice(', such as a cubit')}.`);
  const scope = ownerOf(options);
  const known = !scope && shared.get(source)?.deref();
  if (known) return known as Signal.Computed<T>;

  const trigger: Trigger = new Signal.State(
    {},
    {
      [Signal.subtle.watched]: () => void (scope?.closed || watched.add(trigger)),
      [Signal.subtle.unwatched]: () => void watched.delete(trigger),
    },
  );
  const read = () => {
    trigger.get();
    return source.value;
  };
  // A ChangeNotifier is its own value, and has changed all the same.
  const signal = new Signal.Computed(read, { equals: (a, b) => Object.is(a, b) && a !== source });
  finalizer.register(trigger, connect(source, new WeakRef(trigger), scope));
  if (!scope) shared.set(source, new WeakRef(signal));
  return signal;
}
