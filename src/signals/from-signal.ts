import { Signal } from '@lit-labs/signals';
import { fail } from '../di/errors.js';
import { Listeners } from '../state/listeners.js';
import type { Watchable } from '../state/watchable.js';
import { watchSignal } from './reaction.js';

/**
 * A standard signal as a watchable. Its `value` is always current, but signals cannot be read while they
 * change, so listeners are called in a microtask, with the latest value.
 */
export function fromSignal<T>(signal: Signal.State<T> | Signal.Computed<T>): Watchable<T> {
  if (!(signal instanceof Signal.State || signal instanceof Signal.Computed)) {
    fail('invalid-argument', 'fromSignal() takes a signal of @lit-labs/signals.');
  }
  const listeners = new Listeners<T>();
  // A new box for each change, so that the signal's own equality decides what is one.
  const boxes = new Signal.Computed(() => ({ value: signal.get() }));
  const read = () => Signal.subtle.untrack(() => boxes.get());
  let announced: { value: T };
  let stop: (() => void) | undefined;
  const announce = () => {
    const previous = announced;
    const { value } = (announced = read());
    // The same primitive is a change that was undone. The same object may have been changed in place.
    const isSame = announced === previous || (Object.is(value, previous.value) && Object(value) !== value);
    if (!isSame) listeners.emit(value);
  };
  return {
    get value() {
      return read().value;
    },
    subscribe(listener) {
      if (!listeners.size) announced = read();
      const unsubscribe = listeners.add(listener);
      if (listeners.size === 1) stop = watchSignal(boxes, announce);
      return () => {
        unsubscribe();
        if (!listeners.size) stop?.();
      };
    },
  };
}
