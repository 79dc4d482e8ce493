import type { Entry } from '../../tree/entry.js';
import type { Navigation } from '../../navigation/navigation.js';
import { decode } from '../../table/pattern.js';
import { shownElements } from '../../tree/shown-elements.js';

/** What a navigation has put on the screen, compared with what was there. */
export interface Arrival {
  readonly navigation: Navigation;
  /** The innermost active route. */
  readonly page: Entry;
  /** The innermost view in a main outlet. */
  readonly node?: HTMLElement;
  readonly isFirst?: boolean;
  /** A `pending` or `error` view has been in its place. */
  readonly isUncovered?: boolean;
  /** `node` is an `error` view, in front of `page`. */
  readonly isError?: boolean;
  /** More than the query or the hash has changed. */
  readonly isNewPage?: boolean;
  /** The user is to be taken to the hash's target or else the top, not to where the page was left. */
  readonly jumps?: boolean;
}

/** Looks after something that has to follow the page: scroll or focus. */
export interface PageKeeper {
  /** The page is on the screen, and may be about to go. `hasJumped`: the browser has just scrolled to a hash. */
  leave(page: Entry, hasJumped?: boolean): void;
  arrive(arrival: Arrival): void;
}

/** What a hash points at. Ids are unique only within one shadow root, so the page is searched first. */
export function hashTarget({ navigation, node }: Arrival, roots: Element[]): HTMLElement | undefined {
  const name = decode(navigation.to.hash.slice(1));
  if (!name) return undefined;
  return [node, ...roots]
    .flatMap((root) => shownElements(root))
    .find((each) => each.id === name || (each.localName === 'a' && each.getAttribute('name') === name));
}
