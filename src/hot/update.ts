import { UNMADE } from '../router/table/component.js';
import { audit } from './audit.js';
import { guardRetired } from './code/succession.js';
import { replaceElement, lineOf } from './elements/replace.js';
import { noteScroll } from './elements/scroll.js';
import type { HotUpdate } from './report.js';
import { carryStates } from './routes/instances.js';
import { updateOptions } from './routes/root.js';
import { routers } from './routes/routers.js';
import { locateOutdated, matchAgain, updateRoutes } from './routes/update-routes.js';
import { Unsound } from './unsound.js';

/** Lets every element that is due render, and those that it makes. A timer would be slowed in a background tab. */
const rendered = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });

/**
 * Brings the page into line with the code as it is now. `errors` collects what is thrown at nobody meanwhile, and
 * `isOvertaken` says whether the code has changed again.
 */
export async function updatePage(
  update: HotUpdate,
  errors: unknown[],
  isOvertaken: () => boolean,
): Promise<void> {
  const stopCarrying = carryStates(update, (scope) =>
    [...routers].some(({ core }) => core.rootScope === scope),
  );
  const restoreScroll = noteScroll();
  const before = [...routers];
  const open = () => before.filter((router) => routers.has(router));
  try {
    for (const router of open()) await updateOptions(router, update);
    if (replaceOutsideRoutes(update)) await rendered();
    for (const router of before) if (routers.has(router)) await updateRoutes(router, update);
    await rendered();
    if (open().some(({ core }) => core.options.routes[0]?.name === UNMADE))
      throw new Unsound('a shell or navigator could not make its router, and does not try again.');
    restoreScroll();
    await checkRenders();
    if (errors.length && update.redrawn.length + update.entered.length) throw errors[0];
    for (const router of open()) await matchAgain(router);
    for (const { core } of routers) await core.settled();
  } finally {
    stopCarrying();
  }
  if (isOvertaken()) return;
  audit();
  guardRetired();
}

/** Returns whether there were any. */
function replaceOutsideRoutes(update: HotUpdate): boolean {
  const overlays: unknown[] = [...routers].map(({ core }) => core.tree.overlay?.view.node);
  const loose = [...locateOutdated()].flatMap(([element, entry]) =>
    entry ? [] : { element, line: lineOf(element) },
  );
  for (const { element, line } of loose.sort((a, b) => a.line.length - b.line.length)) {
    // An error view goes when its navigation is tried again.
    if (!element.isConnected || line.some((node) => overlays.includes(node))) continue;
    replaceElement(element);
    update.redrawn.push(`<${element.localName}>`);
  }
  return loose.length > 0;
}

/** Throws what the first render of a page has thrown. */
async function checkRenders(): Promise<void> {
  for (const { core } of routers) {
    for (const { views } of core.tree.root.below()) {
      for (const { node } of views.values()) {
        const element = node as { hasUpdated?: boolean; updateComplete?: unknown } & typeof node;
        if (element?.isConnected && element.hasUpdated === false)
          await Promise.race([element.updateComplete, rendered()]);
      }
    }
  }
}
