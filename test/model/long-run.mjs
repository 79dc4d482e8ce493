// The model test over many more seeds than CI has time for.
//
//   npm run test:model -- [count = 20000] [first seed = 1] [--only=memory|chromium|firefox] [--app=plain|data]
//
// A story on the browser's history waits for the browser, so each of those runs gets one seed in a hundred.
import { parseArgs } from 'node:util';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';
import { withModule } from '../support/run-in-browser.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, app: { type: 'string' } },
});
const [count = 20_000, first = 1] = positionals.map(Number);

const onBrowserHistory = (engine) =>
  ['browser', 'browser without the Navigation API'].map((where) => ({
    name: engine,
    engine,
    where,
    seeds: Math.ceil(count / 100),
    batch: 20,
  }));
const runs = [
  { name: 'memory', engine: 'chromium', where: 'memory', seeds: count, batch: 1000 },
  ...['chromium', 'firefox'].flatMap(onBrowserHistory),
].filter(({ name }) => name === (values.only ?? name));
if (!runs.length) throw new Error(`--only takes memory, chromium or firefox, not ${values.only}.`);

const apps = ['plain', 'data'].filter((app) => app === (values.app ?? app));
if (!apps.length) throw new Error(`--app takes plain or data, not ${values.app}.`);

for (const { engine, where, seeds, batch, app } of runs.flatMap((run) =>
  apps.map((app) => ({ ...run, app })),
)) {
  const browser = await puppeteer.launch({ ...(await launchOptions(engine)), protocolTimeout: 3_600_000 });
  try {
    for (let done = 0; done < seeds; done += batch) {
      const size = Math.min(batch, seeds - done);
      const failure = await withModule(browser, 'test/model/run-model.ts', (call) =>
        call('firstFailure', first + done, size, where, app),
      );
      if (failure) {
        const { seed, violations, story } = failure;
        console.error(
          `${engine}, ${where}, ${app}, seed ${seed}: ${violations.join('\n')}\nafter ${story.join(', ')}`,
        );
        process.exitCode = 1;
        break;
      }
      console.log(`${engine}, ${where}, ${app}: ${done + size} of ${seeds} seeds hold`);
    }
  } finally {
    await browser.close();
  }
}
