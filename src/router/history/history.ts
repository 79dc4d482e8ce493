/** One position in a history. */
export interface HistoryEntry {
  /** Without `base`. */
  readonly url: string;
  readonly state: unknown;
  /** Unique to this entry, across reloads too. */
  readonly key: string;
  readonly index: number;
  /** Made by `router.push`. */
  readonly pushed?: boolean;
}

/** What an entry is made from. */
export type EntryContent = Pick<HistoryEntry, 'url' | 'state' | 'pushed'>;

/** Gives the end of the navigation under way, if there is one. */
export type Busy = () => Promise<unknown> | undefined;

/** Where a router keeps its position. */
export interface RouterHistory {
  /** Moves by `delta` entries, as the Back and Forward buttons do. */
  go(delta: number): void;
  /** @internal The current entry, once pending writes and moves have been carried out. */
  readonly entry: HistoryEntry;
  /** @internal */
  write(content: EntryContent, replace: boolean): void;
  /** @internal Goes to an entry without telling the listener. */
  moveTo(entry: HistoryEntry): void;
  /** @internal Settles when the browser has carried out `moveTo`. */
  readonly moving?: Promise<void>;
  /** @internal Goes to the entry before `entry`, over the steps of iframes. The listener is told if it arrives. */
  retreat?(): void;
  /** @internal True while a write is running other scripts' code, such as a wrapper of `pushState`. */
  readonly isWriting?: boolean;
  /**
   * @internal Starts the history. `listener` is called after Back and Forward, and when another script has changed
   * the address. A change that no `popstate` announces waits for as long as `busy` gives a promise.
   */
  listen(listener: () => void, busy?: Busy): () => void;
}

/** A history that leaves the browser's address alone. Only {@link memoryHistory} makes one. */
export interface MemoryHistory extends RouterHistory {
  /** The URLs, oldest first. */
  readonly entries: readonly string[];
  /** The position in `entries`. */
  readonly index: number;
}

let keyPrefix: string | undefined;
let keyCount = 0;

export const newKey = (): string => `${(keyPrefix ??= Math.random().toString(36).slice(2))}.${++keyCount}`;

/** A history in memory, starting at `url`: for tests, Node, and navigators inside a page. */
export function memoryHistory(url = '/'): MemoryHistory {
  const entries: HistoryEntry[] = [{ url, state: undefined, key: newKey(), index: 0 }];
  let index = 0;
  let onMove: (() => void) | undefined;
  return {
    get entries() {
      return entries.map((entry) => entry.url);
    },
    get index() {
      return index;
    },
    get entry() {
      return entries[index] as HistoryEntry;
    },
    write(content, replace) {
      if (!replace) entries.length = ++index;
      entries[index] = { ...content, key: newKey(), index };
    },
    moveTo(entry) {
      index = Math.min(entry.index, entries.length - 1);
      entries[index] = { ...entry, index };
    },
    go(delta) {
      if (!delta || !entries[index + delta]) return;
      index += delta;
      onMove?.();
    },
    listen(listener) {
      onMove = listener;
      return () => (onMove = undefined);
    },
  };
}
