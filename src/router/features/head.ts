import { advice } from '../../di/development.js';
import { attempt } from '../../di/errors.js';
import type { RouterCore } from '../navigation/core.js';
import type { Feature } from '../navigation/feature.js';
import type { NavigationObserver } from '../navigation/navigation.js';
import { failRoute } from '../table/component.js';
import { FUNCTION } from '../table/validation.js';
import type { Entry } from '../tree/entry.js';

/** The attribute of the tags that routes have put in the head, here or on a server. */
export const HEAD_MARK = 'data-route-head';

/** A tag's name and its attributes. */
export type Tag = readonly [name: string, attributes: [name: string, value: string][]];

/** The route field `head`, which keeps the document's `<meta>` and `<link>` tags in line with the active routes. */
export const withHead = (): Feature => ({
  name: 'withHead',
  fields: { head: FUNCTION },
  setUp: (core) => ({ attach: (signal) => (core.outer ? undefined : keepHead(core, signal)) }),
});

/** The tags of these routes. A route's own take the place of those above it that say the same kind of thing. */
export function headOf(chain: readonly Entry[]): Tag[] {
  const byKind = new Map<string, Tag[]>();
  for (const { route, scope, activatedRoute, pattern } of chain) {
    if (!route.head) continue;
    const refuse = () =>
      failRoute(
        pattern,
        `has a head that gives no { meta, link }. ${advice('Each is a list of attributes, without event handlers. It cannot be async.')}`,
      );
    const head = scope.run(() => route.head?.(activatedRoute.value)) ?? {};
    const own = new Map<string, Tag[]>();
    if (head.constructor !== Object) refuse();
    for (const [name, list = []] of Object.entries(head) as [string, Record<string, string>[]?][]) {
      if (!/^(meta|link)$/.test(name) || !Array.isArray(list)) refuse();
      for (const tag of list) {
        if (typeof tag !== 'object' || !tag) refuse();
        const attributes = Object.entries(tag).filter(([, value]) => value !== undefined);
        if (attributes.some(([key]) => !/^(?!on)[a-z][\w-]*$/i.test(key))) refuse();
        const kind = name + kindOf(tag);
        own.set(kind, [...(own.get(kind) ?? []), [name, [...attributes, [HEAD_MARK, '']]]]);
      }
    }
    own.forEach((tags, kind) => byKind.set(kind, tags));
  }
  return [...byKind.values()].flat();
}

/** A page may have any number of style sheets or preloads, but only one canonical address, or one icon of a size. */
const kindOf = ({ name, property, 'http-equiv': header, rel = '', ...rest }: Record<string, string>) =>
  name ??
  property ??
  header ??
  (/^(canonical|prev|next|manifest|icon)$/.test(rel)
    ? rel + rest.sizes
    : rel + (rest.hreflang ?? JSON.stringify(rest)));

function keepHead(core: RouterCore, signal: AbortSignal): NavigationObserver {
  const { tree } = core;
  let shown: Element[] = core.hydration ? [...document.querySelectorAll(`[${HEAD_MARK}]`)] : [];

  function show(tags: Tag[]): void {
    const old = new Set(shown);
    shown = tags.map(([name, attributes]) => {
      const made = document.createElement(name);
      for (const [key, value] of attributes) made.setAttribute(key, value);
      // One that stays is not touched, so that a style sheet is not applied anew.
      const same = [...old].find((each) => each.isEqualNode(made));
      return same && old.delete(same) ? same : document.head.appendChild(made);
    });
    for (const each of old) each.remove();
  }

  const update = () =>
    attempt(
      () => signal.aborted || show(headOf(tree.chain)),
      (error) => {
        // Those of the page before would be wrong here.
        show([]);
        core.onError(error);
      },
    );
  // Data also changes between navigations. The app's own location hears of it first, before the routes do.
  tree.root.activatedRoute.subscribe(() => !core.navigation.value && tree.chain[0] && queueMicrotask(update));
  signal.addEventListener('abort', () => show([]));
  return { onRender: update };
}
