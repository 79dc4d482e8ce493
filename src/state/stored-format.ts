import { advice } from '../di/development.js';
import { type ErrorCode, ScopewayError } from '../di/errors.js';
import { isObject } from '../di/records.js';
import { labelOf } from '../di/token.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'stored-state-unreadable': true;
    'stored-state-newer': true;
    'migration-failed': true;
    'state-not-storable': true;
  }
}

/** The version of the envelope. Later releases must go on reading this one. */
const FORMAT = 1;

/** What is stored, as JSON. */
interface Envelope {
  scopewayState: number;
  /** The app's version of the state's shape. */
  version: number;
  state?: unknown;
  /** In place of a `state` that is `undefined`. */
  isUndefined?: true;
}

/** Where a state is stored, and in which shape. */
export interface StoredShape<State> {
  /** The key in the storage. */
  key: string;
  /** A whole number, 0 or more. Raise it whenever the state's shape changes. */
  version: number;
  /**
   * Turns the state that an earlier version stored into today's. It must be synchronous. The old text stays in the
   * storage until the first change.
   */
  migrate?: (stored: unknown, storedVersion: number) => State;
}

export const isVersion = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

/** Whether JSON gives a value back as it was, apart from what it contains. */
function survives(value: unknown, holder: unknown): boolean {
  if (value === undefined) return !Array.isArray(holder);
  if (typeof value === 'number') return Number.isFinite(value);
  if (!isObject(value)) return typeof value !== 'symbol' && typeof value !== 'bigint';
  // Not a comparison with `Object.prototype`, of which each frame has its own.
  const prototype: unknown = Object.getPrototypeOf(value);
  return !('toJSON' in value) && (Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype));
}

function refuseLoss(this: Record<string, unknown>, name: string, converted: unknown): unknown {
  // The value itself: a `toJSON` has been applied to `converted`.
  const value = this[name];
  if (!survives(value, this)) throw new TypeError(`"${name}" holds ${labelOf(value)}.`);
  return converted;
}

/** The text to store. Throws `state-not-storable` for a state that would not come back as it is. */
export function encode(state: unknown, { key, version }: StoredShape<unknown>): string {
  const envelope: Envelope = {
    scopewayState: FORMAT,
    version,
    state,
    isUndefined: state === undefined || undefined,
  };
  try {
    return JSON.stringify(envelope, refuseLoss);
  } catch (cause) {
    throw new ScopewayError(
      'state-not-storable',
      `The state for "${key}" cannot be stored: ${(cause as Error).message}` +
        advice('\n  Use only plain objects, arrays, strings, finite numbers, booleans and null.'),
      { cause },
    );
  }
}

/** The state in a stored text, migrated if it is older. Throws a coded error if it cannot be had. */
export function decode<State>(text: string, shape: StoredShape<State>): State {
  const { key, version, migrate } = shape;
  const refusal = (code: ErrorCode, problem: string, fix: string, cause?: unknown) =>
    new ScopewayError(
      code,
      `What is stored under "${key}" ${problem}. It is kept, and changes are not saved.${fix}`,
      { cause },
    );
  const unreadable = (problem: string, cause?: unknown) =>
    refusal(
      'stored-state-unreadable',
      problem,
      advice('\n  Use another key, or remove this one from the storage.'),
      cause,
    );

  let stored: Partial<Envelope>;
  try {
    stored = Object(JSON.parse(text)) as Partial<Envelope>;
  } catch (cause) {
    throw unreadable('is not whole JSON', cause);
  }
  const newer = () =>
    refusal(
      'stored-state-newer',
      'was written by a newer version',
      advice('\n  Reload to get that version.'),
    );
  if (isVersion(stored.scopewayState) && stored.scopewayState > FORMAT) throw newer();
  if (
    stored.scopewayState !== FORMAT ||
    !isVersion(stored.version) ||
    !('state' in stored || stored.isUndefined)
  ) {
    throw unreadable('was not written by a PersistedCubit');
  }
  if (stored.version > version) throw newer();
  if (stored.version === version) return stored.state as State;
  try {
    if (!migrate) throw new TypeError('There is no migrate option.');
    const state = migrate(stored.state, stored.version);
    if (state === undefined && !stored.isUndefined) throw new TypeError('migrate returned nothing.');
    encode(state, shape);
    return state;
  } catch (cause) {
    const fix = advice('\n  Give it a migrate that returns the new state; see the cause.');
    throw refusal(
      'migration-failed',
      `could not be migrated from version ${stored.version} to ${version}`,
      fix,
      cause,
    );
  }
}
