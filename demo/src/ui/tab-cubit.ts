import { PersistedCubit, type StateStorage } from 'scopeway';

/** Looked up at each use, because merely naming `sessionStorage` throws where it is denied. */
const tabStorage: StateStorage = {
  getItem: (key) => sessionStorage.getItem(key),
  setItem: (key, text) => sessionStorage.setItem(key, text),
};

/** A state that outlasts a reload, and ends with the browser's tab. */
export class TabCubit<State> extends PersistedCubit<State> {
  /** Until it has stored a state, it starts from the bare JSON that version 0.1 kept, if `isValid` accepts that. */
  constructor(name: string, initial: State, isValid: (found: Partial<NonNullable<State>>) => boolean) {
    super(readBare(`dogear:${name}`, isValid) ?? initial, {
      key: `dogear:state:${name}`,
      version: 1,
      storage: typeof window === 'undefined' ? undefined : tabStorage,
    });
  }
}

function readBare<T>(key: string, isValid: (found: Partial<T>) => boolean): T | undefined {
  try {
    const found = JSON.parse(window.sessionStorage.getItem(key) ?? 'null') as T | null;
    return found !== null && isValid(found) ? found : undefined;
  } catch {
    // Unreadable is the same as absent.
    return undefined;
  }
}
