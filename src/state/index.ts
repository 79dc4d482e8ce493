export { type BlocObserver, type Change, type Transition, observeBlocs } from './bloc-observer.js';
export { Bloc, type EventOf, type EventType, type HandlerOptions } from './bloc.js';
export { ChangeNotifier } from './change-notifier.js';
export { Cubit } from './cubit.js';
export { derive } from './derive.js';
export { type DispatchOptions, dispatchState } from './dispatcher.js';
export type { Emitter, ForEachOptions } from './handler-run.js';
export type { ScopeOption } from './lifetime.js';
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
