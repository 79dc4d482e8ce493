import { attempt } from '../../../di/errors.js';
import { navigationApi } from '../../history/browser-history.js';
import type { RouterCore } from '../../navigation/core.js';
import type { Entry } from '../../tree/entry.js';
import type { Navigation, NavigationObserver } from '../../navigation/navigation.js';
import type { RouteLocation } from '../../table/route.js';
import type { Transaction } from '../../navigation/transaction.js';
import type { PageKeeper } from './arrival.js';

/** The observer that tells scroll and focus when a page is about to go, and what has come. */
export function followPage(
  core: RouterCore,
  signal: AbortSignal,
  keep: (roots: () => Element[], leave: () => void) => PageKeeper,
): NavigationObserver {
  const { tree } = core;
  const lastSeen = new WeakMap<Entry, RouteLocation>();
  /** The chain that rendered last. A navigation may be overtaken between its commit and its render. */
  let shown: readonly Entry[] | undefined;
  let shownKey: string | undefined;

  const roots = () => (core.outer ? [...tree.outlets] : [document.documentElement]);
  const isOnScreen = () => shown === tree.chain && !tree.overlay;
  const leave = (hasJumped?: boolean) => {
    if (isOnScreen()) for (const keeper of keepers) keeper.leave(tree.chain.at(-1) as Entry, hasJumped);
  };
  const keepers = [keep(roots, leave)];

  // The browser scrolls to a hash that was typed, or set on `location`, before the router hears of it.
  let hasLeft = false;
  const api = navigationApi();
  const onHashChange = (event: Event & { hashChange?: boolean; state?: unknown }) => {
    // Without the Navigation API, the first sign is a popstate to an entry that has no state yet.
    if (api ? !event.hashChange : event.state !== null) return;
    leave(!api);
    hasLeft = true;
  };
  if (core.addresses.mode === 'browser')
    (api ?? window).addEventListener(api ? 'navigate' : 'popstate', onHashChange, { signal });
  const leaveOnce = ({ trigger }: Navigation) => {
    if (!hasLeft || trigger !== 'history') leave();
  };
  /** The old page is back from behind a `pending` or `error` view, which took its scroll position and its focus. */
  const uncover = (navigation: Navigation) => {
    const arrival = { navigation, page: tree.chain.at(-1) as Entry, isUncovered: true };
    if (isOnScreen()) for (const keeper of keepers) keeper.arrive(arrival);
  };
  /** An `error` view has hidden the old page, and with it whatever had the focus. */
  const showError = async (navigation: Navigation) => {
    const { overlay } = tree;
    const node: (HTMLElement & { updateComplete?: unknown }) | undefined = overlay?.view.notice
      ? undefined
      : overlay?.view.node;
    await node?.updateComplete;
    const arrival = { navigation, page: tree.chain.at(-1) as Entry, node, isError: true, isFirst: !shown };
    if (node && overlay === tree.overlay) for (const keeper of keepers) keeper.arrive(arrival);
  };

  return {
    // At the start too, because a `pending` view may hide the page before the commit.
    onStart: leaveOnce,
    beforeCommit: leaveOnce,
    onRender(navigation) {
      const { to, trigger } = navigation;
      const page = tree.chain.at(-1) as Entry;
      const seen = lastSeen.get(page);
      const isNewPage = page !== shown?.at(-1) || seen?.path !== to.path;
      // As in a browser, a link to where the user is already still scrolls.
      const isRepeat = trigger === 'link' && !isNewPage && String(seen?.query) === String(to.query);
      // A script has only noted a hash in the entry on show, as a table of contents does while the user scrolls.
      const isNoted = tree.historyEntry?.key === shownKey;
      const arrival = {
        navigation,
        page,
        node: tree.chain.findLast(({ views }) => views.has(''))?.views.get('')?.node,
        isFirst: !shown,
        isUncovered: !!(navigation as Transaction).pendingShown,
        isNewPage,
        jumps: seen?.path !== to.path || (!!to.hash && to.hash !== seen.hash && !isNoted) || isRepeat,
      };
      shown = tree.chain;
      shownKey = tree.historyEntry?.key;
      // A module that has a page in it now starts afresh when it is next shown alone.
      if (!(navigation as Transaction).plan?.departure.covered?.length)
        for (const entry of shown) lastSeen.delete(entry);
      lastSeen.set(page, to);
      for (const keeper of keepers) keeper.arrive(arrival);
    },
    onEnd(navigation, { status }) {
      hasLeft = false;
      if (status !== 'completed' && (navigation as Transaction).pendingShown) uncover(navigation);
      if (status === 'failed') attempt(() => showError(navigation), core.onError);
    },
    onDismiss: uncover,
  };
}
