import type { Mounted } from '../tree/view.js';
import type { RouterCore } from './core.js';
import type { Transaction } from './transaction.js';

/** What an outlet says where it would be empty. */
export function noticeOf(failure: { error: unknown } | undefined, retry: () => void): Mounted {
  const error = failure ? failure.error : 'A guard refused it.';
  const message = error instanceof Error ? error.message : typeof error === 'string' ? error : '';
  return { notice: { message, retry } };
}

/** Shows the old page or, if there is none, the notice. */
export function showOldPage(core: RouterCore, notice: Mounted): void {
  const { tree } = core;
  core.dropRetry();
  tree.showOverlay(tree.chain.length ? undefined : { host: tree.root, view: notice });
}

/** After a navigation that did not complete. Returns whether a feature has put a view of the error up. */
export function showFailure(
  navigation: Transaction,
  failure: { error: unknown } | undefined,
  retry: () => void,
): boolean {
  const { core } = navigation;
  core.retryable = navigation.request;
  if (failure && core.ask(({ showError }) => showError?.(navigation, failure.error, retry))) return true;
  showOldPage(core, noticeOf(failure, retry));
  return false;
}
