import type { RouterCore } from '../../navigation/core.js';
import type { Feature } from '../../navigation/feature.js';
import type { Entry } from '../../tree/entry.js';
import { shownElements } from '../../tree/shown-elements.js';
import { innermost } from '../flat-tree.js';
import type { Arrival, PageKeeper } from './arrival.js';
import { isRendered } from './elements.js';
import { pageFeature } from './follow-page.js';

/**
 * What the user was last seen doing with the focused control: changing its value, moving through its items, or
 * nothing more since either of these led to a page.
 */
type Activity = 'editing' | 'stepping' | 'resting' | undefined;

function focused(): HTMLElement | undefined {
  const element = innermost('activeElement');
  return element === document.body ? undefined : (element as HTMLElement);
}

/** Returns whether the element took the focus. */
function focus(element: HTMLElement | null | undefined): boolean {
  if (!element) return false;
  const before = focused();
  const hasTaken = () => {
    element.focus({ preventScroll: true });
    return focused() === element || (!!focused() && focused() !== before);
  };
  if (hasTaken()) return true;
  if (element.hasAttribute('tabindex')) return false;
  // Only while it has the focus: Tab passes over everything inside a shadow host whose tabindex is negative.
  const tidy = () => element.removeAttribute('tabindex');
  element.tabIndex = -1;
  const isFocused = hasTaken();
  if (isFocused) element.addEventListener('blur', tidy, { once: true });
  else tidy();
  return isFocused;
}

function activityOf({ type, key, altKey, metaKey }: KeyboardEvent): Activity {
  // Also what comes without a key: composition, dictation, a paste, a choice made with the mouse.
  if (type === 'input') return 'editing';
  if (type === 'pointerdown' || key === 'Tab' || altKey || metaKey) return undefined;
  if (/^(Arrow|Page|Home|End)/.test(key)) return 'stepping';
  return focused()?.matches(':read-write,select,[role=tab],[role=option],[role=listbox]')
    ? 'editing'
    : undefined;
}

/** Whether a navigation may have come from what the user is doing with a control. */
function isUsing(activity: Activity, trigger: Arrival['trigger']): boolean {
  // Arrow keys may click the links of a tab list. Any other link was chosen, to leave by.
  if (trigger === 'link') return activity === 'stepping';
  // The browser's own Back button sends no event, unlike a field that goes back when it is emptied.
  return !!activity && !(trigger === 'history' && activity === 'resting');
}

/** Moves the focus to a new page or a hash's target, and has screen readers say the page's title. */
function keepFocus(_core: RouterCore, signal: AbortSignal): PageKeeper {
  const byPage = new WeakMap<Entry, WeakRef<HTMLElement> | undefined>();
  // Weak, because it is usually in the page that is about to close.
  let before: WeakRef<HTMLElement> | undefined;
  let activity: Activity;
  for (const type of ['keydown', 'input', 'pointerdown'])
    addEventListener(type, (event) => (activity = activityOf(event as KeyboardEvent)), {
      signal,
      capture: true,
    });

  // A live region is heard only if it was there before its text. Contained, its text costs the page no layout.
  const announcer = document.createElement('div');
  announcer.setAttribute('aria-live', 'polite');
  announcer.style.cssText = 'position:fixed;top:0;width:1px;height:1px;contain:strict;clip-path:inset(50%)';
  (document.body ?? document.documentElement).append(announcer);
  signal.addEventListener('abort', () => announcer.remove());

  return {
    leave(page, moment) {
      // What the user has focused since the start is not for an `error` view to take.
      if (moment === 'cover') return;
      const element = focused();
      byPage.set(page, (before = element && new WeakRef(element)));
    },

    arrive({ kind, page, node, target, title, trigger, direction }, isWanted) {
      if (title !== undefined) announcer.textContent = title;
      if (!isWanted) return;
      const current = focused();
      const isInUse = isUsing(activity, trigger);
      if (activity) activity = 'resting';
      // The page or the user has put it somewhere already, or it is on a control that is still there and is needed.
      if (
        current &&
        (current !== before?.deref() || ((isInUse || kind === 'redrawn') && isRendered(current)))
      )
        return;
      const returns = kind === 'uncovered' || (kind === 'resumed' && direction === 'back');
      if (focus(returns ? byPage.get(page)?.deref() : target)) {
        // As when a browser opens a fragment: Tab goes on from there, and only a control shows the focus.
        if (kind === 'first' && (target as HTMLElement).tabIndex < 0) target?.blur();
      } else if (kind === 'new' || kind === 'resumed' || (kind === 'redrawn' && before)) {
        // A page with `display: contents` cannot have the focus, but its outlet can.
        [shownElements(node).find((element) => element.autofocus), node, node?.parentElement].some(focus);
      }
    },
  };
}

/** Moves the focus to a new page, and has screen readers say its title. */
export const withFocus = (): Feature => pageFeature('withFocus', 'focus', keepFocus);
