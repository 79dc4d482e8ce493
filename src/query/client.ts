import { QueryClient, type QueryClientConfig } from '@tanstack/query-core';
import { Bind } from '../di/bind.js';
import type { Bindings } from '../di/binding.js';
import type { Scope } from '../di/scope.js';
import type { Token } from '../di/token.js';
import { carriers } from '../router/features/transfer.js';

/** The context that the controllers of `@tanstack/lit-query` ask for. */
const LIT_QUERY = Symbol.for('tanstack-query-client') as unknown as Token<QueryClient>;

/**
 * Binds `QueryClient`, for `inject`, `resolveQuery` and the components of `@tanstack/lit-query`. Each scope that lists it
 * gets a client of its own, which is cleared when that scope closes.
 */
export function bindQueryClient(config?: QueryClientConfig): Bindings {
  const make = (scope: Scope) => {
    const client = new QueryClient(config);
    carriers.cache?.(client, scope);
    return client;
  };
  return [
    Bind.lazySingleton(QueryClient, make, {
      onCreated: (client) => client.mount(),
      dispose(client) {
        client.unmount();
        client.clear();
      },
    }),
    Bind.alias(LIT_QUERY, QueryClient),
  ];
}
