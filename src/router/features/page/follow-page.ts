import { attempt } from '../../../di/errors.js';
import { navigationApi } from '../../history/navigation-api.js';
import type { RouterCore } from '../../navigation/core.js';
import type { Feature } from '../../navigation/feature.js';
import type { Navigation, NavigationObserver } from '../../navigation/navigation.js';
import type { Transaction } from '../../navigation/transaction.js';
import type { RouteLocation } from '../../table/route.js';
import { ANY, type Rules } from '../../table/validation.js';
import type { Entry } from '../../tree/entry.js';
import type { Arrival, ArrivalKind, Moment, PageKeeper } from './arrival.js';
import { revealTarget } from './fragment.js';

/** The name of a router option, a route field and an option of `navigate`. */
type Setting = 'scroll' | 'focus';
type Keep = (core: RouterCore, signal: AbortSignal, leave: (moment: Moment) => void) => PageKeeper;

/** The features that follow each router's page. */
const followers = /* @__PURE__ */ new WeakMap<RouterCore, Map<Setting, Keep>>();

/** A feature that follows the page. Those of one router share an observer, which the first of them brings. */
export function pageFeature(name: string, setting: Setting, keep: Keep): Feature {
  const rules: Rules = { [setting]: ['true or false', (value) => typeof value === 'boolean'] };
  return {
    name,
    fields: rules,
    linkOptions: rules,
    options: { [setting]: ANY },
    setUp(core) {
      if (followers.get(core)?.set(setting, keep)) return undefined;
      const keeps = new Map([[setting, keep]]);
      followers.set(core, keeps);
      return { attach: (signal) => followPage(core, signal, keeps) };
    },
  };
}

/** The navigation decides, else its innermost route that has an opinion, else the router. */
const wants = ({ core, request, plan }: Transaction, setting: Setting): boolean =>
  (request.options?.[setting] ??
    plan?.nodes.findLast(({ route }) => route[setting] !== undefined)?.route[setting] ??
    core.options[setting]) !== false;

/** The observer that tells scroll and focus when a page is about to go, and what has come. */
function followPage(core: RouterCore, signal: AbortSignal, keeps: Map<Setting, Keep>): NavigationObserver {
  const { tree } = core;
  /** Each is made when it is first wanted, so one that is off touches nothing. */
  const keepers = new Map<Setting, PageKeeper>();
  const lastSeen = new WeakMap<Entry, RouteLocation>();
  /** The chain that rendered last. A navigation may be overtaken between its commit and its render. */
  let shown: readonly Entry[] | undefined;
  let shownKey: string | undefined;
  /** Since then, a `pending` or `error` view has been in its place. */
  let wasCovered = false;
  /** The browser has scrolled to a hash that was typed, or set on `location`, so the page has been left already. */
  let hasLeft = false;

  const page = () => tree.chain.at(-1) as Entry;
  const isOnScreen = () => shown === tree.chain && !tree.overlay;

  function leave(moment: Moment): void {
    if (isOnScreen()) for (const keeper of keepers.values()) keeper.leave(page(), moment);
  }

  function prepare(navigation: Navigation, moment: Moment): void {
    for (const [setting, keep] of keeps) {
      if (!keepers.has(setting) && wants(navigation as Transaction, setting))
        keepers.set(setting, keep(core, signal, leave));
    }
    if (!hasLeft || navigation.trigger !== 'history') leave(moment);
  }

  /** Without a navigation, it only undoes what a view in front of the page did, which no setting forbids. */
  function arrive(arrival: Arrival, navigation?: Transaction): void {
    const isWanted = (setting: Setting) => !navigation || wants(navigation, setting);
    const target = [...keepers.keys()].some(isWanted) ? revealTarget(core, arrival) : undefined;
    for (const [setting, keeper] of keepers) {
      // A navigation that says `true` has a new query taken for a new page, as a pager needs.
      const isAsked = arrival.kind === 'same' && navigation?.request.options?.[setting];
      keeper.arrive({ ...arrival, target, ...(isAsked && { kind: 'new' }) }, isWanted(setting));
    }
  }

  function kindOf({ to, from, trigger }: Navigation): ArrivalKind {
    const seen = lastSeen.get(page());
    const isOtherPage = page() !== shown?.at(-1);
    // In the entry on show, a script has only noted it, as a table of contents does while the user scrolls.
    const hasNewHash = to.hash && to.hash !== seen?.hash && tree.historyEntry?.key !== shownKey;
    if (!shown) return 'first';
    if (seen?.path !== to.path) return trigger === 'reload' && to.url === from?.url ? 'redrawn' : 'new';
    if (isOtherPage) return hasNewHash ? 'new' : 'resumed';
    // As in a browser, a link to where the user is already still scrolls.
    if (hasNewHash || (trigger === 'link' && String(seen.query) === String(to.query))) return 'jump';
    return wasCovered ? 'uncovered' : 'same';
  }

  function uncover(): void {
    if (!wasCovered || !isOnScreen()) return;
    wasCovered = false;
    arrive({ kind: 'uncovered', page: page(), historyKey: tree.historyEntry?.key });
  }

  async function showError(navigation: Transaction): Promise<void> {
    const { overlay } = tree;
    const node: (HTMLElement & { updateComplete?: unknown }) | undefined = overlay?.view.node;
    await node?.updateComplete;
    if (node && overlay === tree.overlay && !overlay?.view.notice)
      arrive({ kind: shown ? 'new' : 'first', page: page(), node }, navigation);
  }

  const api = navigationApi();
  const onHashChange = (event: Event & { hashChange?: boolean; state?: unknown }) => {
    // Without the Navigation API, the first sign is a popstate to an entry that has no state yet.
    if (api ? !event.hashChange : event.state !== null) return;
    leave(api ? 'leave' : 'jumped');
    hasLeft = true;
  };
  if (core.addresses.mode === 'browser')
    (api ?? window).addEventListener(api ? 'navigate' : 'popstate', onHashChange, { signal });

  return {
    onStart: (navigation) => prepare(navigation, 'start'),
    onCover(navigation) {
      prepare(navigation, 'cover');
      wasCovered = true;
    },
    beforeCommit: (navigation) => prepare(navigation, 'leave'),
    onRender(navigation: Transaction) {
      const { to, trigger, direction, plan } = navigation;
      const kind = kindOf(navigation);
      shown = tree.chain;
      shownKey = tree.historyEntry?.key;
      wasCovered = false;
      // A module that has a page in it now starts afresh when it is next shown alone.
      if (!plan?.departure.covered?.length) for (const entry of shown) lastSeen.delete(entry);
      lastSeen.set(page(), to);
      // Even to put them back would interrupt a user who is scrolling or typing.
      if (kind === 'same' && trigger === 'reload') return;
      const arrival: Arrival = {
        kind,
        page: page(),
        // Where a module has failed to render, its page is nowhere.
        node: shown.map(({ views }) => views.get('')?.node).findLast((node) => node?.isConnected),
        hash: kind === 'first' || kind === 'new' || kind === 'jump' ? to.hash : '',
        title:
          kind === 'new' || kind === 'resumed'
            ? (plan?.title ?? (core.outer ? '' : document.title))
            : undefined,
        historyKey: shownKey,
        trigger,
        direction,
      };
      arrive(arrival, navigation);
    },
    onEnd(navigation: Transaction, { status }) {
      hasLeft = false;
      uncover();
      if (status === 'failed') attempt(() => showError(navigation), core.onError);
    },
    onDismiss: uncover,
  };
}
