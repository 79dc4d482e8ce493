export { Bind } from './bind.js';
export type {
  BindMethods,
  BindOptions,
  Binding,
  BindingKind,
  Made as BindingOf,
  Recipe as BindArguments,
  Eventually as AsyncValueOf,
  Bindings,
  Dependency,
  IfPresent,
  LazySingletonOptions,
  SingletonOptions,
} from './binding.js';
export {
  type FindAllOptions,
  type ResetLazySingletonsOptions,
  type ScopeRange,
  findAll,
  resetLazySingletons,
} from './bulk.js';
export { type EnvFilter, allOf, anyOf } from './env.js';
export { type ErrorCode, type ErrorCodes, ScopewayError } from './errors.js';
export { injectionScope } from './frames.js';
export { type InjectOptions, inject } from './inject.js';
export {
  type BindingSnapshot,
  type InspectionEvent,
  type InspectionSubject,
  inspect,
  inspectBindings,
} from './inspect.js';
export {
  Locator,
  type LocatorOptions,
  type ScopeMethods as LocatorScopeMethods,
  locator,
} from './locator.js';
export type { ScopeChange } from './scope-stack.js';
export type {
  GetAllOptions,
  GetOptions,
  NameOption,
  ScopeOptions,
  ScopeSettings,
  Target,
} from './options.js';
export type { ReadyOptions } from './readiness.js';
export type { RemoveOptions } from './removal.js';
export { type InstanceOf as TargetValue, Scope } from './scope.js';
export type { ShadowHooks } from './shadowing.js';
export { type ArgsOf, type InjectionToken, type Token, type ValueOf, token } from './token.js';
