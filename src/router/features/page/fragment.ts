// The HTML standard's "indicated part" and "ancestor revealing algorithm", extended to shadow roots.
import type { RouterCore } from '../../navigation/core.js';
import { decode } from '../../table/pattern.js';
import { shownElements } from '../../tree/shown-elements.js';
import type { Arrival } from './arrival.js';
import { ancestorsOf, rootsOf } from './elements.js';

/** Run by run, so that a stray `%` does not keep the rest from being decoded. */
const decoded = (hash: string) => hash.replace(/(%[\da-f]{2})+/gi, decode);

const isUntilFound = (element: Element) => element.matches('[hidden=until-found i]');

/** Whether a hash that points at no element stands for the top of the page. */
export const meansTop = (hash = ''): boolean => /^(#top)?$/i.test(decoded(hash));

/** Finds what the hash points at, and opens whatever hides it. */
export function revealTarget(core: RouterCore, { node, hash }: Arrival): HTMLElement | undefined {
  if (!hash) return undefined;
  const roots = rootsOf(core);
  // Ids are unique only within one shadow root, so the page is searched first.
  const elements = [node, ...roots].flatMap((root) => shownElements(root));
  const find = (name: string) =>
    elements.find((each) => each.id === name) ??
    elements.find((each) => each instanceof HTMLAnchorElement && each.name === name);
  const target = find(hash.slice(1)) ?? find(decoded(hash).slice(1));

  for (const each of ancestorsOf(target, [document.documentElement])) {
    if (isUntilFound(each)) {
      each.dispatchEvent(new Event('beforematch', { bubbles: true }));
      // A listener has taken over.
      if (!each.isConnected || !isUntilFound(each)) break;
      each.removeAttribute('hidden');
    }
    const parent = each.parentElement;
    if (parent instanceof HTMLDetailsElement && each !== parent.querySelector(':scope>summary'))
      parent.open = true;
  }
  return target;
}
