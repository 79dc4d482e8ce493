// The model test over many more seeds than CI has time for.
//
//   npm run test:model -- [count = 20000] [first seed = 1]
import { launchChromium, withModule } from '../support/run-in-browser.mjs';

const BATCH = 1000;
const [count = 20_000, first = 1] = process.argv.slice(2).map(Number);
const browser = await launchChromium();
for (let done = 0; done < count && !process.exitCode; done += BATCH) {
  const size = Math.min(BATCH, count - done);
  const failure = await withModule(browser, 'test/model/run-model.ts', (call) =>
    call('firstFailure', first + done, size),
  );
  if (failure) {
    console.error(
      `Seed ${failure.seed}: ${failure.violations.join('\n')}\nafter ${failure.story.join(', ')}`,
    );
    process.exitCode = 1;
  } else console.log(`${done + size} of ${count} seeds hold`);
}
await browser.close();
