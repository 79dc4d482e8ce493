import { advice } from '../di/development.js';
import { ScopewayError, fail } from '../di/errors.js';
import { Cubit, type CubitOptions } from './cubit.js';
import { type StateStorage, StorageEntry } from './storage-entry.js';
import { type StoredShape, decode, encode, isVersion } from './stored-format.js';

declare module '../di/errors.js' {
  interface ErrorCodes {
    'storage-conflict': true;
  }
}

/** Options of {@link PersistedCubit}. */
export interface PersistedCubitOptions<State> extends CubitOptions<State>, StoredShape<State> {
  /** Defaults to the window's `localStorage`. In Node or a worker nothing is stored, and that is no error. */
  storage?: StateStorage;
}

/** What the storage was last found to hold. */
type Found<State> =
  | { is: 'nothing'; text: null }
  | { is: 'state'; text: string; state: State }
  | { is: 'unusable'; text: string | undefined; error: unknown };

/** Reads the entry. If it has not changed since `last`, the answer is `last` itself. */
function look<State>(entry: StorageEntry, shape: StoredShape<State>, last?: Found<State>): Found<State> {
  let text: string | null | undefined;
  try {
    text = entry.read();
    if (last?.text === text) return last;
    return text === null ? { is: 'nothing', text } : { is: 'state', text, state: decode(text, shape) };
  } catch (error) {
    return last && last.text === text ? last : { is: 'unusable', text: text ?? undefined, error };
  }
}

function checkOptions({ key, version, migrate }: Partial<StoredShape<unknown>> = {}): void {
  if (!key || typeof key !== 'string' || !isVersion(version) || (migrate && typeof migrate !== 'function')) {
    fail(
      'invalid-argument',
      'A PersistedCubit takes a key, a version that is a whole number and, if any, a migrate that is a function.',
      advice("Write super(initial, { key: 'cart', version: 1 })."),
    );
  }
}

/**
 * A cubit that starts from the state that it last stored, stores each change, and follows other tabs. It never
 * overwrites what it has not read. Whatever goes wrong goes to `addError`, and it works on in memory.
 *
 * When another tab removes the key, it returns to its initial state. Cubits of one key in one page follow each
 * other too. Browsers do not lock `localStorage`, so of two tabs that write within the same few milliseconds the
 * later one wins, with no error. It listens to the window until it is closed.
 */
export class PersistedCubit<State> extends Cubit<State> {
  #initial: State;
  #shape: StoredShape<State>;
  #entry: StorageEntry;
  #found: Found<State>;
  /** The state, as text, when it last agreed with the storage. Any other state is unsaved. */
  #agreed: string | undefined;
  /** The code of the last failure to store, so that a run of the same is reported once. */
  #failure: string | undefined;

  constructor(initial: State, options: PersistedCubitOptions<NoInfer<State>>) {
    checkOptions(options);
    const entry = new StorageEntry(options.key, options.storage);
    const found = look(entry, options);
    super(found.is === 'state' ? found.state : initial, options);
    this.#initial = initial;
    this.#shape = options;
    this.#entry = entry;
    this.#found = found;
    this.#agreed = this.#textOf(this.state);
    // Later, when a subclass has its fields.
    if (found.is === 'unusable') queueMicrotask(() => this.addError(found.error));
    super.subscribe(() => this.#save());
    entry.follow(() => this.#catchUp(), this.signal);
  }

  /** First stores a state that is not stored yet. */
  override close(): void {
    if (!this.isClosed && this.#isUnsaved) this.#save();
    super.close();
  }

  get #isUnsaved(): boolean {
    return this.#textOf(this.state) !== this.#agreed;
  }

  #textOf(state: State): string | undefined {
    try {
      return encode(state, this.#shape);
    } catch {
      // Reported when it is saved.
      return undefined;
    }
  }

  #save(): void {
    const { state } = this;
    try {
      const text = encode(state, this.#shape);
      if (text === this.#agreed || this.#catchUp() || this.#found.is === 'unusable') return;
      this.#entry.write(text);
      this.#found = { is: 'state', text, state };
      this.#agreed = text;
      this.#failure = undefined;
    } catch (error) {
      const before = this.#failure;
      this.#failure = (error as ScopewayError).code;
      if (this.#failure !== before) this.addError(error);
    }
  }

  /** Takes in what others have stored since the last look. Returns whether that replaced the state. */
  #catchUp(): boolean {
    const last = this.#found;
    const found = (this.#found = look(this.#entry, this.#shape, last));
    if (found === last) return false;
    if (found.is === 'unusable') this.addError(found.error);
    // A change that is waiting to be stored is newer than a removal.
    const isAdopted = found.is === 'state' || (found.is === 'nothing' && !this.#isUnsaved);
    if (isAdopted) this.#adopt(found.is === 'state' ? found.state : this.#initial);
    return isAdopted;
  }

  #adopt(state: State): void {
    const before = this.state;
    const text = this.#textOf(state);
    const isConflict = this.#isUnsaved && this.#textOf(before) !== text;
    this.#agreed = text;
    this.emit(state);
    // `equals` has dropped it, so this state stands for it.
    if (Object.is(this.state, before)) this.#agreed = this.#textOf(before);
    if (!isConflict) return;
    const message = `"${this.#shape.key}" was changed elsewhere before this change was stored. The other change is kept.`;
    const fix = advice('\n  To merge the two, take this one from error.cause.state.');
    this.addError(new ScopewayError('storage-conflict', message + fix, { cause: { state: before } }));
  }
}
