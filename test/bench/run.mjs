// Runs the benchmarks and prints their medians and ratios.
//
//   npm run bench           all of them
//   npm run bench -- di     those whose file name starts with one of the arguments
//
// A `*.bench.ts` file runs in Chromium, on the production build. Its default export is an async function that returns a list of
// results of `compare` (harness.ts), or of plain objects, which are printed as they are.
// A `*.bench.mjs` file runs in Node and prints for itself.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { launchChromium, withModule } from '../support/run-in-browser.mjs';
import { production } from './production.mjs';

const here = import.meta.dirname;
const root = join(here, '../..');

function installPeersIfMissing() {
  const { devDependencies } = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8'));
  const isInstalled = (name) => existsSync(join(here, 'node_modules', name, 'package.json'));
  if (Object.keys(devDependencies).every(isInstalled)) return;
  console.log('Installing the packages to compare with…');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: here, stdio: 'inherit' });
}

async function runInBrowser(browser, file) {
  const results = await withModule(browser, `test/bench/${file}`, (call) => call('default'), [production]);
  if (!results || results.length === 0) throw new Error('Its default export returned no results.');
  return [results].flat();
}

function formatTime(nanoseconds) {
  const [scale, unit] = nanoseconds >= 1e6 ? [1e6, 'ms'] : nanoseconds >= 1e3 ? [1e3, 'µs'] : [1, 'ns'];
  return `${(nanoseconds / scale).toFixed(1)} ${unit}`;
}

function print(results) {
  const isComparison = (result) => result.rows?.every((row) => 'ratio' in row);
  for (const { title, rows } of results.filter(isComparison)) {
    const width = Math.max(...rows.map(({ name }) => name.length));
    console.log(`\n${title}`);
    for (const { name, median, ratio } of rows) {
      console.log(
        `  ${name.padEnd(width)} ${formatTime(median).padStart(10)} ${ratio.toFixed(2).padStart(8)}×`,
      );
    }
  }
  const others = results.filter((result) => !isComparison(result));
  if (others.length) console.table(others);
}

function runInNode(file) {
  const { status } = spawnSync(process.execPath, [join(here, file)], { cwd: root, stdio: 'inherit' });
  if (status !== 0) throw new Error(`It ended with status ${status}.`);
}

const prefixes = process.argv.slice(2);
const all = readdirSync(here).filter((file) => /\.bench\.(ts|mjs)$/.test(file));
const unknown = prefixes.find((prefix) => !all.some((file) => file.startsWith(prefix)));
if (unknown !== undefined) {
  console.error(`No benchmark starts with "${unknown}". There are: ${all.join(', ')}.`);
  process.exit(1);
}

installPeersIfMissing();
execSync('node .ci/build.mjs --no-check', { cwd: root, stdio: 'inherit' });
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
let browser;
for (const file of all.filter((name) => !prefixes.length || prefixes.some((each) => name.startsWith(each)))) {
  console.log(`\n== ${file}`);
  try {
    if (file.endsWith('.mjs')) runInNode(file);
    else {
      browser ??= await launchChromium();
      console.log(await browser.version());
      print(await runInBrowser(browser, file));
    }
  } catch (error) {
    console.error(`${file} failed: ${error.message}`);
    process.exitCode = 1;
  }
}
await browser?.close();
