import { relative } from 'node:path';
import { normalizePath } from 'vite';
import type { Place } from './reading/summary.js';

/** The kinds of mistake that the plugin reports. */
export type ProblemCode =
  | 'syntax-error'
  | 'invalid-annotation'
  | 'missing-binding'
  | 'duplicate-binding'
  | 'circular-dependency'
  | 'captive-dependency'
  | 'not-ready'
  | 'duplicate-route';

/** A mistake in the app. The first line says what is wrong and the last how to fix it. */
export interface Problem {
  readonly code: ProblemCode;
  readonly place: Place;
  readonly lines: readonly string[];
}

/** Something that the check could neither prove nor refute. */
export interface Doubt {
  readonly place: Place;
  readonly reason: string;
  /** It is most likely a mistake, so it is printed and not only counted. */
  readonly isWarning?: boolean;
}

/** Line and column, both counted from 1. */
export function positionOf({ file, at }: Place): { line: number; column: number } {
  const lines = file.text.slice(0, at).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Spells a place as editors and terminals link it. */
export function describePlace(place: Place, root: string): string {
  const { line, column } = positionOf(place);
  return `${normalizePath(relative(root, place.file.path))}:${line}:${column}`;
}

/** One error for all problems, shaped so that Vite's terminal output and overlay point at the first. */
export function toError(problems: readonly [Problem, ...Problem[]], root: string) {
  const message = problems
    .map(({ code, place, lines }) => `${describePlace(place, root)} [${code}] ${lines.join('\n  ')}`)
    .join('\n\n');
  const [{ place, code }] = problems;
  const { line, column } = positionOf(place);
  const { path, text } = place.file;
  const source = text.split(/\r\n?|\n/)[line - 1] ?? '';
  const indent = source.slice(0, column - 1).replace(/[^\t]/g, ' ');
  const frame = `${line} | ${source}\n${' '.repeat(String(line).length)} | ${indent}^`;
  const details = {
    name: 'ScopewayError',
    code,
    plugin: 'scopeway',
    id: path,
    loc: { file: path, line, column },
    frame,
  };
  // The stack would show only the plugin's own code.
  return Object.assign(new Error(message), details, { stack: '' });
}
