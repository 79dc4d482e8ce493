import { type RouteConfig, Routes, RoutesConnectedEvent } from '@lit-labs/router/routes.js';
import { attempt } from '../../di/errors.js';

const patterns = /* @__PURE__ */ new WeakMap<RouteConfig, URLPattern>();

function patternOf(route: RouteConfig): URLPattern {
  const { pattern, path } = route as { pattern?: URLPattern; path?: string };
  const made = pattern ?? patterns.get(route) ?? new URLPattern({ pathname: path });
  patterns.set(route, made);
  return made;
}

/**
 * The app's URLs have no trailing slash, and a tail may or may not start with one, while a `Routes` matches to the
 * letter. This gives the spelling that one of its routes asks for; a catch-all counts only if no other does.
 */
function spellFor({ routes }: Routes, tail: string): string {
  const bare = tail.replace(/^\//, '');
  const spellings = [tail, bare, `/${bare}`, ...(bare ? [`${bare}/`, `/${bare}/`] : [])];
  const matched = spellings.map((pathname) => routes.map(patternOf).find((each) => each.test({ pathname })));
  const specific = matched.findIndex((pattern) => pattern && !/^\/?\*$/.test(pattern.pathname));
  return spellings[specific < 0 ? matched.findIndex(Boolean) : specific] ?? tail;
}

/** What the links of a `Routes` start with. `href` is the page's whole path, as a link would spell it. */
export function prefixOf(tail: string, href: string): string {
  const own = tail.replace(/^\//, '');
  return own ? href.slice(0, -own.length) : href.replace(/\/?$/, '/');
}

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
    const link = Reflect.get(child, 'link');
    // A tail that it was given with a leading slash follows a prefix that ends in one.
    child.link = (pathname) =>
      link
        .call(child, pathname)
        .replace(`${this.#prefix}/`, (both, at) => (at || pathname?.startsWith('/') ? both : this.#prefix));
    event.onDisconnect = () => {
      child.link = link;
      this.#children.delete(child);
      relayed.onDisconnect?.();
    };
    this.#send(child);
  }

  show(tail: string, href: string): void {
    const prefix = prefixOf(tail, href);
    if (tail === this.#tail && prefix === this.#prefix) return;
    this.#tail = tail;
    this.#prefix = prefix;
    for (const child of this.#children) this.#send(child);
  }

  /** Not through `goto`, which drops its children's promises, and so their errors. */
  #send(child: Routes): void {
    attempt(() => child.goto(spellFor(child, this.#tail ?? '')), this.#onError);
  }

  override link(pathname = ''): string {
    return pathname.startsWith('/') ? pathname : this.#prefix + pathname;
  }
}
