export type { CommandFunction, CommandOptions } from './command-options.js';
export { Command } from './command.js';
export type { ErrorFilter, ErrorFilterFunction, ErrorReaction } from './error-filter.js';
export {
  type DedupeErrorsOptions,
  type ErrorContext,
  type ErrorMiddleware,
  type ErrorMiddlewareChain,
  type LogErrorsOptions,
  dedupeErrors,
  logErrors,
} from './error-middleware.js';
export type { ErrorClass, ErrorHandlerOptions, ErrorRegistry, HandlerPriority } from './error-registry.js';
export type { CommandHooks, HookOptions, HookOverrides, HookPolicy, Hooks } from './hooks.js';
export {
  type AnyCommand,
  type CommandError,
  type CommandResult,
  type ResultViews,
  renderResult,
} from './results.js';
export {
  type BackoffOptions,
  type DelayStrategy,
  type ExponentialBackoffOptions,
  type JitteredBackoffOptions,
  constantDelay,
  exponentialBackoff,
  jitteredBackoff,
  linearBackoff,
} from './retry-strategies.js';
export {
  type RetryAction,
  type RetryOptions,
  type RetryStrategy,
  RetryableCommand,
} from './retryable-command.js';
export type { RunContext } from './run.js';
export type { RegistrationOptions } from './scoped-list.js';
