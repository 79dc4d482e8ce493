import { Listeners } from '../../state/listeners.js';
import type { Snapshot } from '../../state/snapshot.js';
import { type Stream, followStream, isAsyncIterable } from '../../state/streams.js';
import type { Watchable } from '../../state/watchable.js';

export type { Snapshot };

/** A stream as a watchable. It follows the stream while it has listeners, and until the stream ends. */
export function snapshotsOf<T>(stream: Stream<T>): Watchable<Snapshot<T>> {
  const listeners = new Listeners<Snapshot<T>>();
  let stop: (() => void) | undefined;
  let hasEnded = false;
  const set = (snapshot: Snapshot<T>) => listeners.emit((snapshots.value = snapshot));
  const release = () => {
    if (listeners.size) return;
    stop?.();
    stop = undefined;
  };
  const snapshots = {
    value: { status: 'waiting' } as Snapshot<T>,
    subscribe(listener: (snapshot: Snapshot<T>) => void) {
      const unsubscribe = listeners.add(listener);
      if (!hasEnded) {
        stop ??= followStream(stream, {
          next(data) {
            // Not left to `complete`: a listener may unsubscribe first.
            hasEnded = 'then' in stream;
            set({ status: 'data', data });
          },
          error(error) {
            hasEnded = true;
            set({ status: 'error', data: snapshots.value.data, error });
          },
          complete: () => (hasEnded = true),
        });
      }
      return () => {
        unsubscribe();
        // A generator cannot start again, so it must outlast a move, which disconnects for an instant.
        if (isAsyncIterable(stream)) queueMicrotask(release);
        else release();
      };
    },
  };
  return snapshots;
}
