import { expect } from '@open-wc/testing';
import { runModel } from './run-model.js';

const BATCH = 50;

describe('random apps under random use and faults', () => {
  for (let first = 1; first <= 200; first += BATCH) {
    it(`keep URL, DOM and scopes in agreement and close everything once, for seeds from ${first}`, async () => {
      const seen = new Set();
      for (let seed = first; seed < first + BATCH; seed++) {
        const { violations, story, statuses } = await runModel(seed);
        expect(violations, `seed ${seed}: ${violations[0]}\nafter ${story.join(', ')}\n`).to.eql([]);
        for (const status of statuses) seen.add(status);
      }
      expect([...seen]).to.include.members(['completed', 'blocked', 'superseded', 'failed']);
    }).timeout(120_000);
  }
});
