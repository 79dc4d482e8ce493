export { ActivatedRoute } from './activated-route.js';
export type { EnteredRoute, RouteStatus } from './entry.js';
export { type MemoryHistory, memoryHistory } from './history.js';
export { type NavigationLoggerOptions, navigationLogger } from './logger.js';
export type {
  Navigation,
  NavigationObserver,
  NavigationResult,
  NavigationStep,
  NavigationTrigger,
  StepOutcome,
} from './navigation.js';
export type { HrefOptions, NavigateOptions, RouterOptions } from './options.js';
export type { Parsed, Parser, StandardSchema } from './parser.js';
export type { PathsOf, Register } from './paths.js';
export { type PreloadOptions, type PreloadTrigger, preloadRoutes } from './preload.js';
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
} from './route.js';
export { Router, createRouter } from './router.js';
export { ScopeObserver } from './scope-observer.js';
export type { QueryValues } from './url.js';
export { type ViewTransitionsOptions, viewTransitions } from './view-transitions.js';
