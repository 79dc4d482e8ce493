// Layer by layer: a bundle keeps this order, and compresses better with like code together.
export * from '../di/index.js';
export * from '../state/index.js';
export * from '../router/common.js';
export * from '../router/features/index.js';
// `declare module 'scopeway/router'` compiles only if that module is in the program.
export type {} from '../router/index.js';
export { createRouter } from '../router/router.js';
export * from '../elements/index.js';
export { withLitRoutes } from '../elements/features/lit-routes.js';
export { withMarkupRoutes } from '../elements/features/markup.js';
export { withNavigators } from '../elements/features/navigators.js';
export { withShellRouters } from '../elements/features/shell-routers.js';

import { defineElements } from '../elements/extensions.js';
import { RouteOutlet } from '../elements/route-outlet.js';
import { RouteShell } from '../elements/route-shell.js';

defineElements({ 'route-shell': RouteShell, 'route-outlet': RouteOutlet });
