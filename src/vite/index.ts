export type { ExternalBindings, ScopewayOptions } from './options.js';
export { scopeway } from './plugin.js';
