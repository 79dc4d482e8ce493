import type { Router } from 'scopeway/core';
import { AuthCubit } from '../auth/auth-cubit.js';
import { Session } from '../auth/session.js';
import { TokenStore } from '../auth/token-store.js';

/** What RealWorld's test suite reads. An app of your own does not need it. */
export function exposeDebugInterface({ locator }: Router) {
  Object.assign(window, {
    __conduit_debug__: {
      getToken: () => locator.get(TokenStore).read(),
      getAuthState: () => locator.get(AuthCubit).state,
      getCurrentUser: () => locator.maybeGet(Session)?.state ?? null,
    },
  });
}
