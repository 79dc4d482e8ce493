export { Bind } from './bind.js';
export type {
  BindMethods,
  BindOptions,
  Binding,
  BindingKind,
  Bindings,
  Dependency,
  IfPresent,
  LazySingletonOptions,
  SingletonOptions,
} from './binding.js';
export { type EnvFilter, allOf, anyOf } from './env.js';
export { type ErrorCode, ScopewayError } from './errors.js';
export { injectionScope } from './frames.js';
export { type InjectOptions, inject } from './inject.js';
export {
  type BindingSnapshot,
  type InspectionEvent,
  type InspectionSubject,
  inspect,
  inspectBindings,
} from './inspect.js';
export { Locator, type LocatorOptions, type ScopeChange, locator } from './locator.js';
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
export { Scope } from './scope.js';
export type { ShadowHooks } from './shadowing.js';
export { type ArgsOf, type InjectionToken, type Token, type ValueOf, token } from './token.js';
