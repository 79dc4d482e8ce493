import assert from 'node:assert/strict';
import { it } from 'node:test';
import { CORE_ROUTER, SCOPES_ALONE, WHOLE_ROUTER, bundle, bundleSize } from '../support/bundle-size.mjs';

// Minified and gzipped, without Lit, under the `production` condition. Each is just above today's size.
const CEILINGS = [
  ['the core with its elements', CORE_ROUTER, 31_500],
  ['the router with its features', WHOLE_ROUTER, 45_900],
  ['scopes alone', SCOPES_ALONE, 8100],
] as const;

for (const [what, contents, ceiling] of CEILINGS) {
  it(`ships ${what} in at most ${ceiling} bytes`, async () => {
    const size = await bundleSize({ contents });
    assert.ok(size <= ceiling, `It takes ${size}.`);
  });
}

it('bundles without a warning', async () => {
  assert.deepEqual((await bundle({ contents: `export * from 'scopeway';` })).warnings, []);
});
