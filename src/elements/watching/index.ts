export { type OnceOwner, callOnce, createOnce } from './once.js';
export { type Readiness, type ReadinessOptions, readinessOf, readinessOfAll } from './readiness.js';
export type { Snapshot } from './snapshot.js';
export type {
  ListenHandler,
  ListenOptions,
  ScopedSource,
  Source,
  WatchOptions,
  WatchedValue,
  Watcher,
} from './sources.js';
export { WatchController } from './watch-controller.js';
export { Watching, WatchingElement } from './watching-element.js';
