import type { HistoryEntry } from './history.js';
import { currentMark } from './history-state.js';
import type { EntryChange, NavigationApi } from './navigation-api.js';

/**
 * Where the browser is among this document's entries. `history.go` is no guide to that: it also counts the
 * steps of iframes, and the entries of other scripts carry no mark of ours.
 */
export interface Position {
  /** The current entry's index, in the numbering of our marks. */
  readonly index: number;
  /** Something that a write changes, even one to the same address. */
  readonly version: unknown;
  /** The browser is at this entry. */
  settle(entry: HistoryEntry): void;
  /** The index of a current entry that is not ours, if it can be told. `isWrite` rules out Back and Forward. */
  locate(isWrite: boolean): number | undefined;
  /** We are about to push on from the current entry. */
  depart?(): void;
  /** A step of ours has ended. */
  arrive?(step: number, hasNewAddress: boolean): void;
  /** Positive if the entry lies ahead, negative if behind, 0 if this is its place, and NaN if it has none any more. */
  distanceTo(entry: HistoryEntry): number;
  /** Asks the browser to go straight to the entry, or `offset` entries from it. */
  jumpTo?(entry: HistoryEntry, offset: number): void;
}

/** The position as the Navigation API tells it. `onWrite` hears every push and replace, our own too. */
export function exactPosition(api: NavigationApi, onWrite: () => void, signal: AbortSignal): Position {
  /** The browser's keys. Its indexes cannot be kept: they shift as it forgets old entries. */
  const places = new WeakMap<HistoryEntry, string>();
  const indexOf = (entry: HistoryEntry) => api.entries().findIndex(({ key }) => key === places.get(entry));
  const position = {
    index: api.currentEntry.index,
    get version() {
      return api.currentEntry;
    },
    settle(entry: HistoryEntry) {
      position.index = entry.index;
      places.set(entry, api.currentEntry.key);
    },
    locate: () => position.index,
    distanceTo(entry: HistoryEntry) {
      const index = indexOf(entry);
      return index < 0 ? NaN : index - api.currentEntry.index;
    },
    jumpTo(entry: HistoryEntry, offset: number) {
      const target = api.entries()[indexOf(entry) + offset];
      if (!target) return;
      // Any failure shows as a move that does not arrive.
      for (const outcome of Object.values(api.traverseTo(target.key))) {
        // Firefox goes on listing entries that an iframe has cut off.
        outcome.catch(({ name }: Error) => name === 'InvalidStateError' && places.delete(entry));
      }
    },
  };
  const onChange = ({ navigationType, from }: EntryChange) => {
    if (!from || !api.currentEntry) return;
    if (navigationType === 'traverse') position.index += api.currentEntry.index - from.index;
    else onWrite();
    if (navigationType === 'push') position.index++;
  };
  api.addEventListener('currententrychange', onChange as EventListener, { signal });
  return position;
}

/** The position as far as our marks and `history.length` give it away. */
export function estimatedPosition(start: number): Position {
  let { length } = history;
  /** The addresses, by index, of entries that were not ours when we pushed on from them. */
  const unmarked = new Map<number, string>();
  const position = {
    index: start,
    get version(): unknown {
      return history.state as unknown;
    },
    settle({ index }: HistoryEntry) {
      position.index = index;
      unmarked.delete(index);
      length = history.length;
    },
    locate(isWrite: boolean) {
      const { index } = position;
      if (history.length > length) return index + 1;
      if (isWrite) return index;
      // One step back, and no more: a wrong guess at a longer way might leave the app.
      return history.length === length && unmarked.get(index - 1) === document.URL ? index - 1 : undefined;
    },
    depart() {
      if (currentMark()) return;
      // Another script has pushed this entry, or else has wiped ours.
      if (history.length > length) position.index++;
      length = history.length;
      unmarked.set(position.index, document.URL);
    },
    arrive(step: number, hasNewAddress: boolean) {
      position.index = currentMark()?.index ?? position.index + (hasNewAddress ? step : 0);
    },
    distanceTo: ({ index }: HistoryEntry) => index - position.index,
  };
  return position;
}
