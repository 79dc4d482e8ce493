import { ScopewayError } from '../di/errors.js';
import type { Entry } from '../router/tree/entry.js';
import type { Router } from '../router/router.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'missing-shell': true;
    'missing-outlet': true;
  }
}

/** A shell or outlet may come late, so its absence is only a warning, and only after this many milliseconds. */
export const PATIENCE = 3000;

/** Warns that an outlet has no router, unless the returned function is called in time. */
export function expectShell(): () => void {
  const message = 'A <route-outlet> has no router. Put it in a <route-shell> that has .router or .routes.';
  const timer = setTimeout(() => console.warn(new ScopewayError('missing-shell', message)), PATIENCE);
  return () => clearTimeout(timer);
}

const isUnseen = ({ views }: Entry) => views.has('') && !views.get('')?.node;

/** Warns of each active route that no outlet has ever shown. Returns the function that stops it. */
export function expectOutlets(router: Router<string>): () => void {
  const { tree } = router.core;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const warn = () => {
    const depth = tree.chain.findIndex(isUnseen);
    // An error view that has replaced a layout has no outlet, and needs none.
    if (depth < 0 || tree.chain.some(({ isSpent }) => isSpent)) return;
    const parent = tree.chain.slice(0, depth).findLast(({ views }) => views.has(''));
    const where = parent ? `the view of ${parent.pattern}` : 'the <route-shell>';
    const message = `Route ${tree.chain[depth]?.pattern} is not shown. Put a <route-outlet> in ${where}.`;
    console.warn(new ScopewayError('missing-outlet', message));
  };
  const onRender = () => {
    clearTimeout(timer);
    if (tree.chain.some(isUnseen)) timer = setTimeout(warn, PATIENCE);
  };
  const stop = router.observe({ onRender });
  onRender();
  return () => {
    stop();
    clearTimeout(timer);
  };
}
