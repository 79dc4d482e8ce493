export { type OnceOwner, callOnce, createOnce } from './once.js';
export { type Readiness, type ReadinessOptions, readinessOf, readinessOfAll } from './readiness.js';
export type { Snapshot } from './snapshot.js';
export type {
  Changing,
  ListenHandler,
  ListenOptions,
  ObservedValue,
  ScopedSource,
  Source,
  ValueOfChanging,
  WatchOptions,
  WatchedValue,
  Watcher,
} from './sources.js';
export { WatchController } from './watch-controller.js';
export { type Class, Watching, WatchingElement } from './watching-element.js';
