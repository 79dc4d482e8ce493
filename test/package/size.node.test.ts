import assert from 'node:assert/strict';
import { it } from 'node:test';
import { SCOPES_ALONE, WHOLE_ROUTER, bundleSize } from '../support/bundle-size.mjs';

// These are ceilings against growth. The targets, which are not met, are in docs/performance.md.
const CEILINGS = [
  ['the router with its elements', WHOLE_ROUTER, 33_500],
  ['scopes alone', SCOPES_ALONE, 8100],
] as const;

for (const [what, contents, ceiling] of CEILINGS) {
  it(`ships ${what} in at most ${ceiling} bytes`, async () => {
    const size = await bundleSize({ contents });
    assert.ok(size <= ceiling, `It takes ${size}.`);
  });
}
