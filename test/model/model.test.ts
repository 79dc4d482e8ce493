import { expect } from '@open-wc/testing';
import { runModel } from './run-model.js';
import { PRODUCTION } from '../support/build.js';

const BATCH = 50;
const BATCHES = [
  ...[1, 51, 101, 151].map((first) => ['plain', first] as const),
  // These laws read the router's internals, whose names the production build shortens.
  ...(PRODUCTION ? [] : [1, 51, 101]).map((first) => ['data', first] as const),
];
const LAWS = {
  plain: 'URL, DOM and scopes in agreement and close everything once',
  data: 'those laws as data and routes change, show nothing stale and start nothing behind a guard',
};

describe('random apps under random use and faults', () => {
  for (const [app, first] of BATCHES) {
    it(`keep ${LAWS[app]}, for seeds from ${first}`, async () => {
      const seen = new Set();
      for (let seed = first; seed < first + BATCH; seed++) {
        const { violations, story, statuses } = await runModel(seed, 'memory', app);
        expect(violations, `seed ${seed}: ${violations[0]}\nafter ${story.join(', ')}\n`).to.eql([]);
        for (const status of statuses) seen.add(status);
      }
      expect([...seen]).to.include.members(['completed', 'blocked', 'superseded', 'failed']);
    }).timeout(120_000);
  }
});
