import { attempt } from '../../di/errors.js';
import { lastKept } from '../navigation/plan.js';
import type { ErrorViewInput, View } from '../table/route.js';
import type { RouteNode } from '../table/route-node.js';
import type { Transaction } from '../navigation/transaction.js';
import { mount } from '../tree/view.js';

/** The view of the nearest route at or above `node` that has one, else the router's. */
function nearest<Kind extends 'pending' | 'error'>(
  navigation: Transaction,
  kind: Kind,
  node: RouteNode | undefined,
) {
  return (node?.chain.findLast(({ route }) => route[kind]) ?? navigation.core.table.app).route[kind];
}

/** Shows a view in the outlet that the navigation would have changed. The old page stays alive behind it. */
function show<Input>(navigation: Transaction, view: View<Input>, input: Input): boolean {
  const { tree, onError } = navigation.core;
  const host = lastKept(navigation);
  const before = tree.overlay;
  attempt(() => {
    const mounted = host.scope.run(() => mount(view, input, navigation.plan?.candidate.node.pattern ?? '/'));
    if (mounted.element) Object.assign(mounted.element, input);
    tree.showOverlay({ host, view: mounted });
  }, onError);
  return tree.overlay !== before;
}

/** Starts the delay after which a slow navigation shows its `pending` view, if it has one. */
export function expectPending(navigation: Transaction): void {
  const { pendingDelay = 200, pendingMinimum = 300 } = navigation.core.options;
  const find = () => nearest(navigation, 'pending', navigation.plan?.candidate.node);
  if (navigation.pendingTimer || navigation.phase === 'over' || !find()) return;
  navigation.pendingTimer = setTimeout(() => {
    const view = find();
    // A new query or hash keeps the page, however slow its guards are.
    const keepsPage =
      navigation.to.path === navigation.from?.path && navigation.plan?.entries.at(-1)?.status === 'active';
    if (view && !keepsPage && show(navigation, view, undefined)) {
      navigation.pendingShown = new Promise((resolve) => setTimeout(resolve, pendingMinimum));
    }
  }, pendingDelay);
}

/** A leave guard that takes its time is probably asking the user, who has to see the page to answer. */
export async function withoutPending(
  navigation: Transaction,
  answer: PromiseLike<unknown>,
): Promise<unknown> {
  clearTimeout(navigation.pendingTimer);
  navigation.pendingTimer = navigation.pendingShown = undefined;
  if (navigation.phase !== 'over') navigation.core.tree.showOverlay(undefined);
  try {
    return await answer;
  } finally {
    expectPending(navigation);
  }
}

/** After a navigation that did not complete: its `error` view, else the old page, else a word of explanation. */
export function showFailure(
  navigation: Transaction,
  failure: { error: unknown } | undefined,
  retry: () => void,
): void {
  const { core, plan, request } = navigation;
  const { tree } = core;
  const error = failure?.error;
  const reason = error instanceof Error ? error.message : typeof error === 'string' ? error : '';
  const message = failure ? reason : 'A guard refused it.';
  const dismiss = () => {
    core.dropRetry();
    tree.showOverlay(tree.chain.length ? undefined : { host: tree.root, message, retry });
  };
  const view = failure && nearest(navigation, 'error', plan?.candidate.node);
  const goBack = () => {
    dismiss();
    core.notify((observer) => observer.onDismiss?.(navigation));
  };
  // A page from before an app scope was pushed is nothing to go back to.
  const input = { error, retry, dismiss: tree.chain.length && !tree.isStale ? goBack : undefined };
  core.retryable = request;
  if (!view || !show<ErrorViewInput>(navigation, view, input)) dismiss();
}
