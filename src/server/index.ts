import '../elements/define.js';

export { Reply } from '../router/features/reply.js';
export { createHandler } from './handler.js';
export type { RequestHandler, RequestHandlerOptions } from './options.js';
export { type PrerenderOptions, type PrerenderedPage, prerender } from './prerender.js';
