import assert from 'node:assert/strict';
import { it } from 'node:test';
import { apiReport, elementsManifest } from '../../.ci/api-report.mjs';
import { read } from './support.js';

const { text, undocumented } = apiReport();

it('has the API that the committed report describes (after an intended change: npm run api)', () => {
  assert.equal(text, read('.ci/api-report.txt'));
});

it('has a doc comment on every export', () => {
  assert.deepEqual(undocumented, []);
});

it('describes every element in the committed manifest (after an intended change: npm run api)', () => {
  const manifest = elementsManifest();
  assert.equal(manifest, read('custom-elements.json'));
  assert.deepEqual(
    JSON.parse(manifest).modules.flatMap(({ declarations }) => declarations.map(({ tagName }) => tagName)),
    ['route-shell', 'route-outlet', 'scope-provider', 'route-module', 'route-page', 'scope-inspector'],
  );
});
