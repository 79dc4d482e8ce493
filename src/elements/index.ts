export { type RouteProperties, RouteModule, RoutePage } from './features/markup.js';
export { type RouteLinkOptions, routeLink } from './route-link.js';
export { RouteOutlet } from './route-outlet.js';
export { RouteShell } from './route-shell.js';
export { ScopeProvider } from './scope-provider.js';
export * from './watching/index.js';
