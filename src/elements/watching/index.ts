export { type OnceOwner, callOnce, createOnce } from './once.js';
export { type Readiness, type ReadinessOptions, readinessOf, readinessOfAll } from './readiness.js';
export type { Snapshot } from './snapshot.js';
export type {
  Changing as WatchableOrStream,
  ListenHandler,
  ListenOptions,
  ObservedValue as SubscribableValue,
  ScopedSource,
  Source,
  ValueOfChanging as WatchableOrStreamValue,
  WatchOptions,
  WatchedValue,
  Watcher,
} from './sources.js';
export { WatchController } from './watch-controller.js';
export { type Class as MixinBase, Watching, WatchingElement } from './watching-element.js';
