import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

export const read = (path: string) => readFileSync(join(root, path), 'utf8');

/** Runs a command and gives its output, or throws with it. */
export function run(cwd: string, command: string, ...args: string[]): string {
  // Not the test runner's or npm's own variables, which would steer a nested Node or npm.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(NODE_TEST_|npm_(package|lifecycle|config_local))/.test(name),
  );
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: Object.fromEntries(inherited),
  });
  if (status !== 0)
    throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

export const manualPages = () => [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The TypeScript blocks of a Markdown page. */
export const examplesIn = (page: string) =>
  [...read(page).matchAll(/^```ts\n(.*?)^```$/gms)].map((match) => match[1]!);

/** What a new app's tsconfig would have. Library types are checked too: ours must hold up. */
export const STRICT_APP = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'preserve',
  moduleDetection: 'force',
  verbatimModuleSyntax: true,
  types: [],
};
