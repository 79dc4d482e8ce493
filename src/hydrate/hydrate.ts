import { parse } from 'devalue';
import { deferred } from '../di/deferred.js';
import { advice } from '../di/development.js';
import { ScopewayError, fail, report, toReporter } from '../di/errors.js';
import { extensions } from '../elements/extensions.js';
import type { RouteShell } from '../elements/route-shell.js';
import { carriers } from '../router/features/transfer.js';
import type { Feature } from '../router/navigation/feature.js';
import type { RouterOptions } from '../router/navigation/options.js';
import { Router } from '../router/router.js';
import type { RouterPaths } from '../router/table/paths.js';
import type { Route } from '../router/table/route.js';
import { drawn, wake } from './definitions.js';
import { FirstNavigation, nextTask } from './first-navigation.js';
import { DATA_MARK, type QueryClientLike, type Transferred, VERSION } from './format.js';
import { Handover } from './handover.js';
import { replayInput } from './input.js';
import { drawnShell } from './page.js';
import { DrawnViews, type OnMisfit, prepareElement } from './views.js';

/** Options of {@link hydrate}: those of `createRouter`, and one more. */
export interface HydrateOptions<
  Routes extends readonly Route[] = readonly Route[],
> extends RouterOptions<Routes> {
  /** Names this build of the app. A page from a handler with another `build` is drawn afresh. */
  build?: string;
}

let hasRun = false;

/**
 * Starts the app in the page that `createHandler` drew, keeping its elements and its data. What does not fit is drawn
 * afresh, with a `hydration-mismatch` to `onError`. Resolves when the first navigation has ended and the page is live.
 */
export async function hydrate<const Routes extends readonly Route[]>(
  options: HydrateOptions<Routes>,
): Promise<Router<RouterPaths<Routes>>> {
  if (!globalThis.document)
    fail('invalid-argument', 'hydrate() needs a document. A server calls createHandler.');
  if (document.readyState === 'loading')
    await new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));
  if (hasRun)
    fail(
      'invalid-argument',
      `A page is hydrated once. ${advice('Keep the router that the first call gave.')}`,
    );
  hasRun = true;

  const { build, features = [], ...rest } = options ?? {};
  const onMisfit: OnMisfit = (reason, cause) =>
    toReporter(rest.onError ?? report)(
      new ScopewayError('hydration-mismatch', `The page is drawn afresh where it does not fit: ${reason}`, {
        cause,
      }),
    );
  const data = readData(build, onMisfit);
  const shell = (drawn.shell ?? makeShell()) as RouteShell;
  const views = new DrawnViews(
    [...drawn.views.splice(0), ...(drawn.shell?.firstElementChild?.children ?? [])],
    onMisfit,
  );
  const handover = new Handover(data);
  const first = new FirstNavigation(data, views, handover, onMisfit);
  const hydration = deferred();
  const own: Feature = {
    name: 'hydrate',
    setUp(core) {
      // A navigator has the features of the router around it, but nothing of its own was drawn.
      if (core.outer) return undefined;
      core.hydration = hydration.promise;
      // Now, since an eager singleton may make its client before the router is there.
      carriers.cache = (client, scope) =>
        handover.fillCache(client as QueryClientLike, scope, core.rootScope);
      return first.points(shell);
    },
  };
  carriers.value = (key, load) => handover.value(key, load);
  drawn.prepare = (element) => prepareElement(element, onMisfit);
  extensions.wake = (outlet, view, shown) => views.wake(outlet, view, shown);
  const router = new Router<string>({ ...rest, features: (extensions.features ?? []).concat(features, own) });

  const { core } = router;
  const started = first.start(router);
  shell.router = router;
  for (const element of [shell, ...shell.children]) wake(element);
  await started;
  while (core.navigation.value) await core.navigation.value.finished;
  // The elements inside the views render in the microtasks after them.
  await nextTask();
  handover.end();
  core.hydration = carriers.value = carriers.cache = undefined;
  hydration.resolve();
  replayInput(shell, first.isAt(core.current));
  return router;
}

/** The server's data, unless the page cannot be adopted at all. */
function readData(build: string | undefined, onMisfit: OnMisfit): Transferred | undefined {
  const script = document.querySelector(`script[${DATA_MARK}]`);
  const refuse = (reason: string, cause?: unknown) => void onMisfit(reason, cause);
  if (!script) return drawnShell() ? refuse('its data is missing.') : undefined;
  const version = script.getAttribute(DATA_MARK);
  if (version !== VERSION) return refuse(`it is in format ${version}, and this release reads ${VERSION}.`);
  if (!drawn.shell)
    return refuse(`the app's script ran before it was parsed. ${advice('Load that with type="module".')}`);
  if (drawn.early.size) {
    const hint = advice("Make 'scopeway/hydrate' the first import of the app.");
    return refuse(`<${[...drawn.early].join('>, <')}> was defined too early. ${hint}`);
  }
  try {
    const data = parse(script.textContent) as Transferred;
    if (!data.slice(3).every((each) => each instanceof Map) || data.length < 6)
      return refuse('its data is incomplete.');
    return data[0] === build ? data : refuse(`it is from build ${data[0]}, and this is ${build}.`);
  } catch (cause) {
    return refuse('its data cannot be read.', cause);
  }
}

/** The shell of a page that no server has drawn, or none that can be kept until the app is ready. */
function makeShell(): Element {
  const existing = document.querySelector('route-shell');
  if (existing && existing !== drawnShell()) return existing;
  const walker = document.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
  while (walker.nextNode() && walker.currentNode.nodeValue !== 'app-html');
  const place = existing ?? (walker.currentNode.nodeValue === 'app-html' && (walker.currentNode as Comment));
  if (!place)
    fail('invalid-argument', 'hydrate() needs a <route-shell>, or <!--app-html-->, in the document.');
  const shell = document.createElement('route-shell');
  shell.append(document.createElement('route-outlet'));
  place.replaceWith(shell);
  return shell;
}
