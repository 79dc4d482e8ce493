import { expect } from '@open-wc/testing';
import { runModel } from './run-model.js';
import { PRODUCTION } from '../support/build.js';

// The model needs the Navigation API to see where the browser really is, and the router's internals by their names.
const describeIfAble = 'navigation' in window && !PRODUCTION ? describe : describe.skip;

describeIfAble('random apps beside iframes and other scripts', () => {
  for (const [where, app, seeds] of [
    ['browser', 'plain', 12],
    ['browser without the Navigation API', 'plain', 6],
    ['browser', 'data', 8],
    ['browser without the Navigation API', 'data', 4],
  ] as const) {
    it(`keep address, DOM and scopes in agreement and return to their own entries, in a ${where}${app === 'data' ? ', as data and routes change' : ''}`, async () => {
      for (let seed = 1; seed <= seeds; seed++) {
        const { violations, story } = await runModel(seed, where, app);
        expect(violations, `seed ${seed}: ${violations[0]}\nafter ${story.join(', ')}\n`).to.eql([]);
      }
    }).timeout(120_000);
  }
});
