import type { RouterCore } from '../../navigation/core.js';
import type { Entry } from '../../tree/entry.js';
import type { Transaction } from '../../navigation/transaction.js';
import type { Feature } from '../../navigation/feature.js';
import { ANY } from '../../table/validation.js';
import { followPage } from './follow-page.js';
import { type PageKeeper, hashTarget } from './arrival.js';
import { shownElements } from '../../tree/shown-elements.js';

function focused(): HTMLElement | undefined {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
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

/** Moves the focus to a new page or a hash's target, and has screen readers say the page's title. */
function keepFocus({ outer }: RouterCore, roots: () => Element[], signal: AbortSignal): PageKeeper {
  const byPage = new WeakMap<Entry, WeakRef<HTMLElement> | undefined>();
  // Weak, because it is usually in the page that is about to close.
  let before: WeakRef<HTMLElement> | undefined;

  // A live region is heard only if it was there before its text.
  const announcer = document.createElement('div');
  announcer.setAttribute('aria-live', 'polite');
  announcer.style.cssText = 'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)';
  (document.body ?? document.documentElement).append(announcer);
  signal.addEventListener('abort', () => announcer.remove());

  return {
    leave(page) {
      const element = focused();
      byPage.set(page, (before = element && new WeakRef(element)));
    },

    arrive(arrival) {
      const { navigation, page, node, isFirst, isNewPage, isError, jumps } = arrival;
      if (isFirst) return;
      if (isNewPage)
        announcer.textContent = (navigation as Transaction).plan?.title ?? (outer ? '' : document.title);
      // The page, or the user, has put it somewhere already.
      if (focused() && focused() !== before?.deref()) return;
      const returns = isNewPage ? navigation.direction === 'back' : arrival.isUncovered;
      const candidates = [
        jumps ? hashTarget(arrival, roots()) : returns ? byPage.get(page)?.deref() : undefined,
      ];
      if (isNewPage || isError) {
        candidates.push(
          shownElements(node).find((element) => element.autofocus),
          node,
          // A page with `display: contents` cannot have the focus, but its outlet can.
          node?.parentElement as HTMLElement,
        );
      }
      candidates.some(focus);
    },
  };
}

/** Moves the focus to a new page, and has screen readers say its title. */
export const withFocus = (): Feature => ({
  name: 'withFocus',
  options: { focus: ANY },
  setUp: (core) => ({
    attach: (signal) =>
      core.options.focus === false
        ? undefined
        : followPage(core, signal, (roots) => keepFocus(core, roots, signal)),
  }),
});
