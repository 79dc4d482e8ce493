import type { RouterCore } from './core.js';
import { followLinks, hearClicks } from './links.js';
import type { NavigationObserver } from './navigation.js';
import type { Transaction } from './transaction.js';

/** Connects a started router to the document it runs in, until `signal` is aborted. */
export function attachDocument(core: RouterCore, signal: AbortSignal): void {
  hearClicks(signal);
  // A router on memory history follows only the links inside its shell.
  if (core.addresses.mode !== 'memory') signal.addEventListener('abort', followLinks(core, window));

  const observers = core.points.flatMap(({ attach }) => attach?.(signal) ?? []);
  if (!core.outer) observers.unshift(showTitles());
  if (core.addresses.mode !== 'memory') observers.push(fireHashChanges(core));
  // Ahead of the app's observers, which then find title, scroll and focus in place, and may change them.
  core.observers = [...observers, ...core.observers];
  signal.addEventListener('abort', () => {
    core.observers = core.observers.filter((observer) => !observers.includes(observer));
  });
}

function showTitles(): NavigationObserver {
  const untitled = document.title;
  let last: string | undefined;
  let written: string | undefined;
  return {
    onRender(navigation) {
      const { plan, from, to } = navigation as Transaction;
      const title = plan?.title;
      // A title that a page has set itself stays, unless a route has a new one to put in its place.
      const isDue =
        title === undefined ? document.title === written : title !== last || to.path !== from?.path;
      last = title;
      if (!isDue) return;
      document.title = title ?? untitled;
      written = document.title;
    },
  };
}

/** `pushState` fires no `hashchange`, where a link to another fragment of the same address would have. */
function fireHashChanges({ addresses }: RouterCore): NavigationObserver {
  const oldUrls = new WeakMap<object, string>();
  return {
    beforeCommit(navigation: Transaction) {
      // On its way to an entry that exists, the browser fires its own.
      if (!navigation.request.historyEntry) oldUrls.set(navigation, location.href);
    },
    onEnd(navigation, { status }) {
      const oldURL = oldUrls.get(navigation);
      // Only an address with a fragment, before or after, is worth parsing.
      const href = addresses.toHref(navigation.to.url);
      if (!oldURL || status !== 'completed' || !(oldURL + href).includes('#')) return;
      const newURL = new URL(href, oldURL).href;
      if (newURL !== oldURL && newURL.split('#')[0] === oldURL.split('#')[0])
        dispatchEvent(new HashChangeEvent('hashchange', { oldURL, newURL }));
    },
  };
}
