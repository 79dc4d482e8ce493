// `npm run size`: what each source file adds to an app under the `production` condition, and the totals.
import { CORE_ROUTER, SCOPES_ALONE, WHOLE_ROUTER, bundle, gzipped } from '../support/bundle-size.mjs';

const BUNDLES = { 'scopeway/core': CORE_ROUTER, scopeway: WHOLE_ROUTER, 'scopeway/di': SCOPES_ALONE };
const rows = new Map();
const totals = [];

for (const [name, contents] of Object.entries(BUNDLES)) {
  try {
    const { code, inputs } = await bundle({ contents });
    for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
      const source = path.replace(/^dist\/production\/(.*)\.js$/, 'src/$1.ts');
      if (bytesInOutput) rows.set(source, { ...rows.get(source), [name]: bytesInOutput });
    }
    totals.push(
      `${name}: ${gzipped(code).toLocaleString('en')} B gzipped, ${code.length.toLocaleString('en')} B minified`,
    );
  } catch (error) {
    totals.push(`${name}: ${error.errors?.[0].text ?? error}`);
    process.exitCode = 1;
  }
}

const line = (cell, label) =>
  `${Object.keys(BUNDLES)
    .map((name) => String(cell(name)).padStart(14))
    .join('')}  ${label}`;
console.log(line((name) => name, 'minified bytes, before gzip'));
for (const path of [...rows.keys()].sort()) console.log(line((name) => rows.get(path)[name] ?? '', path));
console.log(`\n${totals.join('\n')}`);
