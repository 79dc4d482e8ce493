import './elements/define.js';

export * from './di/index.js';
export * from './state/index.js';
export * from './router/index.js';
export * from './elements/index.js';
