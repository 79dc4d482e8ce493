import { fail } from '../../di/errors.js';
import type { RouterOptions } from '../navigation/options.js';
import type { Route } from './route.js';
import { failRoute } from '../tree/view.js';

/** What a field has to be, in words and as a test. */
type Rule = readonly [wanted: string, fits: (value: unknown) => boolean];

const isFunction = (value: unknown) => typeof value === 'function';
const isView = (value: unknown) => isFunction(value) || typeof value === 'string';
const isRecordOf = (fits: Rule[1]) => (value: unknown) =>
  typeof value === 'object' && !!value && Object.values(value).every(fits);

const ANY: Rule = ['', () => true];
const FUNCTION: Rule = ['a function', isFunction];
const GUARDS: Rule = ['a function or a list of them', (value) => [value].flat().every(isFunction)];
const TEXT: Rule = ['a string or a function', isView];
const LIST: Rule = ['an array', Array.isArray];
const PARSER: Rule = [
  'a function or a Standard Schema',
  (value) => isFunction(value) || '~standard' in Object(value),
];

export const ROUTE_FIELDS: Record<keyof Route, Rule> = {
  path: ANY,
  pattern: ANY,
  name: ANY,
  component: ANY,
  render: FUNCTION,
  outlets: ['an object of views', isRecordOf(isView)],
  children: LIST,
  load: FUNCTION,
  preload: ANY,
  bindings: LIST,
  onInit: FUNCTION,
  onDispose: FUNCTION,
  canMatch: GUARDS,
  canActivate: GUARDS,
  canDeactivate: GUARDS,
  enter: FUNCTION,
  hasUnsavedWork: FUNCTION,
  redirectTo: TEXT,
  resolve: ['an object of functions', isRecordOf(isFunction)],
  data: ANY,
  title: TEXT,
  parseParams: PARSER,
  parseQuery: PARSER,
  pending: TEXT,
  error: TEXT,
  transition: ANY,
  reuse: ANY,
  keepAlive: ANY,
};

const OPTIONS: Record<keyof RouterOptions, Rule> = {
  routes: LIST,
  bindings: LIST,
  canActivate: GUARDS,
  pending: TEXT,
  error: TEXT,
  history: [
    "'browser', 'hash' or memoryHistory()",
    (value) => value === 'browser' || value === 'hash' || 'listen' in Object(value),
  ],
  base: ANY,
  scroll: ANY,
  focus: ANY,
  observers: LIST,
  onError: FUNCTION,
  locator: ANY,
  parent: ANY,
  maxParked: ANY,
  pendingDelay: ANY,
  pendingMinimum: ANY,
  env: ANY,
  disposeTimeout: ANY,
  ifPresent: ANY,
  mapBinding: FUNCTION,
};

/** A misspelt guard would leave its page open, and the compiler does not catch one in every table. */
function problemOf(fields: object, rules: Record<string, Rule | undefined>): string | undefined {
  for (const field of Object.keys(fields)) {
    const value: unknown = Reflect.get(fields, field);
    const rule = Object.hasOwn(rules, field) && rules[field];
    if (!rule) return `has the unknown field ${field}. The fields are: ${Object.keys(rules).join(', ')}.`;
    if (value !== undefined && !rule[1](value)) return `needs ${rule[0]} as its ${field}.`;
  }
  return undefined;
}

export function checkRoute(route: Route, pattern: string, component: object | undefined): void {
  const misplaced =
    component && ['canMatch', 'canActivate', 'canDeactivate'].find((guard) => guard in component);
  const problem = misplaced
    ? `has ${misplaced} on its component, where it would never run. Move it to the route.`
    : problemOf(route, ROUTE_FIELDS);
  if (problem) failRoute(pattern, problem);
}

export function checkOptions(options: RouterOptions | undefined): void {
  if (!Array.isArray(options?.routes)) fail('invalid-route', 'A router needs an array of routes.');
  const problem = problemOf(options, OPTIONS);
  if (problem) fail('invalid-argument', `A router ${problem}`);
}
