import { resolve } from 'node:path';
import { type UserConfig, normalizePath } from 'vite';
import { fail } from './errors.js';

/** A list of bindings that another module exports. A string is the module, whose export is `bindings`. */
export type ExternalBindings =
  | string
  | {
      /** A package, or a path from Vite's root. */
      readonly from: string;
      /** The export. Defaults to `bindings`. */
      readonly import?: string;
      /** Adds them to this group, and not to the app's root. */
      readonly scope?: string;
    };

/** Options of {@link scopeway}. Paths are from Vite's root. */
export interface ScopewayOptions {
  /** The folders that are searched for annotations. Defaults to `src`. */
  include?: string | readonly string[];
  /** Globs or patterns of files to pass over, besides tests, stories and declarations. They get no hot updates. */
  exclude?: string | RegExp | readonly (string | RegExp)[];
  /** Keeps only the annotated bindings that have no `env`, or one of these. */
  env?: string | readonly string[];
  /** Binds exported classes that have no annotation as lazy singletons, if either pattern matches. */
  autoRegister?: { className?: RegExp; fileName?: RegExp };
  /** Bindings to place before the app's own. */
  before?: readonly ExternalBindings[];
  /** Bindings to place after the app's own. */
  after?: readonly ExternalBindings[];
  /** Where the declarations are written, or `false`. Defaults to `scopeway-env.d.ts` in the first folder. */
  declarations?: string | false;
  /** `false` turns the wiring check off. */
  check?: boolean;
  /** Prints each thing that the check could not decide, and not only their number. */
  listUndecided?: boolean;
  /** `false` turns hot updates off: every save then reloads the page. */
  hot?: boolean;
  /** A module that exports a `handler`, which the dev server then answers requests for pages with. */
  server?: string;
}

export interface External {
  readonly from: string;
  readonly name: string;
  readonly scope: string | undefined;
  readonly side: 'before' | 'after';
}

export type Settings = ReturnType<typeof settingsOf>;

export const NOT_SOURCES = ['**/*.{test,spec,stories}.*', '**/*.d.{ts,mts,cts}', '**/__{tests,mocks}__/**'];

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const isPattern = (value: unknown) => value instanceof RegExp;
const isBoolean = (value: unknown) => typeof value === 'boolean';
const oneOrMore = (test: (value: unknown) => boolean) => (value: unknown) => [value].flat().every(test);
const isExternal = (value: unknown) =>
  isText((value as { from?: unknown } | null)?.from) &&
  Object.entries(value as object).every(
    ([key, each]) => /^(from|import|scope)$/.test(key) && (each === undefined || isText(each)),
  );
const areExternals = (value: unknown) =>
  Array.isArray(value) && value.every((each) => isText(each) || isExternal(each));
const arePatterns = (value: unknown) => {
  const entries = Object.entries(value ?? {});
  return (
    entries.length > 0 && entries.every(([key, each]) => /^(class|file)Name$/.test(key) && isPattern(each))
  );
};

const EXPECTED: Record<keyof ScopewayOptions, [test: (value: unknown) => boolean, wanted: string]> = {
  include: [oneOrMore(isText), 'a folder or a list of folders'],
  exclude: [oneOrMore((each) => isText(each) || isPattern(each)), 'a glob, a RegExp or a list of them'],
  env: [oneOrMore(isText), 'a name or a list of names'],
  autoRegister: [arePatterns, '{ className, fileName }, with a RegExp for one or both'],
  before: [areExternals, 'a list of modules, or of { from, import, scope }'],
  after: [areExternals, 'a list of modules, or of { from, import, scope }'],
  declarations: [
    (value) => value === false || (isText(value) && /\.d\.m?ts$/.test(value as string)),
    'the path of a .d.ts file, or false',
  ],
  check: [isBoolean, 'true or false'],
  listUndecided: [isBoolean, 'true or false'],
  hot: [isBoolean, 'true or false'],
  server: [isText, 'the path of a module that exports a handler'],
};

const failOption = (message: string) => fail('invalid-argument', message);

export function checkOptions(options: ScopewayOptions): void {
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(EXPECTED, key)) {
      failOption(`there is no option ${key}. The options are ${Object.keys(EXPECTED).join(', ')}.`);
    }
    const [test, wanted] = EXPECTED[key as keyof ScopewayOptions];
    if (value !== undefined && !test(value)) failOption(`${key} must be ${wanted}.`);
  }
}

export const wantsHot = (
  { hot = true }: ScopewayOptions,
  { server }: Pick<UserConfig, 'server'>,
  command: string,
) => hot && command === 'serve' && server?.hmr !== false && server?.ws !== false && !process.env.VITEST;

/** A config file is shared between systems, so either separator is taken on all of them. */
const withSlashes = (path: string) => path.replaceAll('\\', '/');

export function settingsOf(options: ScopewayOptions, root: string) {
  const fromRoot = (path: string) => normalizePath(resolve(root, withSlashes(path)));
  const folders = [options.include ?? 'src'].flat().map(fromRoot);
  const { declarations = `${folders[0] ?? root}/scopeway-env.d.ts` } = options;
  const externals = (['before', 'after'] as const).flatMap((side) =>
    (options[side] ?? []).map((each): External => {
      const { from, import: name = 'bindings', scope } = typeof each === 'string' ? { from: each } : each;
      return { from: withSlashes(from), name, scope, side };
    }),
  );
  const excluded = [options.exclude ?? []]
    .flat()
    .map((each) => (typeof each === 'string' ? withSlashes(each) : each));
  return {
    ...options,
    root: fromRoot('.'),
    folders,
    externals,
    exclude: [...NOT_SOURCES, ...excluded],
    env: options.env === undefined ? undefined : [options.env].flat(),
    server: options.server && fromRoot(options.server),
    declarations: declarations && fromRoot(declarations),
  };
}
