import type { Router } from '../router/router.js';
import type { Place } from './place.js';

/** Closes a router that an element owns, unless the surrounding scope has done so. */
export function closeRouter(router: Router<string> | undefined): void {
  if (router && !router.core.isClosed) router.dispose().catch(router.core.onError);
}

/** The place that an element provides while it shows a router. */
export function rootPlace(router: Router<string>): Place {
  const entry = router.core.tree.root;
  return { router, entry, scope: entry.scope };
}
