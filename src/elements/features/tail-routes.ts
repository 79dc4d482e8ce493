import { Routes, RoutesConnectedEvent } from '@lit-labs/router/routes.js';

/**
 * The parent of the `Routes` controllers inside one page: it hands them what the page's wildcard took.
 * Each page has its own, so that a parked page does not hear another's path.
 */
export class TailRoutes extends Routes {
  #host: EventTarget;
  #prefix = '';
  #tail: string | undefined;
  #children = new Set<Routes>();
  #onError: (error: unknown) => void;

  constructor(onError: (error: unknown) => void) {
    const host = Object.assign(new EventTarget(), { addController() {}, requestUpdate() {} });
    super(host as never, []);
    this.#host = host;
    this.#onError = onError;
    this.hostConnected();
  }

  /** Takes on the controller that announced itself with this event. */
  adopt(event: RoutesConnectedEvent): void {
    const child = event.routes;
    const relayed = new RoutesConnectedEvent(child);
    this.#host.dispatchEvent(relayed);
    this.#children.add(child);
    event.onDisconnect = () => {
      this.#children.delete(child);
      relayed.onDisconnect?.();
    };
    this.#send(child);
  }

  /** `href` is the page's whole path, as a link would spell it. */
  show(tail: string, href: string): void {
    this.#prefix = tail ? href.slice(0, -tail.length) : href.replace(/\/?$/, '/');
    if (tail === this.#tail) return;
    this.#tail = tail;
    for (const child of this.#children) this.#send(child);
  }

  /** Not through `goto`, which drops its children's promises, and so their errors. */
  #send(child: Routes): void {
    child.goto(this.#tail ?? '').catch(this.#onError);
  }

  override link(pathname = ''): string {
    return pathname.startsWith('/') ? pathname : this.#prefix + pathname;
  }
}
