// Builds dist/ from nothing, so that the output of a deleted source file is never packed.
// `--no-check` saves the time of type checking.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compile } from './build/compile.mjs';
import { ENTRIES, indexOf } from './entries.mjs';

const root = join(import.meta.dirname, '..');
const browser = Object.keys(ENTRIES).filter((name) => !ENTRIES[name].isTool);
const files = await compile(join(root, 'tsconfig.build.json'), browser.map(indexOf), {
  check: !process.argv.includes('--no-check'),
});

rmSync(join(root, 'dist'), { recursive: true, force: true });
for (const [path, text] of files) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
