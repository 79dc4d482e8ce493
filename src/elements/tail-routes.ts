import { Routes, RoutesConnectedEvent } from '@lit-labs/router/routes.js';

/**
 * The parent of the `Routes` controllers inside one page: it hands them what the page's wildcard took.
 * Each page has its own, so that a parked page does not hear another's path.
 */
export class TailRoutes extends Routes {
  #host: EventTarget;
  #prefix = '';
  #tail: string | undefined;

  constructor() {
    const host = Object.assign(new EventTarget(), { addController() {}, requestUpdate() {} });
    super(host as never, []);
    this.#host = host;
    this.hostConnected();
  }

  /** Takes on the controller that announced itself with this event. */
  adopt(event: RoutesConnectedEvent): void {
    const relayed = new RoutesConnectedEvent(event.routes);
    this.#host.dispatchEvent(relayed);
    event.onDisconnect = relayed.onDisconnect;
  }

  /** `href` is the page's whole path, as a link would spell it. */
  show(tail: string, href: string): void {
    this.#prefix = tail ? href.slice(0, -tail.length) : href.replace(/\/?$/, '/');
    if (tail !== this.#tail) void this.goto((this.#tail = tail));
  }

  override link(pathname = ''): string {
    return pathname.startsWith('/') ? pathname : this.#prefix + pathname;
  }
}
