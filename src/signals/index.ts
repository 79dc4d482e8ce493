export { fromSignal } from './from-signal.js';
export { reaction } from './reaction.js';
export { toSignal } from './to-signal.js';
