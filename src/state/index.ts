export type { Watchable } from './watchable.js';
