import type { Entry } from './entry.js';
import type { HistoryEntry } from '../history/history.js';
import type { Plan } from '../navigation/plan.js';
import type { Request } from '../navigation/transaction.js';
import type { Mounted } from './view.js';

/** A page that `router.push` has covered. */
export interface Layer {
  readonly chain: readonly Entry[];
  readonly historyEntry: HistoryEntry;
  /** Settles the promise that `push` returned. */
  readonly settle: ((result: unknown) => void) | undefined;
}

/** Settles a layer's `push`: with the result of `request`, if that is the pop that reveals it. */
export const settleLayer = (layer: Layer, request: Request | undefined): void =>
  layer.settle?.(layer === request?.reveals ? request.result : undefined);

/** A `pending` or `error` view, shown below `host` in place of its children. */
export interface Overlay {
  readonly host: Entry;
  /** Without a view, the outlet shows `message` and offers `retry`. */
  readonly view?: Mounted;
  readonly message?: string;
  readonly retry?: () => void;
}

/** What the tree needs of a `<route-outlet>`. */
export interface Outlet extends HTMLElement {
  readonly name: string;
  /** The entry whose children it shows. */
  readonly host: Entry | undefined;
  sync(): void;
}

/** The entries that are alive, and which of them are on show. Outlets draw from it. */
export class RouteTree {
  /** The active entries, outermost first. */
  chain: readonly Entry[] = [];
  /** Bottom first. */
  layers: readonly Layer[] = [];
  /** The history entry that the active chain belongs to. */
  historyEntry: HistoryEntry | undefined;
  overlay: Overlay | undefined;
  readonly outlets = new Set<Outlet>();

  constructor(readonly root: Entry) {}

  /** An app scope has been pushed since the entries were opened, so none of them may stay. */
  get isStale(): boolean {
    return !!this.chain[0] && this.chain[0].scope.parent !== this.root.scope;
  }

  /** The entries that close if the plan is carried out, innermost first. */
  leaving({ entries: chain, layers, firstChanged }: Plan): Entry[] {
    const bottom = layers[0]?.chain ?? chain;
    const closing: Entry[] = [];
    const visit = (parent: Entry, parentStays: boolean) => {
      for (const entry of parent.children) {
        const isParked = entry.route.keepAlive || (parent.lastChild === entry && !bottom.includes(parent));
        const stays =
          chain.includes(entry) ||
          layers.some((layer) => layer.chain.includes(entry)) ||
          (parentStays && isParked && entry.lastUrl !== undefined);
        if (!stays) closing.push(entry);
        // What was parked under a route's old parameters has no place under its new ones.
        visit(entry, !!stays && chain.indexOf(entry) < firstChanged);
      }
    };
    visit(this.root, !this.isStale);
    return closing.reverse();
  }

  /** The `keepAlive` entries that are parked, least recently shown first. */
  parked(): Entry[] {
    return this.root
      .descendants()
      .filter((entry) => entry.status === 'parked' && entry.route.keepAlive)
      .sort((a, b) => a.lastShown - b.lastShown);
  }

  /** Takes entries, and all below them, out of the tree. Returns them innermost first, for closing. */
  detach(entries: readonly Entry[], detached: Entry[] = []): Entry[] {
    for (const entry of entries) {
      if (entry.status === 'closing') continue;
      this.detach(entry.descendants(), detached);
      entry.status = 'closing';
      entry.parent?.children.delete(entry);
      if (entry.parent?.lastChild === entry) entry.parent.lastChild = undefined;
      if (this.overlay?.host === entry) this.overlay = undefined;
      detached.push(entry);
    }
    return detached;
  }

  showOverlay(overlay: Overlay | undefined): void {
    if (overlay === this.overlay) return;
    this.overlay = overlay;
    this.syncOutlets();
  }

  syncOutlets(): void {
    for (const outlet of this.outlets) outlet.sync();
  }
}
