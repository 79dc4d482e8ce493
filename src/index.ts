export * from './di/index.js';
export * from './state/index.js';
