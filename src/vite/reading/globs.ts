import { posix } from 'node:path';
import { createFilter } from 'vite';
import { findScripts, isFolder } from './paths.js';

/** The real paths of the scripts that `import.meta.glob` takes, unless a pattern starts with an alias. */
export function scriptsMatching(
  patterns: readonly string[],
  folder: string,
  root: string,
): string[] | undefined {
  const paths = new Set<string>();
  const baseOf = (pattern: string) => (pattern.startsWith('.') ? folder : root);
  const negated = patterns.filter((each) => each.startsWith('!')).map((each) => each.slice(1));
  const matcher = (pattern: string) =>
    createFilter(pattern.replace(/^\//, './'), undefined, { resolve: baseOf(pattern) });
  const exclusions = negated.map(matcher);

  for (const pattern of patterns) {
    if (pattern.startsWith('!')) continue;
    if (!/^(\.\.?\/|\/|\*\*)/.test(pattern)) return undefined;
    const fixedPart = pattern.replace(/[^/]*([*?[{(].*)?$/, '');
    const start = posix.join(baseOf(pattern), fixedPart).replace(/\/$/, '');
    const matches = matcher(pattern);
    if (!isFolder(start)) continue;
    findScripts(start, (path, real) => {
      if (matches(path) && !exclusions.some((isExcluded) => isExcluded(path))) paths.add(real);
    });
  }
  return [...paths];
}
