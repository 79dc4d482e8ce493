// Runs the tests and ends with one line of totals.
//
//   npm test                      in Chromium and Node, all but the slow files and test/package, which needs the npm registry
//   npm test -- test/di           the files whose path starts with one of the arguments
//   npm test -- --firefox         the browser tests in Firefox
//   npm test -- --no-urlpattern   the tests of routing with the native URLPattern removed
//   npm test -- --production      the browser tests against the built production files
//   npm test -- --packaged        the demo's tests in the Chromium from npm, which a bare machine falls back on
//   npm test -- --all             all of the above, with every file
//   npm test -- --webkit          the browser tests in WebKitGTK; without a display, under xvfb-run
//
// `*.node.test.ts` runs in Node; any other `*.test.ts` runs in the browser.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { HAS_PACKAGED_CHROMIUM, launchOptions } from './support/find-browser.mjs';

const flag = { type: 'boolean' };
const { values: flags, positionals: prefixes } = parseArgs({
  allowPositionals: true,
  options: {
    firefox: flag,
    webkit: flag,
    'no-urlpattern': flag,
    production: flag,
    packaged: flag,
    all: flag,
  },
});

function testFiles(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    const path = `${folder}/${item.name}`;
    if (item.isDirectory()) return ['node_modules', 'fixtures'].includes(item.name) ? [] : testFiles(path);
    return path.endsWith('.test.ts') ? [path] : [];
  });
}

const isPackageTest = (path) => path.startsWith('test/package/');
const SLOW = [
  'test/conduit/',
  'test/demo/server.',
  'test/hot/',
  'test/manual/',
  'test/model/sabotage.',
  'test/server/isolation.',
  'test/server/real-browser.',
];
const isQuick = (path) => !isPackageTest(path) && !SLOW.some((prefix) => path.startsWith(prefix));
const files = ['test', 'demo']
  .flatMap(testFiles)
  .filter((path) =>
    prefixes.length ? prefixes.some((prefix) => path.startsWith(prefix)) : flags.all || isQuick(path),
  );
const nodeFiles = files.filter((path) => path.endsWith('.node.test.ts'));
const browserFiles = files.filter((path) => !nodeFiles.includes(path));
const totals = { passed: 0, failed: 0, skipped: 0 };
/** Repeated at the end, since the log of a whole run is too long to search. */
const failures = [];
const scratch = mkdtempSync(join(tmpdir(), 'scopeway-test-'));
const report = join(scratch, 'report');

function run(title, args, env, parse) {
  console.log(`\n${title}`);
  rmSync(report, { force: true });
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, ...env } });
  const counts = existsSync(report)
    ? parse(readFileSync(report, 'utf8'))
    : { passed: 0, failed: 0, skipped: 0 };
  // A runner that crashed has failed, whatever it had counted by then.
  if (status !== 0) counts.failed ||= 1;
  for (const key of Object.keys(totals)) totals[key] += counts[key];
  if (counts.failed) failures.push(`\nFailed in ${title}:`, ...(counts.failures ?? []));
  console.log(`${title}: passed ${counts.passed}, failed ${counts.failed}, skipped ${counts.skipped}`);
}

function inBrowser(title, env, paths = browserFiles) {
  if (!paths.length) return;
  const args = ['node_modules/@web/test-runner/dist/bin.js', ...paths];
  run(title, args, { ...env, TEST_COUNTS: report }, JSON.parse);
}

function inNode(title, paths, env) {
  if (!paths.length) return;
  const reporters = [
    ['spec', 'stdout'],
    ['tap', report],
  ].flatMap(([name, to]) => [`--test-reporter=${name}`, `--test-reporter-destination=${to}`]);
  run(title, ['--import=tsx', '--expose-gc', '--test', ...reporters, ...paths], env, (tap) => {
    const count = (name) => Number(new RegExp(`^# ${name} (\\d+)$`, 'm').exec(tap)?.[1] ?? 0);
    const blocks = tap.match(/^ *not ok .*?^ +\.\.\.$/gms) ?? [];
    return {
      passed: count('pass'),
      failed: count('fail') + count('cancelled'),
      skipped: count('skipped'),
      failures: blocks.filter((block) => !block.includes('subtestsFailed')),
    };
  });
}

try {
  if (!files.length) throw new Error(`No test file starts with ${prefixes.join(' or ')}.`);
  if (flags.all || flags.production || files.some(isPackageTest))
    execSync('node .ci/build.mjs --no-check', { stdio: 'inherit' });
  if (flags.all || !Object.keys(flags).length) {
    await launchOptions();
    inBrowser('Chromium', {});
    inNode('Node', nodeFiles, {});
  }
  if (flags.all || flags['no-urlpattern']) {
    const paths = browserFiles.filter((path) => /^test\/(core|elements|router)\/[^/]+$/.test(path));
    inBrowser('Chromium without URLPattern', { TEST_WITHOUT_URLPATTERN: '1' }, paths);
  }
  if (flags.all || flags.production) {
    const env = { TEST_PRODUCTION: '1' };
    inBrowser('Chromium, production build', env);
    const hydrating = nodeFiles.filter((path) => path === 'test/server/real-browser.node.test.ts');
    inNode('Server and Chromium, production build', hydrating, env);
  }
  if (flags.packaged || (flags.all && HAS_PACKAGED_CHROMIUM)) {
    const env = { TEST_PACKAGED: '1' };
    const isOfDemo = (path) => /^(test\/)?demo\//.test(path) && isQuick(path);
    // It is unpacked on first use, which tests that run side by side must not race for.
    if (HAS_PACKAGED_CHROMIUM) await (await import('@sparticuz/chromium')).default.executablePath();
    inBrowser('Chromium from npm', env, browserFiles.filter(isOfDemo));
    inNode('Chromium from npm, driven from Node', nodeFiles.filter(isOfDemo), env);
  }
  if (flags.all || flags.firefox) {
    await launchOptions('firefox');
    inBrowser('Firefox', { TEST_ENGINE: 'firefox' });
    const driven = nodeFiles.filter((path) => /[/.]real-browser\.node\.test\.ts$/.test(path));
    inNode('Firefox, driven from Node', driven, { TEST_ENGINE: 'firefox' });
  }
  if (flags.webkit) inBrowser('WebKit', { TEST_ENGINE: 'webkit' });
} catch (error) {
  console.error(error.message);
  totals.failed++;
} finally {
  rmSync(scratch, { recursive: true });
}

for (const failure of failures) console.log(failure.slice(0, 4000));
console.log(
  `\n${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ''}`,
);
process.exitCode = totals.failed ? 1 : 0;
