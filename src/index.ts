// Layer by layer: a bundle keeps this order, and compresses better with like code together.
export * from './di/index.js';
export * from './state/index.js';
export * from './router/index.js';
import './elements/define.js';
export * from './elements/index.js';
