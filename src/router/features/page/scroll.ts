import { navigationApi } from '../../history/browser-history.js';
import type { RouterCore } from '../../navigation/core.js';
import type { Entry } from '../../tree/entry.js';
import type { Feature } from '../../navigation/feature.js';
import { ANY } from '../../table/validation.js';
import { followPage } from './follow-page.js';
import { type PageKeeper, hashTarget } from './arrival.js';
import { shownElements } from '../../tree/shown-elements.js';

/** `[left, top]` by scroller: `window`, or `#` and a `data-scroll-key`. */
type Positions = Record<string, [number, number] | undefined>;

const STORAGE_KEY = 'scopeway:scroll';
/** The version of what is stored. Later versions must go on reading this one. */
const VERSION = 1;
const MAX_ENTRIES = 100;
/** Content that is late gets this many further tries, this many milliseconds apart. */
const RETRIES = 40;
const RETRY_DELAY = 50;

const windowScroller = () => document.scrollingElement ?? document.documentElement;
const positionOf = (element: Element): [number, number] => [element.scrollLeft, element.scrollTop];

function readStored(): Map<string, Positions> {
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
function keepScroll(
  { tree, outer, addresses }: RouterCore,
  roots: () => Element[],
  signal: AbortSignal,
  leave: () => void,
): PageKeeper {
  const isStored = addresses.mode !== 'memory';
  const byHistoryKey = isStored ? readStored() : new Map<string, Positions>();
  const byPage = new WeakMap<Entry, Positions>();
  /** Positions that the content is still too short for. */
  let wanted: Positions = {};
  let timer: ReturnType<typeof setTimeout> | undefined;

  function scrollers(): [string, Element][] {
    const found: [string, Element][] = outer ? [] : [['window', windowScroller()]];
    for (const element of roots().flatMap((root) => shownElements(root))) {
      const key = element.getAttribute('data-scroll-key');
      if (key !== null) found.push([`#${key}`, element]);
    }
    return found;
  }

  /** Returns whether every position has been reached. */
  function restore(found = scrollers()): boolean {
    for (const [key, element] of found) {
      if (!(key in wanted)) continue;
      // What was stored may be anything, and counts as reached unless it is a pair of numbers.
      const { 0: left, 1: top } = wanted[key] ?? [0, 0];
      element.scrollTo({ left, top, behavior: 'instant' });
      const isShort = Math.hypot(element.scrollLeft - left, element.scrollTop - top) > 1;
      if (!isShort) delete wanted[key];
    }
    return !Object.keys(wanted).length;
  }

  function persevere(action: () => unknown, isDone = action(), retries = RETRIES): void {
    if (isDone || !retries) wanted = {};
    else timer = setTimeout(() => persevere(action, action(), retries - 1), RETRY_DELAY);
  }

  function giveWay(): void {
    clearTimeout(timer);
    wanted = {};
  }

  function store(): void {
    leave();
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
    leave(page, hasJumped) {
      const positions: Positions = {};
      for (const [key, element] of scrollers()) {
        // The scroll events of a shadow root stay inside it.
        const usesLastFrame = hasJumped && element.getRootNode() === document;
        positions[key] = usesLastFrame ? (lastFrame.get(element) ?? [0, 0]) : positionOf(element);
      }
      byPage.set(page, Object.assign(positions, wanted));
      const key = tree.historyEntry?.key as string;
      // A Map keeps the order of insertion, so the first is the least recently seen.
      byHistoryKey.delete(key);
      byHistoryKey.set(key, positions);
      if (byHistoryKey.size > MAX_ENTRIES) byHistoryKey.delete(byHistoryKey.keys().next().value as string);
    },

    arrive(arrival) {
      const { navigation, page, node, isFirst, isNewPage, isError } = arrival;
      // An `error` view starts at its top, whatever the URL that failed or the page behind it say.
      const jumps = isError ?? arrival.jumps;
      const hash = isError ? '' : navigation.to.hash;
      const saved = !isError && byHistoryKey.get(tree.historyEntry?.key as string);
      if (!saved && !isNewPage && !jumps) return;
      giveWay();
      const found = scrollers();
      if (saved) wanted = { ...saved };
      else if (!isFirst && (isNewPage || /^(#top)?$/i.test(hash))) {
        // Only what holds the page: a sidebar stays where it is.
        for (const [key, element] of found) {
          if (key === 'window' || shownElements(element).includes(node as HTMLElement))
            wanted[key] = (!jumps && byPage.get(page)?.[key]) || [0, 0];
        }
      }
      const isReached = restore(found);
      if (saved || !jumps || !hash) return persevere(restore, isReached);
      const reveal = () => {
        const target = hashTarget(arrival, roots());
        // A navigator inside a page moves its surroundings no more than it has to.
        target?.scrollIntoView({ block: outer ? 'nearest' : 'start' });
        return target;
      };
      persevere(reveal);
    },
  };
}

/** Scrolls to the top or the hash on a new page, and back to where the user was on return. */
export const withScroll = (): Feature => ({
  name: 'withScroll',
  options: { scroll: ANY },
  setUp: (core) => ({
    attach: (signal) =>
      core.options.scroll === false
        ? undefined
        : followPage(core, signal, (roots, leave) => keepScroll(core, roots, signal, leave)),
  }),
});
