export { ActivatedRoute } from './tree/activated-route.js';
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
export type { HrefOptions, NavigateOptions, RouterOptions } from './navigation/options.js';
export type { Parsed, Parser, StandardSchema } from './table/parser.js';
export type { PathsOf, Register } from './table/paths.js';
export { type PreloadOptions, type PreloadTrigger, preloadRoutes } from './features/preload.js';
export type {
  ComponentClass,
  ErrorViewInput,
  Guard,
  LeaveContext,
  LeaveGuard,
  PageHooks,
  Params,
  Route,
  RouteContext,
  RouteData,
  RouteLocation,
  View,
} from './table/route.js';
export { Router, createRouter } from './router.js';
export { ScopeObserver } from './tree/scope-observer.js';
export type { QueryValues } from './history/url.js';
export { type ViewTransitionsOptions, viewTransitions } from './features/view-transitions.js';
