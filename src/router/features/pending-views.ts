import type { RouterCore } from '../navigation/core.js';
import type { Feature, Points } from '../navigation/feature.js';
import type { Transaction } from '../navigation/transaction.js';
import { ANY, TEXT } from '../table/validation.js';
import { nearestView, showOverlay } from './overlays.js';
import { setHidden } from './top-layer/hidden-pages.js';

declare module '../navigation/transaction.js' {
  interface Transaction {
    pendingTimer?: ReturnType<typeof setTimeout>;
    /** Settles when the `pending` view has been on show long enough. */
    pendingShown?: Promise<void>;
  }
}

/** `pending` views, which stand in for the page while a navigation is slow, with `pendingDelay` and `pendingMinimum`. */
export const withPendingViews = (): Feature => ({
  name: 'withPendingViews',
  fields: { pending: TEXT },
  options: { pending: TEXT, pendingDelay: ANY, pendingMinimum: ANY },
  setUp,
});

function setUp(core: RouterCore): Points {
  const { pendingDelay = 200, pendingMinimum = 300 } = core.options;
  const viewFor = ({ plan }: Transaction) => nearestView(core, 'pending', plan?.candidate.node);

  function expect(navigation: Transaction): void {
    if (navigation.pendingTimer || navigation !== core.underWay || !viewFor(navigation)) return;
    navigation.pendingTimer = setTimeout(() => {
      const view = viewFor(navigation);
      // A reload, a new query or a new hash keeps the page, however slow it is.
      const keepsPage =
        navigation.to.path === navigation.from?.path && navigation.plan?.entries.at(-1)?.status === 'active';
      if (view && navigation === core.underWay && !keepsPage && showOverlay(navigation, view, undefined))
        navigation.pendingShown = new Promise((resolve) => setTimeout(resolve, pendingMinimum));
    }, pendingDelay);
  }

  return {
    setHidden,
    onStart: expect,
    chosen: expect,
    // The guard is probably asking the user, who has to see the page to answer.
    awaiting(navigation, answer) {
      const resume = () => expect(navigation);
      clearTimeout(navigation.pendingTimer);
      navigation.pendingTimer = navigation.pendingShown = undefined;
      if (navigation === core.underWay) core.tree.showOverlay(undefined);
      answer.then(resume, resume);
    },
    prepared({ pendingTimer, pendingShown }) {
      clearTimeout(pendingTimer);
      return pendingShown;
    },
    onEnd: ({ pendingTimer }: Transaction) => clearTimeout(pendingTimer),
  };
}
