export { bindQueryClient } from './client.js';
export { type RouteQueryOptions, resolveQuery } from './resolve-query.js';
