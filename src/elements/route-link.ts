import { noChange } from 'lit';
import {
  AsyncDirective,
  type DirectiveResult,
  type ElementPart,
  type PartInfo,
  PartType,
  directive,
} from 'lit/async-directive.js';
import { fail, report } from '../di/errors.js';
import { linkOptions } from '../router/navigation/links.js';
import type { HrefOptions, NavigateOptions } from '../router/navigation/options.js';
import type { Link, LinkOptions, RegisteredPaths } from '../router/table/paths.js';
import { decode, segmentsOf } from '../router/table/pattern.js';
import type { RouteLocation } from '../router/table/route.js';
import type { Router } from '../router/router.js';
import {
  type AppUrl,
  createAddresses,
  pathAndAfter,
  resolveUrl,
  withoutDirective,
} from '../router/history/url.js';
import { resolveLink } from '../router/navigation/requests.js';
import { followPlace } from './place.js';

/** Options of {@link routeLink}. */
export interface RouteLinkOptions extends HrefOptions, Pick<NavigateOptions, 'scroll' | 'focus'> {
  /** The link is current only at its own path, not at those below it. A link to `/` always is exact. */
  exact?: boolean;
  /** Classes that the link has while it is current, for styles that cannot use `[aria-current]`. */
  activeClass?: string;
}

/** The location is at or below the link's path, and has whatever query values and hash the link names. */
export function isCurrent(
  link: AppUrl,
  { path, query, hash }: RouteLocation,
  options: RouteLinkOptions,
): boolean {
  const own = segmentsOf(link.pathname).map(decode);
  const current = segmentsOf(path).map(decode);
  const named = new URLSearchParams(link.search);
  return (
    (own.length === current.length || (!options.exact && own.length > 0)) &&
    own.every((segment, index) => segment === current[index]) &&
    [...named].every(([key, value]) => query.getAll(key).includes(value)) &&
    // A key that the link removes, as "All" among filters does.
    Object.keys(options.query ?? {}).every((key) => named.has(key) || !query.has(key)) &&
    [hash, ''].includes(withoutDirective(link.hash))
  );
}

export class RouteLink extends AsyncDirective {
  #element!: Element;
  #url!: string | URL;
  #options: RouteLinkOptions = {};
  #router: Router<string> | undefined;
  #stopPlace: (() => void) | undefined;
  #stopRouter: (() => void)[] = [];
  #observer: IntersectionObserver | undefined;
  #stopEvictions: (() => void) | undefined;
  /** The last error, so that it is not reported again at every navigation. */
  #refusal: string | undefined;
  #classes: string[] = [];

  constructor(part: PartInfo) {
    super(part);
    if (part.type !== PartType.ELEMENT)
      fail(
        'invalid-argument',
        "routeLink sets href itself. Put it on the element: <a ${routeLink('/shop')}>.",
      );
  }

  render(_url: string | URL, _options?: RouteLinkOptions): unknown {
    return noChange;
  }

  override update({ element }: ElementPart, [url, options = {}]: Parameters<this['render']>): unknown {
    this.#element = element;
    this.#url = url;
    this.#options = options;
    if (this.#router) this.#refresh();
    else this.reconnected();
    return noChange;
  }

  protected override reconnected(): void {
    // Lit fills a template in before it puts it in the document, where the router is to be found.
    queueMicrotask(() => {
      if (!this.isConnected || this.#router) return;
      this.#stopPlace?.();
      this.#stopPlace = followPlace(this.#element, (place) => this.#follow(place?.router));
      if (!this.#element.isConnected) this.#awaitDocument();
    });
  }

  protected override disconnected(): void {
    this.#stopPlace?.();
    this.#observer?.disconnect();
    this.#release();
  }

  /** The template was drawn into something outside the document. A link has no callback for being put in. */
  #awaitDocument(): void {
    const observer = (this.#observer ??= new IntersectionObserver(() => {
      if (!this.#element.isConnected) return;
      observer.disconnect();
      this.reconnected();
    }));
    observer.observe(this.#element);
  }

  #release(): void {
    linkOptions.delete(this.#element);
    for (const stop of this.#stopRouter.splice(0)) stop();
    this.#stopEvictions?.();
    this.#router = this.#stopEvictions = undefined;
  }

  #follow(router: Router<string> | undefined): void {
    this.#release();
    this.#router = router;
    if (router) {
      this.#stopRouter = [
        router.core.tree.root.activatedRoute.subscribe(this.#refresh),
        // A first navigation to `/` changes no location.
        router.navigation.subscribe((navigation) => navigation || this.#refresh()),
      ];
    }
    this.#refresh();
  }

  readonly #refresh = (): void => {
    const router = this.#router;
    const options = this.#options;
    const { resume, scroll, focus } = options;
    // The other options are in the href.
    linkOptions.set(this.#element, { scroll, focus });
    // Outside any shell, as in a component's own test, it is a plain link.
    const addresses = router?.core.addresses ?? createAddresses('browser', undefined);
    if (resume) this.#stopEvictions ??= router?.observe({ didPop: this.#refresh });
    try {
      const url = resolveUrl(this.#url, router?.current.url ?? '/', addresses, options);
      const target = resume && router ? resolveLink(router.core, this.#url, options) : url;
      this.#set('href', addresses.toHref(pathAndAfter(target)));
      const isShown = router?.core.tree.historyEntry && isCurrent(url, router.current, options);
      this.#mark(!!isShown);
      this.#refusal = undefined;
    } catch (error) {
      this.#set('href', null);
      this.#mark(false);
      if (this.#refusal !== String(error)) (router?.core.onError ?? report)(error);
      this.#refusal = String(error);
    }
  };

  #mark(isCurrent: boolean): void {
    const { classList } = this.#element;
    const classes: string[] = (isCurrent && this.#options.activeClass?.match(/\S+/g)) || [];
    this.#set('aria-current', isCurrent ? 'page' : null);
    for (const name of this.#classes) if (!classes.includes(name)) classList.remove(name);
    for (const name of classes) classList.toggle(name, true);
    this.#classes = classes;
  }

  #set(name: string, value: string | null): void {
    if (value === null) this.#element.removeAttribute(name);
    else if (value !== this.#element.getAttribute(name)) this.#element.setAttribute(name, value);
  }
}

/**
 * Keeps a link's `href` right for the router around it, and sets `aria-current="page"` while the app is there:
 * `<a ${routeLink('/shop')}>`. A URL that `navigate` would refuse leaves it without `href`, and goes to `onError`.
 */
export const routeLink = /* @__PURE__ */ directive(RouteLink) as <const Url extends string>(
  url: Link<RegisteredPaths, Url> | URL,
  ...options: LinkOptions<Url, RouteLinkOptions>
) => DirectiveResult;
