import type { HistoryEntry } from './history.js';

/** The version of what the router stores in `history.state`. Later versions must go on reading this one. */
const VERSION = 1;

type Mark = Omit<HistoryEntry, 'url'>;

/** `{ scopeway: { version, key, index, pushed, state } }`, with the keys of `beside` if it is a plain object. */
export function toHistoryState({ key, index, pushed, state }: Mark, beside = state): object {
  const isPlain = typeof beside === 'object' && beside && Object.getPrototypeOf(beside) === Object.prototype;
  return { ...(isPlain && beside), scopeway: { version: VERSION, key, index, pushed, state } };
}

/** What we wrote in the browser's current entry. Gives `undefined` for a state that someone else wrote. */
export function currentMark(): Mark | undefined {
  const { version, key, index, pushed, state } =
    (history.state as { scopeway?: Record<string, unknown> } | null)?.scopeway ?? {};
  if (version !== VERSION || typeof key !== 'string' || !Number.isInteger(index)) return undefined;
  return { key, index: index as number, pushed: pushed === true, state };
}
