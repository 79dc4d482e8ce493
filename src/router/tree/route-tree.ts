import type { HistoryEntry } from '../history/history.js';
import type { Entry } from './entry.js';
import type { Mounted } from './view.js';

/** A view that stands below `host` in place of its children: for a slow or a failed navigation. */
export interface Overlay {
  readonly host: Entry;
  readonly view: Mounted;
}

/** A view that belongs in an outlet, with the entry whose scope it has. */
export interface Content {
  readonly view: Mounted;
  readonly entry: Entry;
  readonly isVisible: boolean;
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
  /** The history entry that the active chain belongs to. */
  historyEntry: HistoryEntry | undefined;
  overlay: Overlay | undefined;
  readonly outlets = new Set<Outlet>();

  constructor(readonly root: Entry) {}

  /** An app scope has been pushed since the entries were opened, so none of them may stay. */
  get isStale(): boolean {
    return !!this.chain[0] && this.chain[0].scope.parent !== this.root.scope;
  }

  /** What the main outlet below `host` holds: its children, looking through modules that have no view. */
  contentBelow(host: Entry, isCovered = false): Content[] {
    const overlay = this.overlay?.host === host ? this.overlay : undefined;
    const isHidden = isCovered || !!overlay;
    const content: Content[] = [];
    for (const entry of host.children) {
      const view = entry.views.get('');
      if (view) content.push({ view, entry, isVisible: entry.status === 'active' && !isHidden });
      else content.push(...this.contentBelow(entry, isHidden));
    }
    if (overlay) content.push({ view: overlay.view, entry: host, isVisible: true });
    return content;
  }

  /** Takes entries, and all below them, out of the tree. Returns them innermost first, for closing. */
  detach(entries: readonly Entry[], detached: Entry[] = []): Entry[] {
    for (const entry of entries) {
      if (entry.status === 'closing') continue;
      this.detach(entry.descendants(), detached);
      entry.status = 'closing';
      entry.parent?.children.delete(entry);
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
