import { expect } from '@open-wc/testing';
import { runModel } from './run-model.js';

// The model needs the Navigation API to see where the browser really is.
const describeIfAble = 'navigation' in window ? describe : describe.skip;

describeIfAble('random apps beside iframes and other scripts', () => {
  for (const [where, seeds] of [
    ['browser', 12],
    ['browser without the Navigation API', 6],
  ] as const) {
    it(`keep address, DOM and scopes in agreement and return to their own entries, in a ${where}`, async () => {
      for (let seed = 1; seed <= seeds; seed++) {
        const { violations, story } = await runModel(seed, where);
        expect(violations, `seed ${seed}: ${violations[0]}\nafter ${story.join(', ')}\n`).to.eql([]);
      }
    }).timeout(120_000);
  }
});
