import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before, describe, it } from 'node:test';
import { launchChromium, withModule } from '../support/run-in-browser.mjs';

/** Changes one piece of a source file as it is bundled. */
const replacing = (filter: RegExp, original: string, broken: string) => ({
  name: 'sabotage',
  setup(build) {
    build.onLoad({ filter }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      assert.ok(source.includes(original), `${path} no longer has ${original}`);
      return { contents: source.replace(original, broken), loader: 'ts' };
    });
  },
});

const SABOTAGES = {
  'a navigation that does not roll back': [
    replacing(/transaction\.ts$/, 'abort();\n    this.rollBack();', 'abort();'),
    /other scopes are open/,
  ],
  'disposal in order of creation': [
    replacing(/ownership\.ts$/, 'cleanups.pop()', 'cleanups.shift()'),
    /closed before/,
  ],
  'a refused Back that is not undone': [
    replacing(/pipeline\.ts$/, 'history.moveTo(tree.historyEntry);', ''),
    /the address is/,
  ],
} as const;

describe('the model test notices', () => {
  let browser;
  before(async () => (browser = await launchChromium()));
  after(() => browser.close());

  for (const [what, [plugin, symptom]] of Object.entries(SABOTAGES)) {
    it(what, async () => {
      const failure = await withModule(
        browser,
        'test/model/run-model.ts',
        (call) => call('firstFailure', 1, 200),
        [plugin],
      );
      assert.match(failure?.violations.join('\n') ?? 'nothing went wrong', symptom);
    });
  }
});
