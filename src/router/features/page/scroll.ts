import { navigationApi } from '../../history/navigation-api.js';
import type { RouterCore } from '../../navigation/core.js';
import type { Feature } from '../../navigation/feature.js';
import type { Entry } from '../../tree/entry.js';
import type { Moment, PageKeeper } from './arrival.js';
import { ancestorsOf, isRendered, queryDeep, rootsOf } from './elements.js';
import { pageFeature } from './follow-page.js';
import { meansTop, revealTarget } from './fragment.js';

/** `[left, top]` by scroller: `window`, or `#` and a `data-scroll-key`. */
type Positions = Record<string, [number, number] | undefined>;

const MARK = 'data-scroll-key';
const STORAGE_KEY = 'scopeway:scroll';
/** The version of what is stored. Later versions must go on reading this one. */
const VERSION = 1;
const MAX_ENTRIES = 100;
/** Content that is late gets this many further tries, this many milliseconds apart. */
const RETRIES = 40;
const RETRY_DELAY = 50;

const windowScroller = () => document.scrollingElement ?? document.documentElement;
const positionOf = (element: Element): [number, number] => [element.scrollLeft, element.scrollTop];

function readStored(): Map<string | undefined, Positions> {
  try {
    const stored = JSON.parse(sessionStorage.getItem(STORAGE_KEY) as string) as {
      version: unknown;
      entries: [string, Positions][];
    };
    if (stored.version === VERSION) return new Map(stored.entries);
  } catch {
    // Missing, corrupt or forbidden.
  }
  return new Map();
}

/** Scrolls to the top or the hash on a new page, and back to where the user was on return. */
function keepScroll(core: RouterCore, signal: AbortSignal, leave: (moment: Moment) => void): PageKeeper {
  const { tree, outer, addresses, options } = core;
  const isStored = addresses.mode !== 'memory';
  const byHistoryKey = isStored ? readStored() : new Map<string | undefined, Positions>();
  const byPage = new WeakMap<Entry, Positions>();
  /** Positions that the content is still too short for. */
  let wanted: Positions = {};
  let timer: ReturnType<typeof setTimeout> | undefined;
  let frame = 0;

  /** The window and the marked ones among some elements. To look among all of them costs a walk of the document. */
  function scrollers(among = queryDeep(rootsOf(core), `[${MARK}]`)): [string, Element][] {
    const found: [string, Element][] = outer ? [] : [['window', windowScroller()]];
    for (const element of among) {
      const key = element.getAttribute(MARK);
      if (key !== null && isRendered(element)) found.push([`#${key}`, element]);
    }
    return found;
  }

  /** Returns whether every position has been reached. */
  function restore(found = scrollers()): boolean {
    for (const [key, element] of found) {
      if (!(key in wanted)) continue;
      // What was stored may be anything, and counts as reached unless it is a pair of numbers.
      const { 0: left, 1: top } = wanted[key] ?? [0, 0];
      // WebKit may ignore a scroll to exactly 0, 0. The fraction is rounded away.
      element.scrollTo({ left, top: top === 0 ? 0.01 : top, behavior: 'instant' });
      const isShort = Math.hypot(element.scrollLeft - left, element.scrollTop - top) > 1;
      if (!isShort) delete wanted[key];
    }
    return !Object.keys(wanted).length;
  }

  function persevere(action: () => unknown, isDone = action(), retries = RETRIES): void {
    if (isDone || !retries) return giveWay();
    timer = setTimeout(() => persevere(action, action(), retries - 1), RETRY_DELAY);
    // The elements inside a page render just after it, so their content is there before anything is painted.
    if (retries === RETRIES) frame = requestAnimationFrame(() => action() && giveWay());
  }

  function giveWay(): void {
    clearTimeout(timer);
    cancelAnimationFrame(frame);
    wanted = {};
  }

  function store(): void {
    leave('leave');
    // Another app in this tab may have stored its own since.
    const entries = [...readStored()].filter(([key]) => !byHistoryKey.has(key));
    try {
      sessionStorage.setItem(
        STORAGE_KEY,
        JSON.stringify({ version: VERSION, entries: [...entries, ...byHistoryKey].slice(-MAX_ENTRIES) }),
      );
    } catch {
      // Full or forbidden: positions last until the next reload.
    }
  }

  const listening = { signal, capture: true, passive: true };
  for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, giveWay, listening);
  signal.addEventListener('abort', giveWay);
  if (isStored) {
    // A hidden tab may be discarded without a pagehide.
    for (const type of ['pagehide', 'visibilitychange']) addEventListener(type, store, listening);
  }
  if (isStored && options.scroll !== false) {
    history.scrollRestoration = 'manual';
    signal.addEventListener('abort', () => (history.scrollRestoration = 'auto'));
  }

  // Scroll events come a frame late, so these are the positions from before a jump to a hash.
  const lastFrame = new WeakMap<Element, [number, number]>();
  if (addresses.mode === 'browser' && !navigationApi()) {
    const note = (target: unknown) => {
      const element = target instanceof Element ? target : windowScroller();
      lastFrame.set(element, positionOf(element));
    };
    note(document);
    addEventListener('scroll', ({ target }) => note(target), listening);
  }

  return {
    leave(page, moment) {
      if (moment === 'start') return;
      const positions: Positions = {};
      for (const [key, element] of scrollers()) {
        // The scroll events of a shadow root stay inside it.
        const usesLastFrame = moment === 'jumped' && element.getRootNode() === document;
        positions[key] = usesLastFrame ? (lastFrame.get(element) ?? [0, 0]) : positionOf(element);
      }
      byPage.set(page, Object.assign(positions, wanted));
      const key = tree.historyEntry?.key;
      // A Map keeps the order of insertion, so the first is the least recently seen.
      byHistoryKey.delete(key);
      byHistoryKey.set(key, positions);
      if (byHistoryKey.size > MAX_ENTRIES) byHistoryKey.delete(byHistoryKey.keys().next().value);
    },

    arrive(arrival, isWanted) {
      const { kind, page, node, hash, historyKey } = arrival;
      const saved = byHistoryKey.get(historyKey);
      if (!saved && kind === 'same') return;
      giveWay();
      if (!isWanted) return;
      if (saved) {
        wanted = { ...saved };
        // Most apps mark nothing, and are spared the search.
        return persevere(restore, restore(scrollers([])) || restore());
      }
      // Only what holds the page: a sidebar stays where it is.
      const holders = scrollers(ancestorsOf(node, rootsOf(core)));
      const returns = kind === 'resumed' || kind === 'uncovered';
      if (returns || kind === 'new' || (kind === 'jump' && !arrival.target && meansTop(hash)))
        for (const [key] of holders) wanted[key] = (returns && byPage.get(page)?.[key]) || [0, 0];
      const isReached = restore(holders);
      if (!hash) return persevere(restore, isReached);
      const show = (target: Element | undefined) => {
        // A navigator inside a page moves its surroundings no more than it has to.
        target?.scrollIntoView({ block: outer ? 'nearest' : 'start' });
        return !!target;
      };
      persevere(() => show(revealTarget(core, arrival)), show(arrival.target));
    },
  };
}

/** Scrolls to the top or the hash on a new page, and back to where the user was on return. */
export const withScroll = (): Feature => pageFeature('withScroll', 'scroll', keepScroll);
