import type { RouterCore } from '../navigation/core.js';
import type { NavigationResult } from '../navigation/navigation.js';
import { begin } from '../navigation/requests.js';
import type { Transaction } from '../navigation/transaction.js';

/** Calls `navigate` as soon as that cancels no navigation, other than one that it `mayOvertake`. */
export function inTurn(
  core: RouterCore,
  mayOvertake: (navigation: Transaction) => boolean,
  navigate: () => Promise<NavigationResult>,
): Promise<NavigationResult> {
  const { underWay } = core;
  if (!underWay || mayOvertake(underWay)) return navigate();
  const later = underWay.finished.then(() => begin(core, () => inTurn(core, mayOvertake, navigate)));
  core.track(later);
  // A hook that awaited its turn would wait for its own navigation.
  return underWay.isInHook ? Promise.resolve({ status: 'superseded' }) : later;
}
