import type { HistoryEntry } from './history.js';
import { toHistoryState } from './history-state.js';
import type { Position } from './position.js';

type Method = 'pushState' | 'replaceState';

/** Returns false on an error that is not the browser's way of saying "too fast". */
export function tryWrite(method: Method, state: object, url?: string | URL, writer = history): boolean {
  try {
    writer[method].call(history, state, '', url);
    return true;
  } catch (error) {
    return (error as Error | undefined)?.name === 'SecurityError';
  }
}

/**
 * Writes an entry while the document's address is `before`. Returns false if the write came too fast: Chromium
 * then drops it without a word; Firefox and Safari throw.
 */
export function writeEntry(
  method: Method,
  entry: HistoryEntry,
  href: string,
  position: Position,
  before: string,
): boolean {
  const { version } = position;
  // Against the document's own address: <base href> may be on another origin.
  const url = document.baseURI === before ? href : new URL(href, before);
  const isWritten = () =>
    position.version !== version ||
    document.URL !== before ||
    // A wrapper that wipes the state leaves no trace of a write to the same address.
    (!version && before.endsWith(href));
  const state = toHistoryState(entry);
  const isOver = (writer: History) => tryWrite(method, state, url, writer) || isWritten();
  // Waiting does not help with a wrapper that throws, or a state that is too large, and the address matters more.
  if (!isOver(history) && !isOver(History.prototype))
    tryWrite(method, toHistoryState({ ...entry, state: undefined }), url, History.prototype);
  return isWritten();
}
