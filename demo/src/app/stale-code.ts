import type { Router } from 'scopeway';

/** A new deployment removes the chunks that an open tab knows. Loading the wanted page in full gets the new ones. */
export function reloadOnStaleCode(router: Router<string>) {
  router.observe({
    onStep: (step, navigation) => (outcome) => {
      const hasFailed = step.name === 'load' && 'error' in outcome && !navigation.signal.aborted;
      // A first navigation has no `from`. It is the full load, so a chunk that is really gone cannot loop.
      if (hasFailed && navigation.from && navigator.onLine) location.assign(router.href(navigation.to.url));
    },
  });
}
