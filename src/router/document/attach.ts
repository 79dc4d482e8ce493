import { attempt } from '../../di/errors.js';
import type { Router } from '../router.js';
import type { Transaction } from '../transaction.js';

/** Connects a started router to the document it runs in. Returns the function that disconnects it. */
export function attachDocument(router: Router<string>): () => void {
  const { tree, addresses, options, onError } = router.core;
  const listening = new AbortController();
  const { signal } = listening;

  // A router on memory history follows only the links inside its shell.
  if (addresses.mode !== 'memory') addEventListener('click', router.onClick, { signal });

  const confirmUnload = (event: Event) => {
    for (const { route, scope, element } of tree.root.descendants()) {
      attempt(
        () => scope.run(() => route.hasUnsavedWork?.(scope, element)) && event.preventDefault(),
        onError,
      );
    }
  };
  addEventListener('beforeunload', confirmUnload, { signal });

  let untitled: string | undefined;
  const stopTitles = router.observe({
    onRender(navigation) {
      const title = (navigation as Transaction).plan?.title;
      if (options.nesting || (title ?? untitled) === undefined) return;
      untitled ??= document.title;
      document.title = title ?? untitled;
    },
  });

  return () => {
    listening.abort();
    stopTitles();
  };
}
