import type { RouterCore } from '../navigation/core.js';
import type { NavigationResult } from '../navigation/navigation.js';
import { begin } from '../navigation/requests.js';
import type { Transaction } from '../navigation/transaction.js';

type Navigate = () => Promise<NavigationResult>;

/** The answer to a request that has no page to act on, or not yet. */
export const superseded: Navigate = () => Promise.resolve({ status: 'superseded' });

/** Makes a queue that starts navigations in order, each as soon as it cancels none but one that it `mayOvertake`. */
export function inTurn(
  core: RouterCore,
  mayOvertake: (navigation: Transaction) => unknown,
): (navigate: Navigate) => Promise<NavigationResult> {
  const waiting: (() => void)[] = [];
  function advance(): void {
    while (waiting.length) {
      const { underWay } = core;
      if (underWay && !mayOvertake(underWay)) return core.track(underWay.finished.then(advance));
      waiting.shift()?.();
    }
  }
  return (navigate) => {
    const result = new Promise<NavigationResult>((resolve) =>
      waiting.push(() => resolve(begin(core, navigate))),
    );
    advance();
    // A hook that awaited its turn would wait for its own navigation.
    return waiting.length && core.underWay?.isInHook ? superseded() : result;
  };
}
