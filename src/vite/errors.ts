/** Throws what has no place in a source: a wrong option, or a tool that is missing. */
export function fail(
  code: 'invalid-argument' | 'unsupported-vite' | 'missing-parser',
  message: string,
  cause?: unknown,
): never {
  const error = new Error(`scopeway(): ${message}`, cause === undefined ? undefined : { cause });
  throw Object.assign(error, { name: 'ScopewayError', code });
}
