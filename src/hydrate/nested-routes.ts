import type { ReactiveElement } from 'lit';

/**
 * A server draws the outlet of a `Routes` controller empty, so those of an element go nowhere until it has adopted
 * that. Call it before the element connects, and what it returns after.
 */
export function holdRoutes(host: ReactiveElement): () => void {
  const hold = ({ routes }: HTMLElementEventMap['lit-routes-connected']) => {
    const goto = routes.goto.bind(routes);
    routes.goto = async (pathname) => {
      // The router reports a render that fails.
      await host.updateComplete.catch(() => {});
      routes.goto = goto;
      return goto(pathname);
    };
  };
  host.addEventListener('lit-routes-connected', hold);
  return () => host.removeEventListener('lit-routes-connected', hold);
}
