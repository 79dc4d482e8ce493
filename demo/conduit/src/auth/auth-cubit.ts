import { QueryClient } from '@tanstack/query-core';
import { Command, RetryableCommand, exponentialBackoff } from 'scopeway/commands';
import { Bind, Cubit, Router, inject } from 'scopeway/core';
import { Api } from '../api/api.js';
import { apiBindings } from '../api/bindings.js';
import { ApiError } from '../api/http.js';
import type { User } from '../api/types.js';
import { Session } from './session.js';
import { TokenStore } from './token-store.js';

/** `unavailable`: there is a token, but the server cannot be asked whose it is. */
export type AuthStatus = 'loading' | 'authenticated' | 'unauthenticated' | 'unavailable';

const SCOPE = 'session';
const isRefusal = (error: unknown) => error instanceof ApiError && error.isRefusal;

/** Pushes and pops the sign-in scope. Either enters the routes afresh, guards included. */
export class AuthCubit extends Cubit<AuthStatus> {
  #api = inject(Api);
  #tokens = inject(TokenStore);
  #locator = inject(Router).locator;

  /** Asks whose a token is, for as long as it takes to get an answer. */
  #identify = new RetryableCommand(
    Command.createAsync((token: string, { signal }) => this.#api.userOf(token, signal), {
      errorFilter: 'local',
    }),
    { maxAttempts: Infinity, shouldRetry: (error) => !isRefusal(error), onRetry: exponentialBackoff() },
  );

  constructor() {
    super('loading');
    this.#identify.isRetrying.subscribe((isRetrying) => isRetrying && this.emit('unavailable'));
    this.#identify.results.subscribe((result) => {
      if (result.status === 'success') void this.signIn(result.data);
      if (result.status === 'error') this.signOut();
    });
    this.#tokens.onOtherTab(() => this.#restore());
  }

  /** The first navigation waits for this, so its guards know who is there. */
  onInit() {
    return new Promise((resolve) => {
      this.subscribe(resolve);
      this.#restore();
    });
  }

  async signIn(user: User) {
    this.#identify.cancel();
    this.#tokens.write(user.token);
    await this.#locator.pushScope({
      name: SCOPE,
      // Its own client and cache: they send this user's token, and nothing that they fetched outlives the sign-in.
      bindings: [Bind.singleton(Session, () => new Session(user)), apiBindings],
      onInit: (scope) => {
        scope.get(Session).subscribe(({ token }) => this.#tokens.write(token));
        // A read that is refused means that the token has expired. A refused write is left to its form, and so
        // to a user who can still copy their text.
        scope
          .get(QueryClient)
          .getQueryCache()
          .subscribe(({ query: { state } }) => {
            if (state.error instanceof ApiError && state.error.status === 401 && !scope.signal.aborted)
              this.signOut();
          });
        this.emit('authenticated');
      },
    });
  }

  signOut() {
    this.#identify.cancel();
    this.#tokens.write(null);
    this.emit('unauthenticated');
    void this.#locator.popScopesTill(SCOPE);
  }

  #restore() {
    const token = this.#tokens.read();
    if (!token) this.signOut();
    else if (this.state !== 'authenticated') this.#identify.run(token);
  }
}
