import { advice } from '../../di/development.js';
import { fail } from '../../di/errors.js';
import { failRoute } from './component.js';
import { failMissingFeature, importFor } from './missing-feature.js';
import type { Route } from './route.js';

/** What a field has to be, in words and as a test. */
export type Rule = readonly [wanted: string, fits: (value: unknown) => boolean];

/** By the name of the field. */
export type Rules = Readonly<Record<string, Rule>>;

/** What a route, or a router's options, may hold, given the features that the router has. */
export interface Schema {
  readonly rules: Rules;
  /** Their names. */
  readonly features: { has(name: string | undefined): boolean };
}

export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isView = (value: unknown): boolean => isFunction(value) || typeof value === 'string';
export const isRecordOf =
  (fits: Rule[1]) =>
  (value: unknown): boolean =>
    typeof value === 'object' && !!value && Object.values(value).every(fits);

export const ANY: Rule = ['', () => true];
export const FUNCTION: Rule = ['a function', isFunction];
export const TEXT: Rule = ['a string or a function', isView];
const GUARDS: Rule = ['a function or a list of them', (value) => [value].flat().every(isFunction)];
export const LIST: Rule = ['an array', Array.isArray];

/** The route fields that need no feature. */
export const ROUTE_FIELDS: Rules = {
  path: ANY,
  name: ANY,
  component: ANY,
  render: FUNCTION,
  children: LIST,
  load: FUNCTION,
  preload: ANY,
  bindings: LIST,
  onInit: FUNCTION,
  onDispose: FUNCTION,
  canMatch: GUARDS,
  canActivate: GUARDS,
  canDeactivate: GUARDS,
  redirectTo: TEXT,
  resolve: ['an object of functions', isRecordOf(isFunction)],
  data: ANY,
  title: TEXT,
  transition: ANY,
  reuse: ANY,
  ssr: ['true or false', (value) => value === !!value],
};

/** The router options that need no feature. */
export const OPTIONS: Rules = {
  routes: LIST,
  features: [
    'a list like [withTabs()]',
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'object' && each),
  ],
  bindings: LIST,
  canActivate: GUARDS,
  strictGuards: ANY,
  history: [
    "'browser', 'hash' or memoryHistory()",
    (value) => value === 'browser' || value === 'hash' || 'listen' in Object(value),
  ],
  base: ANY,
  observers: LIST,
  onError: FUNCTION,
  parent: ANY,
  env: ANY,
  disposeTimeout: ANY,
  ifPresent: ANY,
  mapBinding: FUNCTION,
};

/** Whether a name has a meaning, or may have one with a feature that the router lacks. */
export const isField = (name: string, { rules, features }: Schema): boolean =>
  Object.hasOwn(rules, name) || (!!importFor(name) && !features.has(importFor(name)));

/** A misspelt guard would leave its page open, and the compiler does not catch one in every table. */
function problemOf(fields: object, schema: Schema, owner: string): string | undefined {
  const { rules } = schema;
  const names = Object.keys(fields);
  for (let index = 0; index < names.length; index++) {
    const field = names[index] as string;
    const value: unknown = Reflect.get(fields, field);
    const rule = Object.hasOwn(rules, field) && rules[field];
    if (rule) {
      if (value !== undefined && !rule[1](value)) return `needs ${rule[0]} as its ${field}.`;
    } else if (!isField(field, schema)) {
      return `has the unknown field ${field}. ${advice(`The fields are: ${Object.keys(rules).join(', ')}.`)}`;
    } else if (value !== undefined) failMissingFeature(field, `The ${field} of ${owner}`);
  }
  return undefined;
}

export function checkRoute(
  route: Route,
  schema: Schema,
  pattern: string,
  component: object | undefined,
): void {
  const misplaced =
    component && ['canMatch', 'canActivate', 'canDeactivate'].find((guard) => guard in component);
  const problem = misplaced
    ? `has ${misplaced} on its component, where it would never run. ${advice('Move it to the route.')}`
    : problemOf(route, schema, pattern);
  if (problem) failRoute(pattern, problem);
}

export function checkOptions(options: object, schema: Schema): void {
  const problem = problemOf(options, schema, 'a router');
  if (problem) fail('invalid-argument', `A router ${problem}`);
}
