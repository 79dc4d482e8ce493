// Builds the manual and the API reference as a site, in site/dist.
//
//   npm run docs                     builds it; a dead link fails the build
//   npm run docs -- --serve          and then serves it on this machine
//   npm run docs -- --base /manual/  builds it for a sub-path
import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { OUT, ROOT, SITE, STAGE } from './folders.mjs';

const { values: flags } = parseArgs({
  options: { serve: { type: 'boolean' }, base: { type: 'string', default: '/' } },
});

function installIfMissing() {
  const read = (...path) => JSON.parse(readFileSync(join(SITE, ...path, 'package.json'), 'utf8'));
  const isInstalled = ([name, version]) =>
    existsSync(join(SITE, 'node_modules', name)) && read('node_modules', name).version === version;
  if (Object.entries(read().devDependencies).every(isInstalled)) return;
  console.log('Installing the site generator…');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: SITE, stdio: 'inherit' });
}

/** The pages keep their places relative to each other, so links that work in the repository work here. */
function stagePages() {
  rmSync(STAGE, { recursive: true, force: true });
  const copies = {
    'README.md': 'index.md',
    docs: 'docs',
    'site/icon.svg': 'public/icon.svg',
    'site/theme': '.vitepress/theme',
    'site/node_modules/@mermaid-js/tiny/dist/mermaid.tiny.js': 'public/mermaid.js',
  };
  for (const [from, to] of Object.entries(copies))
    cpSync(join(ROOT, from), join(STAGE, to), { recursive: true });
  writeFileSync(join(STAGE, '.vitepress/config.mjs'), `export { default } from '../../config.mjs';\n`);
}

installIfMissing();
stagePages();
const { writeReference } = await import('./reference.mjs');
await writeReference();
const { build } = await import('vitepress');
await build(STAGE, { base: flags.base });
console.log(`The site is in ${OUT}.`);

if (flags.serve) {
  const { preview } = await import('vite');
  const server = await preview({ configFile: false, appType: 'mpa', base: flags.base, root: SITE });
  server.printUrls();
}
