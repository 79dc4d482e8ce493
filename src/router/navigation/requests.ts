import { advice } from '../../di/development.js';
import { ScopewayError, attempt } from '../../di/errors.js';
import { type AppUrl, resolveUrl, toLocation } from '../history/url.js';
import { failMissingFeature } from '../table/missing-feature.js';
import { isField } from '../table/validation.js';
import type { RouterCore } from './core.js';
import { attachDocument } from './document.js';
import type { NavigationResult } from './navigation.js';
import type { HrefOptions, NavigateOptions } from './options.js';
import { launch, launchAt } from './pipeline.js';
import type { Request } from './transaction.js';

/** Turns a call of `navigate` or one of its relatives, or a click, into a navigation. Never rejects. */
export function go(
  core: RouterCore,
  input: unknown,
  options: NavigateOptions | undefined,
  kind: Omit<Request, 'url'>,
): Promise<NavigationResult> {
  if (core.isClosed) kind.onDrop?.();
  try {
    return begin(core, () => {
      const older = core.underWay;
      const url = resolveLink(core, input, options);
      const request = { ...kind, url, options, state: options?.state };
      const follows = older?.isInHook;
      // After an await a hook cannot be told from other code. A `replace` that leaves the page on show while a
      // hook is running is taken for the hook's: at worst that keeps an entry, where the opposite would lose one.
      const isHooks = follows || (older?.openSteps && url.pathname !== core.current.path);
      // It replaces the page being entered, which has no history entry yet, and so takes over that one's request.
      return older && isHooks && options?.replace
        ? launch(core, { ...older.request, ...request }, { follows: true, inherits: true })
        : launch(core, { ...request, replace: options?.replace }, { follows });
    });
  } catch (error) {
    // Refused at once: it overtakes nothing.
    core.onError(error);
    kind.onDrop?.();
    return Promise.resolve({ status: 'failed', error });
  }
}

/** Where a URL leads from the page on show or, in a hook of a navigation, from the page being entered. */
export function resolveLink(core: RouterCore, input: unknown, options: HrefOptions = {}): AppUrl {
  const { underWay, linkSchema } = core;
  for (const [name, value] of Object.entries(options))
    if (value !== undefined && !linkSchema.rules[name] && isField(name, linkSchema)) failMissingFeature(name);
  const url = resolveUrl(
    input,
    (underWay?.isInHook ? underWay.to : core.current).url,
    core.addresses,
    options,
  );
  return core.ask(({ reroute }) => reroute?.(url, options)) ?? url;
}

/** Calls `navigate` once the router follows its history, unless it has been disposed. */
export function begin(
  core: RouterCore,
  navigate: () => Promise<NavigationResult>,
): Promise<NavigationResult> {
  if (core.isClosed) {
    const message = `The router is disposed. ${advice('Make a new one to navigate.')}`;
    return Promise.resolve({ status: 'failed', error: new ScopewayError('scope-disposed', message) });
  }
  if (!core.listening) listen(core);
  return navigate();
}

function listen(core: RouterCore): void {
  const { signal } = (core.listening = new AbortController());
  // The document first: it has to hear of a popstate before the navigation that follows from it.
  if (globalThis.document) attachDocument(core, signal);
  signal.addEventListener(
    'abort',
    core.history.listen(
      () => void launchAt(core, 'history'),
      () => core.navigation.value?.finished,
    ),
  );
  // Relative URLs start from here even before a page is shown. An invalid one fails the first navigation.
  const { url, state } = core.history.entry;
  attempt(
    () => core.tree.root.activatedRoute.update(toLocation(resolveUrl(url, '/', core.addresses), state)),
    () => {},
  );
}
