import { type Deferred, deferred } from '../../di/deferred.js';
import { type Busy, type EntryContent, type HistoryEntry, type RouterHistory, newKey } from './history.js';
import { currentMark, toHistoryState } from './history-state.js';
import { navigationApi } from './navigation-api.js';
import { type Position, estimatedPosition, exactPosition } from './position.js';
import type { Addresses } from './url.js';
import { tryWrite, writeEntry } from './write-entry.js';

export { navigationApi };

/** How long to wait for the browser to carry out a step, and before repeating a write that it dropped. */
const PATIENCE = 1000;
/** How many steps a move may spend on iframes and other scripts' entries. */
const MAX_DETOURS = 8;

interface Write {
  readonly is: 'pushState' | 'replaceState';
  entry: HistoryEntry;
}

/** A `return` goes to the entry, and writes it again if it is gone. A `retreat` goes to the one before. */
interface Move {
  readonly is: 'return' | 'retreat';
  readonly entry: HistoryEntry;
  stepsLeft: number;
}

type Timer = ReturnType<typeof setTimeout>;

/** What is happening to the first task of the queue. */
type State =
  /** There is none. */
  | { is: 'idle' }
  /** Inside `pushState` or `replaceState`: whatever is heard now is the echo of our own write. */
  | { is: 'writing' }
  /** The browser has dropped the write, and the timer will repeat it. */
  | { is: 'throttled'; timer: Timer }
  /** The browser has been asked to move. A `popstate` ends the step, or the timer if only an iframe has moved. */
  | { is: 'moving'; timer: Timer; arrival: Deferred<void>; step: number; from: string; to: string };

const IDLE: State = { is: 'idle' };
const WRITING: State = { is: 'writing' };

const pathOf = (url: string) => url.split(/[?#]/)[0];

/**
 * The browser's history, made dependable. The browser moves asynchronously and drops or refuses writes that
 * come too fast, so what the router asks for is queued, and `entry` is where the queue will end. Iframes and
 * other scripts write to the same history, so no event is believed: each is a reason to look where we are.
 */
export class BrowserHistory implements RouterHistory {
  entry!: HistoryEntry;
  #addresses: Addresses;
  #position!: Position;
  /** Whom to tell, and what it is busy with, for as long as it listens. */
  #follower: { listener(): void; busy: Busy | undefined } | undefined;
  #queue: (Write | Move)[] = [];
  #state = IDLE;
  /** The address that the router knows of. Any other is another script's doing. */
  #address = '';
  /** An entry that the browser reached with no telling from which side. */
  #lost: HistoryEntry | undefined;

  constructor(addresses: Addresses) {
    this.#addresses = addresses;
  }

  get moving(): Promise<void> | undefined {
    return this.#state.is === 'moving' ? this.#state.arrival.promise : undefined;
  }

  get isWriting(): boolean {
    return this.#state === WRITING;
  }

  listen(listener: () => void, busy?: Busy): () => void {
    const listening = new AbortController();
    const { signal } = listening;
    const api = navigationApi();
    const onWrite = () => void (this.isWriting || this.#followWhenFree());
    this.#follower = { listener, busy };
    this.#position = api ? exactPosition(api, onWrite, signal) : estimatedPosition(0);
    const onPopState = ({ isTrusted }: Event) => {
      // When a move crosses a write, Firefox can end at an entry that its API no longer lists.
      if (this.#position.jumpTo && !api?.currentEntry)
        this.#position = estimatedPosition(this.#position.index);
      if (isTrusted) this.#onMove();
      else this.#followWrite();
    };
    addEventListener('popstate', onPopState, { signal });
    this.#adopt(false);
    return () => {
      listening.abort();
      this.#follower = undefined;
      this.#queue = [];
      this.#drain();
    };
  }

  go(delta: number): void {
    // From where the queue will end, and so that it is not taken for a step of ours.
    if (this.moving) void this.moving.then(() => this.#follower && this.go(delta));
    else if (delta) history.go(delta);
  }

  write({ url, state, pushed }: EntryContent, replace: boolean): void {
    // Throws now, while the navigation can still fail, if the state cannot be stored.
    if (state !== undefined) structuredClone(state);
    const last = this.#queue.at(-1);
    if (!last && !replace) this.#position.depart?.();
    // Writes that pile up become one, or a burst would take minutes to catch up on.
    const merges = !this.isWriting && (last?.is === 'pushState' || (last?.is === 'replaceState' && replace));
    const index = (last ? this.entry : this.#position).index + (replace || merges ? 0 : 1);
    const entry = (this.entry = { url, state, pushed, key: newKey(), index });
    if (merges) last.entry = entry;
    else this.#enqueue({ is: replace ? 'replaceState' : 'pushState', entry });
  }

  moveTo(entry: HistoryEntry): void {
    const { key, url, index } = this.entry;
    if (entry.key === key && entry.url === url) return;
    // Moving blindly might leave the app.
    this.entry = this.entry === this.#lost ? { ...entry, index } : entry;
    this.#move('return', Math.abs(entry.index - index));
  }

  retreat(): void {
    this.#move('retreat', 1);
  }

  #move(is: Move['is'], distance: number): void {
    this.#enqueue({ is, entry: this.entry, stepsLeft: distance + MAX_DETOURS });
  }

  #toApp(address = document.URL): string | undefined {
    return this.#addresses.toApp(new URL(address));
  }

  #hasNewAddress(): boolean {
    return this.#toApp() !== this.#toApp(this.#address);
  }

  /** The browser has moved: by a step of ours, or else for the user or another script. */
  #onMove(): void {
    const state = this.#state;
    if (state.is === 'moving') {
      this.#position.arrive?.(state.step, document.URL !== state.from || this.#toApp() === state.to);
      this.#drain();
    } else if (currentMark()?.key !== this.entry.key || this.#hasNewAddress()) this.#follow(false);
  }

  /** The script that wrote finishes first, and so does a navigation, which may be the very one that ran it. */
  async #followWhenFree(): Promise<void> {
    do await this.#follower?.busy?.();
    while (this.#follower?.busy?.());
    // An address outside the app is its host's business.
    if (this.#toApp()) this.#followWrite();
  }

  /** While there are tasks there is nothing to follow: the last of them sets the address. */
  #followWrite(): void {
    if (this.#follower && this.#state === IDLE && this.#hasNewAddress()) this.#follow(true);
  }

  #follow(isWrite: boolean): void {
    this.#adopt(isWrite);
    this.#follower?.listener();
  }

  /** Takes the browser's current entry as the truth, and marks it if it is not ours. */
  #adopt(isWrite: boolean): void {
    const last = this.entry as HistoryEntry | undefined;
    const url = this.#toApp() ?? document.URL;
    const mark = currentMark();
    this.#queue = [];
    this.#drain();
    // Scripts pass `history.state` on to their own writes, and our mark with it.
    if (mark && !isWrite && mark.key !== last?.key) this.entry = { url, ...mark };
    else {
      const index = last ? this.#position.locate(isWrite) : this.#position.index;
      const replaced = isWrite && index === last?.index ? last : undefined;
      this.entry = {
        url,
        state: mark ? mark.state : (history.state ?? undefined),
        // The page stays where it is scrolled to when a script only notes something in its query or hash.
        key: replaced && pathOf(replaced.url) === pathOf(url) ? replaced.key : newKey(),
        index: index ?? this.#position.index + 1,
        pushed: replaced?.pushed,
      };
      if (index === undefined) this.#lost = this.entry;
      this.#state = WRITING;
      tryWrite('replaceState', toHistoryState(this.entry, history.state));
      this.#state = IDLE;
    }
    this.#position.settle(this.entry);
    this.#address = document.URL;
  }

  #enqueue(task: Write | Move): void {
    this.#queue.push(task);
    if (this.#state === IDLE) this.#drain();
  }

  /** Carries out tasks until one has to wait. `isLate` says that the first one's timer has run out. */
  #drain(isLate = false): void {
    const state = this.#state;
    const arrival = state.is === 'moving' ? state.arrival : undefined;
    if ('timer' in state) clearTimeout(state.timer);
    this.#state = IDLE;
    for (let task; (task = this.#queue[0]); this.#queue.shift(), isLate = false) {
      if ('stepsLeft' in task && this.#step(task, isLate, arrival)) return;
      if (task.is === 'retreat') {
        const hasArrived = this.#position.distanceTo(task.entry) > 0;
        if (!hasArrived) continue;
        this.#follow(false);
        break;
      } else if (!this.#put(task, isLate)) {
        this.#state = { is: 'throttled', timer: setTimeout(() => this.#drain(true), PATIENCE) };
        break;
      }
    }
    arrival?.resolve();
  }

  /** Asks the browser to go nearer to where a move leads. Returns false if the move is over. */
  #step(move: Move, isLate: boolean, arrival = deferred<void>()): boolean {
    const position = this.#position;
    const offset = move.is === 'retreat' ? -1 : 0;
    const step = Math.sign(position.distanceTo(move.entry) + offset);
    if (!step || (offset && step > 0) || move.stepsLeft-- <= 0) return false;
    // In two halves, so that a long task cannot use up the browser's time to answer.
    const timer = setTimeout(
      () => (state.timer = setTimeout(() => this.#drain(true), PATIENCE / 2)),
      PATIENCE / 2,
    );
    const state = (this.#state = {
      is: 'moving',
      timer,
      arrival,
      step,
      from: document.URL,
      to: move.entry.url,
    });
    // Single steps cannot overshoot. They also finish a jump that Firefox has ended at an iframe's step.
    if (position.jumpTo && !isLate) position.jumpTo(move.entry, offset);
    else history.go(step);
    return true;
  }

  /** Makes the browser's current entry that of the task. Returns false if the write has to be repeated. */
  #put({ is, entry }: Write | Move, isLate: boolean): boolean {
    const position = this.#position;
    const before = document.URL;
    const href = this.#addresses.toHref(entry.url);
    // A write that seemed dropped may only have been put off by a wrapper.
    const isThere =
      (is === 'return' || isLate) && currentMark()?.key === entry.key && this.#toApp() === entry.url;
    // An entry that was cut off while the browser was behind it is put back, and costs no other its place.
    const isCutOff = is === 'return' && entry.index > position.index && position.distanceTo(entry) !== 0;
    const method = is === 'pushState' || isCutOff ? 'pushState' : 'replaceState';
    this.#state = WRITING;
    const isDone = isThere || writeEntry(method, entry, href, position, before);
    this.#state = IDLE;
    if (!isDone) return false;
    position.settle(entry);
    this.#address = document.URL;
    if (this.#address !== before && !this.#address.endsWith(href)) {
      // A wrapper may have had an address of its own in mind.
      this.#address = new URL(href, before).href;
      void this.#followWhenFree();
    }
    return true;
  }
}
