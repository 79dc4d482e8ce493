// What `scopeway/router`, `scopeway` and `scopeway/core` all export. They differ in `createRouter`.
export { type ActivatedLocation, ActivatedRoute } from './tree/activated-route.js';
export type { EnteredRoute, RouteStatus } from './tree/entry.js';
export { type MemoryHistory, memoryHistory } from './history/history.js';
export { type NavigationLoggerOptions, navigationLogger } from './features/logger.js';
export type {
  Navigation,
  NavigationObserver,
  NavigationResult,
  NavigationStep,
  NavigationTrigger,
  StepOutcome,
} from './navigation/navigation.js';
export { deferred } from './features/deferred.js';
export { routeForms } from './features/forms.js';
export { notFound } from './features/not-found.js';
export { requireParam } from './features/require-param.js';
export { Reply } from './features/reply.js';
export { transfer } from './features/transfer.js';
export { redirect } from './navigation/detour.js';
export type { Feature } from './navigation/feature.js';
export type {
  AddRoutesOptions,
  HrefOptions,
  NavigateOptions,
  ReloadOptions,
  RouterOptions,
  UpdateQueryOptions,
} from './navigation/options.js';
export type {
  Issue as SchemaIssue,
  Outcome as SchemaResult,
  Parsed,
  Parser,
  StandardSchema,
} from './table/parser.js';
export type {
  Link as LinkTarget,
  LinkOptions,
  PathsOf,
  Register,
  RegisteredPaths,
  RequiredParams,
  RouterPaths,
} from './table/paths.js';
export type { ParamValues } from './table/pattern.js';
export { type PreloadOptions, type PreloadTrigger, preloadRoutes } from './features/preload.js';
export type {
  ComponentClass,
  ErrorViewInput,
  Guard,
  Head,
  HeadTag,
  LeaveContext,
  LeaveGuard,
  PageHooks,
  Params,
  Resolver,
  Route,
  RouteContext,
  RouteData,
  RouteLocation,
  View,
} from './table/route.js';
export { Router } from './router.js';
export { ScopeObserver } from './tree/scope-observer.js';
export type { QueryValues } from './history/url.js';
export { type ViewTransitionsOptions, viewTransitions } from './features/view-transitions.js';
