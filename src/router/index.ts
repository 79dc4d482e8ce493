export * from './common.js';
export { createRouter } from './full-router.js';
