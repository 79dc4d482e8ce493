import { ScopewayError } from '../../di/errors.js';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

type Outcome<T> = { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of the Standard Schema interface (zod, valibot and others) that routes use. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': { readonly validate: (value: unknown) => Outcome<T> | Promise<Outcome<T>> };
}

/** A function that returns the parsed value or throws, or a Standard Schema. Either may be async. */
export type Parser<Input = never, T = unknown> = StandardSchema<T> | ((input: Input) => T | PromiseLike<T>);

/** The type of what a parser gives. */
export type Parsed<P> =
  P extends StandardSchema<infer T> ? T : P extends (input: never) => infer T ? Awaited<T> : never;

export async function parse<Input>(parser: Parser<Input>, input: Input, url: string): Promise<unknown> {
  // Checked first, because some schemas are also functions.
  if (!('~standard' in parser)) return parser(input);
  const outcome = await parser['~standard'].validate(input);
  if (!outcome.issues) return outcome.value;
  const problems = outcome.issues.map(({ message, path = [] }) =>
    [...path.map((part) => String(typeof part === 'object' ? part.key : part)), message].join(': '),
  );
  throw new ScopewayError('invalid-url', `${url} does not fit its route's schema. ${problems.join('; ')}`, {
    cause: outcome.issues,
  });
}

/** A key that appears once gives a string, and one that is repeated gives a list. */
export function queryToObject(query: URLSearchParams): Record<string, string | string[]> {
  const entries = [...new Set(query.keys())].map((key) => {
    const values = query.getAll(key);
    return [key, values.length > 1 ? values : (values[0] as string)] as const;
  });
  return Object.fromEntries(entries);
}
