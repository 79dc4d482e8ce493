export { type BlocObserver, type Change, type Transition, observeBlocs } from './bloc-observer.js';
export {
  Bloc,
  type BlocHooks,
  type BlocOptions,
  type EventOf,
  type TagOf as EventTag,
  type EventType,
  type HandlerOptions,
  type Tagged as TaggedEvent,
} from './bloc.js';
export { ChangeNotifier } from './change-notifier.js';
export { Cubit, type CubitHooks, type CubitOptions } from './cubit.js';
export { type ValuesOf as WatchableValues, derive } from './derive.js';
export { type DispatchOptions, dispatchState } from './dispatcher.js';
export type { Emitter, ForEachOptions, OnEachOptions } from './handler-run.js';
export type { ScopeOption } from './lifetime.js';
export { PersistedCubit, type PersistedCubitOptions } from './persisted-cubit.js';
export type { StateStorage } from './storage-entry.js';
export type { Stream, StreamObserver, Subscribable } from './streams.js';
export {
  type EventTransformer,
  type TransformerContext,
  concurrent,
  debounce,
  droppable,
  restartable,
  sequential,
} from './transformers.js';
export { ValueNotifier } from './value-notifier.js';
export type { EqualsOption, Watchable } from './watchable.js';
