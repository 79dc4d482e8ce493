/** What a schema has found wrong. */
export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What a schema makes of a value. */
export type Outcome<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of the Standard Schema interface (zod, valibot and others) that routes use. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': { readonly validate: (value: unknown) => Outcome<T> | Promise<Outcome<T>> };
}

/** A function that returns the parsed value or throws, or a Standard Schema. Either may be async. */
export type Parser<Input = never, T = unknown> = StandardSchema<T> | ((input: Input) => T | PromiseLike<T>);

/** The type of what a parser gives. */
export type Parsed<P> =
  P extends StandardSchema<infer T> ? T : P extends (input: never) => infer T ? Awaited<T> : never;
