import { type Deferred, deferred } from '../../di/deferred.js';
import { type EntryContent, type HistoryEntry, type RouterHistory, newKey } from './history.js';
import { fromHistoryState, toHistoryState } from './history-state.js';
import type { Addresses } from './url.js';

/** How long to wait for the browser to carry out a move, and before repeating a write that it dropped. */
const PATIENCE = 1000;
const MAX_MOVES = 4;

interface Task {
  entry: HistoryEntry;
  readonly push: boolean;
  /** How many more times to try reaching the entry, before overwriting the current one with it. */
  moves: number;
}

interface BrowserEntry {
  readonly key: string;
  readonly index: number;
}

interface NavigationApi extends EventTarget {
  readonly currentEntry: BrowserEntry | null;
  entries(): BrowserEntry[];
}

/** The Navigation API, which knows the order of all entries, whoever made them. Older browsers lack it. */
export const navigationApi = () => (globalThis as { navigation?: NavigationApi }).navigation;

/**
 * The browser's history, made dependable. The browser moves asynchronously and drops or refuses writes that
 * come too fast, so what the router asks for is queued, and `entry` is where the queue will end.
 */
export class BrowserHistory implements RouterHistory {
  entry!: HistoryEntry;
  #addresses: Addresses;
  /** The index of the entry that the browser is at. */
  #index = -1;
  /** The browser's own key for that entry. Its own indexes are no use: they shift as it forgets old entries. */
  #anchor: string | undefined;
  #length = 0;
  /** The current entry is not ours, so there is no telling which way the browser came. */
  #isLost = false;
  /** Without the Navigation API: the addresses, by index, of entries that were not ours when we pushed on from them. */
  #unmarked = new Map<number, string>();
  #queue: Task[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #move: Deferred<void> | undefined;

  constructor(addresses: Addresses) {
    this.#addresses = addresses;
  }

  get moving(): Promise<void> | undefined {
    return this.#move?.promise;
  }

  go(delta: number): void {
    if (delta) history.go(delta);
  }

  listen(listener: () => void): () => void {
    const onPopState = () => {
      if (this.#move) return this.#arrive();
      this.#adopt();
      listener();
    };
    this.#adopt();
    addEventListener('popstate', onPopState);
    return () => {
      removeEventListener('popstate', onPopState);
      this.#queue = [];
      this.#drain();
    };
  }

  write(content: EntryContent, replace: boolean): void {
    // Throws now, while the navigation can still fail, if the state cannot be stored.
    if (content.state !== undefined) structuredClone(content.state);
    const last = this.#queue.at(-1);
    // Writes that pile up become one, or a burst would take minutes to catch up on.
    const merges = last && !last.moves && (replace || last.push);
    // Other scripts may have pushed entries of their own.
    const index = last ? this.entry.index : (this.#locate() ?? this.#index);
    this.entry = { ...content, key: newKey(), index: index + (replace || merges ? 0 : 1) };
    if (merges) last.entry = this.entry;
    else this.#enqueue(!replace, 0);
  }

  moveTo(entry: HistoryEntry): void {
    if (entry.key === this.entry.key) return;
    // Moving blindly might leave the app.
    this.entry = this.#isLost ? { ...entry, index: this.entry.index } : entry;
    if (!this.#queue.length) this.#settleAt(this.#locate() ?? this.#index);
    this.#enqueue(false, MAX_MOVES);
  }

  /** The index of the current entry, even if it is not ours, where the browser lets us work it out. */
  #locate(): number | undefined {
    const api = navigationApi();
    const current = api?.currentEntry;
    if (!current || !this.#anchor) return current?.index;
    const anchor =
      current.key === this.#anchor ? current : api.entries().find(({ key }) => key === this.#anchor);
    return anchor && this.#index + current.index - anchor.index;
  }

  /** The index of an unmarked entry that is one step back. A wrong guess at a longer way might leave the app. */
  #recognize(): number | undefined {
    const index = this.#index - 1;
    return history.length === this.#length && this.#unmarked.get(index) === location.href ? index : undefined;
  }

  #settleAt(index: number): void {
    this.#index = index;
    this.#unmarked.delete(index);
    this.#anchor = navigationApi()?.currentEntry?.key;
  }

  #enqueue(push: boolean, moves: number): void {
    this.#queue.push({ entry: this.entry, push, moves });
    this.#isLost = false;
    if (!this.#timer) this.#drain();
  }

  /** Takes the browser's current entry as the truth, and marks it if it is not ours. */
  #adopt(): void {
    const mark = fromHistoryState(history.state);
    const url = this.#addresses.toApp(new URL(location.href)) ?? location.href;
    const index = mark?.index ?? this.#locate() ?? this.#recognize();
    this.#isLost = index === undefined && this.#index >= 0 && history.length <= this.#length;
    this.entry = {
      url,
      ...(mark ?? { key: newKey(), index: index ?? this.#index + 1, state: history.state ?? undefined }),
    };
    this.#settleAt(this.entry.index);
    this.#queue = [];
    this.#drain();
    if (!mark) this.#store(this.entry, false);
  }

  #arrive(): void {
    const target = this.#queue[0]?.entry.index ?? 0;
    const mark = fromHistoryState(history.state);
    // On someone else's entry: one more step the same way.
    this.#settleAt(mark?.index ?? this.#locate() ?? target - Math.sign(target - this.#index));
    this.#drain();
  }

  #drain(): void {
    if (this.#timer) clearTimeout(this.#timer);
    this.#timer = undefined;
    for (let task; (task = this.#queue[0]); this.#queue.shift()) {
      const { entry, push } = task;
      const delta = entry.index - this.#index;
      if (delta && task.moves) {
        task.moves--;
        this.#move ??= deferred();
        this.#timer = setTimeout(() => {
          task.moves = 0;
          this.#drain();
        }, PATIENCE);
        return history.go(delta);
      }
      if (push && !navigationApi() && !fromHistoryState(history.state))
        this.#unmarked.set(this.#index, location.href);
      const isThere = task.moves && fromHistoryState(history.state)?.key === entry.key;
      if (!isThere && !this.#store(entry, push, this.#addresses.toHref(entry.url))) {
        this.#timer = setTimeout(() => this.#drain(), PATIENCE);
        break;
      }
      this.#settleAt(entry.index);
    }
    this.#length = history.length;
    this.#move?.resolve();
    this.#move = undefined;
  }

  /** Chromium drops a write that comes too fast, without a word; Firefox and Safari throw. */
  #store(entry: HistoryEntry, push: boolean, href?: string): boolean {
    const before = document.URL;
    try {
      // Against the document's own address: <base href> may be on another origin.
      const url = href && document.baseURI !== before ? new URL(href, before) : href;
      history[push ? 'pushState' : 'replaceState'](toHistoryState(entry), '', url);
    } catch (error) {
      // Waiting does not help a state that is too large to store, and the address matters more.
      const isStateAtFault = (error as Error).name !== 'SecurityError' && entry.state !== undefined;
      return isStateAtFault && this.#store({ ...entry, state: undefined }, push, href);
    }
    // A new address is proof enough, and reading the state back makes the browser copy it.
    return document.URL !== before || fromHistoryState(history.state)?.key === entry.key;
  }
}
