import { html } from 'lit';
import type { Entry } from '../router/tree/entry.js';
import type { Overlay, RouteTree } from '../router/tree/route-tree.js';
import type { Mounted } from '../router/tree/view.js';

/** A view that belongs in an outlet, with the entry whose scope it has. */
export interface Content {
  readonly view: Mounted;
  readonly entry: Entry;
  readonly isVisible: boolean;
}

const notices = new WeakMap<Overlay, Mounted>();

/** What the main outlet below `host` holds: its children, looking through modules that have no view. */
export function mainContent(tree: RouteTree, host: Entry, isCovered = false): Content[] {
  const overlay = tree.overlay?.host === host ? tree.overlay : undefined;
  const isHidden = isCovered || !!overlay;
  const content: Content[] = [];
  for (const entry of host.children) {
    const view = entry.views.get('');
    if (view) content.push({ view, entry, isVisible: entry.status === 'active' && !isHidden });
    else content.push(...mainContent(tree, entry, isHidden));
  }
  if (overlay) content.push({ view: overlay.view ?? noticeFor(overlay), entry: host, isVisible: true });
  return content;
}

/** What a named outlet holds: the views of that name at or below `host`. The innermost active one is visible. */
export function namedContent(host: Entry, name: string): Content[] {
  const entries = [...host.descendants(), host].filter((entry) => entry.views.has(name));
  const visible = entries.find((entry) => entry.status === 'active');
  return entries.map((entry) => ({
    view: entry.views.get(name) as Mounted,
    entry,
    isVisible: entry === visible,
  }));
}

/** What an outlet says when there is neither a page nor an `error` view. */
function noticeFor(overlay: Overlay): Mounted {
  const template = html`<div role="alert">
    <p>This page could not be opened. ${overlay.message}</p>
    <button @click=${overlay.retry}>Try again</button>
  </div>`;
  if (!notices.has(overlay)) notices.set(overlay, { template });
  return notices.get(overlay) as Mounted;
}
