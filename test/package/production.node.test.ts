import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { after, before, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { compile } from '../../.ci/build/compile.mjs';
import { read, root } from './support.js';

const folder = join(root, '.tmp/production');
const SOURCE = `
import { DEVELOPMENT, advice } from './di/development.js';

export class Counter {
  publicCount = 0;
  /** @internal */
  hiddenStep = 2;
  add() { return (this.publicCount += this.hiddenStep); }
}
export const message = (name: string) => [\`No \${name}. \${advice(\`Bind \${name}.\`)}\`, 'Gone. ' + advice('Find it.'), DEVELOPMENT];

const store = <T>(value: T) => JSON.stringify(value);
export function others(outside: { kind: string }, key: string): unknown[] {
  const internal = { onlyOurs: key.length };
  const stored = { outerKey: { innerKey: 1 } };
  const parsed = JSON.parse('{"parsedKey":2}') as { parsedKey: number };
  parsed.parsedKey = parsed.parsedKey + 1;
  const table = { indexedKey: 4 };
  const flags = { enumerable: true };
  const claimed = outside as { kind: string; claimedKey?: number };
  claimed.claimedKey ??= 0;
  return [
    internal.onlyOurs + stored.outerKey.innerKey + table.indexedKey + Number(flags.enumerable),
    store(stored), parsed.parsedKey, table[key as keyof typeof table], claimed.claimedKey,
    Object.keys(Object.defineProperty({}, 'shown', flags)),
  ];
}`;
let code: string;
let development;
let production;

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

before(async () => {
  const compilerOptions = { rootDir: 'src', outDir: 'dist', types: [], lib: ['es2023'] };
  write(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ extends: '../../tsconfig.build.json', compilerOptions, include: ['src'] }),
  );
  write(join(folder, 'src/index.ts'), SOURCE);
  write(join(folder, 'src/di/development.ts'), read('src/di/development.ts'));
  const files = await compile(join(folder, 'tsconfig.json'), ['index']);
  for (const [path, text] of files) write(path, text);
  code = files.get(join(folder, 'dist/production/index.js'));
  development = await import(pathToFileURL(join(folder, 'dist/index.js')).href);
  production = await import(pathToFileURL(join(folder, 'dist/production/index.js')).href);
});

after(() => rmSync(folder, { recursive: true }));

it('leaves out advice, with the space before it', () => {
  assert.deepEqual(development.message('Api'), ['No Api. Bind Api.', 'Gone. Find it.', true]);
  assert.deepEqual(production.message('Api'), ['No Api.', 'Gone.', false]);
});

it("shortens internal names, out of the way of a subclass's", () => {
  const counter = new production.Counter();
  assert.doesNotMatch(code, /onlyOurs|hiddenStep/);
  assert.match(Object.keys(counter).join(), /^publicCount,\$\w$/);
  assert.deepEqual([counter.add(), production.Counter.name], [2, 'Counter']);
});

it("keeps names that are stored, parsed, indexed, the platform's or a user's", () => {
  assert.deepEqual(production.others({ kind: '', claimedKey: 5 }, 'indexedKey'), [
    16,
    '{"outerKey":{"innerKey":1}}',
    3,
    4,
    5,
    ['shown'],
  ]);
});
