import type { RouterCore } from '../navigation/core.js';
import { noticeOf, showOldPage } from '../navigation/failure.js';
import type { Feature, Points } from '../navigation/feature.js';
import { launchAt } from '../navigation/pipeline.js';
import type { ErrorViewInput } from '../table/route.js';
import { TEXT } from '../table/validation.js';
import { mountIn, nearestView, showOverlay } from './overlays.js';
import { setHidden } from './top-layer/hidden-pages.js';

/** `error` views, which explain a navigation that failed, or a page whose first render threw. */
export const withErrorViews = (): Feature => ({
  name: 'withErrorViews',
  fields: { error: TEXT },
  options: { error: TEXT },
  setUp,
});

function setUp(core: RouterCore): Points {
  const { tree } = core;
  return {
    setHidden,
    showError(navigation, error, retry) {
      const view = nearestView(core, 'error', navigation.plan?.candidate.node);
      const goBack = () => {
        showOldPage(core, noticeOf({ error }, retry));
        core.notify((observer) => observer.onDismiss?.(navigation));
      };
      // A page from before an app scope was pushed is nothing to go back to.
      const dismiss = tree.chain.length && !tree.isStale ? goBack : undefined;
      return !!view && showOverlay<ErrorViewInput>(navigation, view, { error, retry, dismiss });
    },

    // The old page has gone by now, so the view takes the broken one's place, until the next navigation.
    broken(entry, outlet, error) {
      const retry = () => void (entry.status === 'active' && launchAt(core, 'refresh', tree.historyEntry));
      const view = nearestView(core, 'error', entry.node);
      const mounted = view && mountIn(core, entry, view, { error, retry, dismiss: undefined }, entry.pattern);
      entry.isSpent = true;
      // If this one fails too, nothing takes its place.
      entry.views.set(outlet, { ...(mounted || noticeOf({ error }, retry)), hasRendered: true });
      tree.syncOutlets();
    },
  };
}
