import type { Points } from '../router/navigation/feature.js';
import type { NavigationResult } from '../router/navigation/navigation.js';
import type { Transaction } from '../router/navigation/transaction.js';
import type { Router } from '../router/router.js';
import type { RouteLocation } from '../router/table/route.js';
import { type Transferred, withoutHash } from './format.js';
import type { Handover } from './handover.js';
import { elementsIn } from './page.js';
import type { DrawnViews, OnMisfit } from './views.js';

export const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** Takes part in a router's navigations until one has replaced or adopted the server's page, which is on show till then. */
export class FirstNavigation {
  /** The URL that the page was drawn for, for as long as it can be adopted. */
  #adoptable: string | undefined;
  #startUrl: string | undefined;
  #untitled: string | undefined;
  #drawnTitle = document.title;
  #views: DrawnViews;
  #handover: Handover;
  #onMisfit: OnMisfit;

  constructor(data: Transferred | undefined, views: DrawnViews, handover: Handover, onMisfit: OnMisfit) {
    this.#adoptable = data?.[1];
    this.#untitled = data?.[2];
    this.#views = views;
    this.#handover = handover;
    this.#onMisfit = onMisfit;
  }

  start(router: Router<string>): Promise<NavigationResult> {
    if (this.#untitled === undefined) return router.start();
    // A router takes the title that it starts under for the document's own.
    document.title = this.#untitled;
    const started = router.start();
    document.title = this.#drawnTitle;
    return started;
  }

  /** Whether the app is where the page was opened. */
  isAt(location: RouteLocation): boolean {
    return withoutHash(location) === this.#startUrl;
  }

  points(shell: Element): Points {
    const views = this.#views;
    const isFirst = ({ from }: Transaction) => !from;
    return {
      onStart: (navigation: Transaction) => this.#check(navigation),
      chosen: (navigation) => {
        this.#check(navigation);
        // The server's page is better to wait with than a `pending` view.
        if (isFirst(navigation) && views.isShown) clearTimeout(navigation.pendingTimer);
      },
      carry: (run) => (isFirst(run.navigation) ? this.#handover.resolver(run) : undefined),
      adopt: (entry, outlet, view) => views.adopt(entry, outlet, view, !!this.#adoptable),
      // A cubit that has been handed its value gets the time to emit it, as it did on the server.
      prepared: (navigation) =>
        isFirst(navigation) ? nextTask().then(() => leaveScrolled(navigation, shell)) : undefined,
      committed: (navigation, { entries, title }) => {
        if (!isFirst(navigation)) return;
        if (views.keepOnly(entries) && this.#adoptable) this.#onMisfit('the server showed other routes.');
        if (title === undefined && document.title === this.#drawnTitle && this.#untitled !== undefined)
          document.title = this.#untitled;
        this.#adoptable = undefined;
      },
      onCover: (navigation: Transaction) => void (isFirst(navigation) && this.#giveUp()),
      onEnd: (navigation: Transaction, { status }) => {
        if (isFirst(navigation) && (status === 'blocked' || status === 'failed')) this.#giveUp();
      },
    };
  }

  /** Neither a link that is followed before the page is live, nor a redirect from a route that the server left out, is a misfit. */
  #check({ to, id }: Transaction): void {
    const url = withoutHash(to);
    this.#startUrl ??= url;
    if (!this.#adoptable || url === this.#adoptable) return;
    const wasLeftOpen = this.#startUrl === this.#adoptable && this.#views.hasStandIn;
    if (id === 1 && !wasLeftOpen)
      this.#onMisfit(`it was drawn for ${this.#adoptable}, and the app is at ${url}.`);
    this.#adoptable = undefined;
    this.#handover.end();
  }

  #giveUp(): void {
    this.#adoptable = undefined;
    this.#handover.end();
    this.#views.keepOnly([]);
  }
}

/** Where the user or the browser has scrolled the server's page to is newer than any hash or stored position. */
function leaveScrolled({ request }: Transaction, shell: Element): void {
  const scrollers = [...elementsIn(shell)].filter((each) => each.hasAttribute('data-scroll-key'));
  const isScrolled = [document.scrollingElement, ...scrollers].some(
    (each) => each?.scrollTop || each?.scrollLeft,
  );
  if (isScrolled && request.trigger === 'start') Object.assign(request, { options: { scroll: false } });
}
