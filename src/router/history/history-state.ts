import type { HistoryEntry } from './history.js';

/** The version of what the router stores in `history.state`. Later versions must go on reading this one. */
const VERSION = 1;

type Mark = Omit<HistoryEntry, 'url'>;

/** `{ scopeway: { version, key, index, pushed, state } }`, beside the keys of `state` if it is a plain object. */
export function toHistoryState({ key, index, pushed, state }: Mark): object {
  const isPlain = typeof state === 'object' && state && Object.getPrototypeOf(state) === Object.prototype;
  return { ...(isPlain && state), scopeway: { version: VERSION, key, index, pushed, state } };
}

/** Gives `undefined` for a state that someone else wrote. */
export function fromHistoryState(stored: unknown): Mark | undefined {
  const { version, key, index, pushed, state } =
    (stored as { scopeway?: Record<string, unknown> })?.scopeway ?? {};
  if (version !== VERSION || typeof key !== 'string' || !Number.isInteger(index)) return undefined;
  return { key, index: index as number, pushed: pushed === true, state };
}
