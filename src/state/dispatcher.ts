import { advice } from '../di/development.js';
import { attempt, fail } from '../di/errors.js';
import { injectionScope } from '../di/frames.js';
import { lineage, requestOf } from '../di/records.js';
import type { Scope } from '../di/scope.js';
import { blocScopes, openBlocs } from './bloc-feed.js';
import { isOutside, observeBlocs } from './bloc-observer.js';
import type { Cubit } from './cubit.js';
import { type ScopeOption, endWith, ownerOf } from './lifetime.js';
import { isWatchable } from './streams.js';
import type { Watchable } from './watchable.js';

/** Options of {@link dispatchState}. */
export interface DispatchOptions extends ScopeOption {
  /**
   * Whether each bloc is also told the current state, a microtask after it is made or the dispatcher starts.
   * Defaults to true. Pass `false` if `onSignOut` must not run for a user who never signed in.
   */
  replay?: boolean;
}

const rootOf = (scope: Scope) => lineage(scope).at(-1);

/**
 * Sends an app-wide state to every open cubit and bloc, so that neither side imports the other. `deliver` is
 * called for each, and calls the listener methods that it has: `bloc.onSignOut?.()`. It ends with its scope.
 * Returns the function that ends it earlier.
 *
 * Each change goes out at once, except to the source and to the blocs of another scope tree. A listener's failure
 * goes to its bloc's `addError`.
 */
export function dispatchState<State, Listener extends object>(
  source: Watchable<State>,
  deliver: (bloc: Listener, state: State) => unknown,
  { replay = true, ...options }: DispatchOptions = {},
): () => void {
  if (!isWatchable(source) || typeof deliver !== 'function') {
    fail(
      'invalid-argument',
      `dispatchState() takes a watchable${advice(', such as inject(AuthCubit)')}, then a function.`,
    );
  }
  const scope = ownerOf(options);
  /** Blocs met in this microtask, whose constructors may still be running, and whether each is owed the state. */
  const newcomers = new Map<Cubit<unknown>, boolean>();

  function send(bloc: Cubit<unknown>, state: State): void {
    const home = blocScopes.get(bloc);
    const isInOtherApp = scope && home && rootOf(scope) !== rootOf(home);
    if (bloc === source || bloc.isClosed || isInOtherApp || isOutside(requestOf(scope), bloc)) return;
    attempt(
      () => deliver(bloc as Listener, state),
      (error) => bloc.addError(error),
    );
  }

  function meet(bloc: Cubit<unknown>): void {
    newcomers.set(bloc, replay);
    queueMicrotask(() => {
      const isOwed = newcomers.get(bloc);
      newcomers.delete(bloc);
      if (isOwed) send(bloc, source.value);
    });
  }

  const listOpen = () => [...openBlocs].flatMap((ref) => ref.deref() ?? []);
  let isActive = true;
  listOpen().forEach(meet);
  const stopObserving = observeBlocs({ onCreate: meet }, { scope: null });
  const unsubscribe = source.subscribe((state) => {
    for (const bloc of listOpen()) {
      if (!isActive) return;
      // Inside a scope's constructor the newcomer may be half made, so it waits for its microtask.
      if (injectionScope() && newcomers.has(bloc)) newcomers.set(bloc, true);
      else {
        newcomers.delete(bloc);
        send(bloc, state);
      }
    }
  });
  return endWith(scope, 'state dispatcher', () => {
    isActive = false;
    newcomers.clear();
    stopObserving();
    unsubscribe();
  });
}
