import { bindQueryClient } from 'scopeway/query';
import { Api } from './api.js';
import { Changes } from './changes.js';
import { Http } from './http.js';

/** Bound in the root for guests, and again in the sign-in scope, where they shadow the guests'. */
export const apiBindings = [
  Http,
  Api,
  Changes,
  // Offline, a read fails at once and says so, rather than waiting in silence.
  bindQueryClient({
    defaultOptions: { queries: { staleTime: 30_000, networkMode: 'always', refetchOnReconnect: true } },
  }),
];
