import { writeFileSync } from 'node:fs';
import { esbuildPlugin } from '@web/dev-server-esbuild';
import { chromeLauncher, defaultReporter } from '@web/test-runner';
import { launchOptions } from './test/support/find-browser.mjs';
import { flakyFiles } from './test/support/flaky-files.mjs';
import { realInput } from './test/support/real-input.mjs';
import { webkitLauncher } from './test/support/webkit-launcher.mjs';

const { TEST_ENGINE, TEST_COUNTS, TEST_WITHOUT_URLPATTERN, TEST_PRODUCTION } = process.env;

/** Tests import the public entry points, which are served from the source or from the production build. */
const entryPoints = {
  name: 'entry-points',
  resolveImport({ source }) {
    const entry = /^scopeway(\/\w+)?$/.exec(source);
    const file = entry ? `${entry[1] ?? ''}/index` : /^(?:\.\.\/)+src(\/.*)\.js$/.exec(source)?.[1];
    return file && (TEST_PRODUCTION ? `/dist/production${file}.js` : `/src${file}.ts`);
  },
};

/** A test that loads a source file by its URL gets the built one. */
function builtInstead(context, next) {
  const built = context.url.replace(/^\/src(\/.*)\.ts(?=\?|$)/, '/dist/production$1.js');
  return built === context.url ? next() : context.redirect(built);
}

const testsOf = (suite) => (suite ? [...suite.tests, ...suite.suites.flatMap(testsOf)] : []);

/** Hands test/run.mjs the counts. A file that fails outside any test counts as one failure. */
const counter = {
  stop({ sessions }) {
    const counts = { passed: 0, failed: 0, skipped: 0, failures: [] };
    for (const session of sessions) {
      const tests = testsOf(session.testResults);
      for (const test of tests) counts[test.skipped ? 'skipped' : test.passed ? 'passed' : 'failed']++;
      if (!session.passed && tests.every((test) => test.passed || test.skipped)) counts.failed++;
      const errors = [
        ...session.errors,
        ...tests.filter(({ error }) => error).map(({ name, error }) => ({ ...error, name })),
      ];
      counts.failures.push(
        ...errors.map(({ name = '', message }) => `${session.testFile} ${name}: ${message}`),
      );
    }
    if (TEST_COUNTS) writeFileSync(TEST_COUNTS, JSON.stringify(counts));
  },
};

/** Gives each file a new tab. A reused one's history fills up, and going Back may then leave the test page. */
async function freshTabLauncher() {
  const launcher = chromeLauncher({ launchOptions: await launchOptions(TEST_ENGINE) });
  const startSession = launcher.startSession.bind(launcher);
  launcher.startSession = async (id, url) => {
    const used = launcher.inactivePages.splice(0);
    await Promise.all(used.map(({ puppeteerPage }) => puppeteerPage.close()));
    return startSession(id, url);
  };
  return launcher;
}

const launcher = TEST_ENGINE === 'webkit' ? webkitLauncher() : await freshTabLauncher();

export default {
  files: ['{test,demo}/**/*.test.ts', '!**/*.node.test.ts', '!**/node_modules/**'],
  nodeResolve: { exportConditions: ['browser', 'default'] },
  // One page at a time: focus, animation frames and view transitions need the foreground tab.
  concurrency: 1,
  browserStartTimeout: 90_000,
  testsStartTimeout: 90_000,
  testsFinishTimeout: 240_000,
  testFramework: { config: { timeout: 20_000 } },
  browsers: [launcher],
  plugins: [
    entryPoints,
    realInput(launcher),
    flakyFiles(),
    esbuildPlugin({ ts: true, target: 'es2022', tsconfig: 'tsconfig.json' }),
  ],
  middleware: TEST_PRODUCTION ? [builtInstead] : [],
  reporters: [defaultReporter({ reportTestProgress: false }), counter],
  testRunnerHtml: (framework) => `<!doctype html>
    <html lang="en">
      <body>
        ${TEST_WITHOUT_URLPATTERN ? '<script>delete window.URLPattern;</script>' : ''}
        ${TEST_PRODUCTION ? '<script>window.productionBuild = true;</script>' : ''}
        <script type="module" src="${framework}"></script>
      </body>
    </html>`,
};
