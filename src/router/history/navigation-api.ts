interface BrowserEntry {
  /** Names a place in the history: it outlasts a `replaceState`. */
  readonly key: string;
  readonly index: number;
}

/** What the Navigation API tells after each write or move in this document, whoever made it. */
export interface EntryChange extends Event {
  readonly navigationType: 'push' | 'replace' | 'reload' | 'traverse' | null;
  readonly from: BrowserEntry | null;
}

/** The part of the Navigation API that the router uses. */
export interface NavigationApi extends EventTarget {
  readonly currentEntry: BrowserEntry;
  entries(): BrowserEntry[];
  traverseTo(key: string): Record<'committed' | 'finished', Promise<unknown>>;
}

/**
 * The Navigation API, which knows the order of this document's entries, whoever made them. Older browsers lack
 * it, a document with an opaque origin gets one without entries, and a page may use the name for something else.
 */
export function navigationApi(): NavigationApi | undefined {
  const { navigation } = globalThis as { navigation?: NavigationApi & { [Symbol.toStringTag]?: string } };
  // Not `instanceof`: the page may have a `Navigation` of its own too.
  return navigation?.[Symbol.toStringTag] === 'Navigation' && navigation.currentEntry
    ? navigation
    : undefined;
}
