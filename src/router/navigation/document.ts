import type { RouterCore } from './core.js';
import type { NavigationObserver } from './navigation.js';
import type { Router } from '../router.js';
import type { Transaction } from './transaction.js';
import { followPage } from '../features/page/follow-page.js';

/** Connects a started router to the document it runs in. Returns the function that disconnects it. */
export function attachDocument(router: Router<string>): () => void {
  const { core } = router;
  const { addresses, options } = core;
  const listening = new AbortController();
  const { signal } = listening;

  // A router on memory history follows only the links inside its shell.
  if (addresses.mode !== 'memory') addEventListener('click', router.onClick, { signal });

  const observers = [guardUnload(core, signal)];
  if (!core.outer) observers.push(showTitles());
  if (options.scroll !== false || options.focus !== false) observers.push(followPage(core, signal));
  // Ahead of the app's observers, which then find title, scroll and focus in place, and may change them.
  core.observers = [...observers, ...core.observers];
  return () => {
    listening.abort();
    core.observers = core.observers.filter((observer) => !observers.includes(observer));
  };
}

function guardUnload({ tree, onError }: RouterCore, signal: AbortSignal): NavigationObserver {
  const confirmUnload = (event: Event) => {
    for (const { route, scope, element } of tree.root.descendants()) {
      try {
        if (scope.run(() => route.hasUnsavedWork?.(scope, element))) event.preventDefault();
      } catch (error) {
        // There is no telling, so the user is asked.
        event.preventDefault();
        onError(error);
      }
    }
  };
  return {
    // Not sooner: the mere listener keeps a page out of some browsers' back/forward cache.
    didPush({ route }) {
      if ('hasUnsavedWork' in route) addEventListener('beforeunload', confirmUnload, { signal });
    },
  };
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
