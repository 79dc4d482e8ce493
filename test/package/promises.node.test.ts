import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { brokenPromises } from '../../.ci/api-checks.mjs';
import { apiReport } from '../../.ci/api-report.mjs';
import { entryFields } from '../../.ci/entries.mjs';
import { read, root } from './support.js';

const { text, unexported } = apiReport();

it('lists every entry in package.json (after an intended change: npm run api)', () => {
  const { exports, typesVersions, sideEffects } = JSON.parse(read('package.json'));
  assert.deepEqual({ exports, typesVersions, sideEffects }, entryFields());
});

it('exports every type that a public signature mentions', () => {
  assert.deepEqual(unexported, []);
});

/** Released declarations that are spelt differently now, or have grown in a way that the comparison cannot tell from a change. */
const RESPELT = [
  'type ErrorReaction = (typeof REACTIONS)[number];',
  'type OnceOwner = (Host & Watcher) | WatchController;',
  // These give a subtype of RouteLocation.
  'ActivatedRoute: get value(): RouteLocation;',
  'ActivatedRoute: subscribe(listener: (location: RouteLocation) => void): () => void;',
  // It has names for the steps that only new features take.
  "TimelineBar: readonly name: NavigationStep['name'] | 'push' | 'pop' | 'rollback';",
];

for (const report of readdirSync(join(root, '.ci')).filter((name) => /^api-report-.*\.txt$/.test(name))) {
  it(`keeps all that ${report} lists`, () => {
    assert.deepEqual(
      brokenPromises(read(`.ci/${report}`), text).filter((line) => !RESPELT.includes(line)),
      [],
    );
  });
}

describe('the comparison of API reports', () => {
  const report = (code: string, names = 'A') => `EXPORTS\n\nscopeway\n  ${names}\n\nDECLARATIONS\n\n${code}`;
  const cases = [
    ['a new member', 'class A { a(): void; }', 'class A { a(): void; b(): void; }', true],
    ['a new optional parameter', 'function A(a: 1): 1;', 'function A(a: 1, b?: 2): 1;', true],
    ['a wider parameter', 'function A(a: 1): 1;', 'function A(b: 1 | 2): 1;', true],
    [
      'a member moved to a base',
      'interface A { a: 1; }',
      'interface A extends B {} interface B { a: 1; }',
      true,
    ],
    ['a lost member', 'class A { a(): void; }', 'class A {}', false],
    ['a lost overload', 'function A(a: 1): 1; function A(a: 2): 2;', 'function A(a: 1): 1;', false],
    ['a new required parameter', 'function A(a: 1): 1;', 'function A(a: 1, b: 2): 1;', false],
    ['a narrower parameter', 'function A(a: 1 | 2): 1;', 'function A(a: 1): 1;', false],
    ['a wider result', 'function A(): 1;', 'function A(): 1 | undefined;', false],
    ['an option that is now required', 'interface A { a?: 1; }', 'interface A { a: 1; }', false],
    ['a new required option', 'interface A { a?: 1; }', 'interface A { a?: 1; b: 1; }', false],
    ['a member that is now read-only', 'class A { a: 1; }', 'class A { readonly a: 1; }', false],
  ] as const;
  for (const [change, then, now, isAllowed] of cases) {
    it(`${isAllowed ? 'allows' : 'refuses'} ${change}`, () => {
      assert.equal(brokenPromises(report(then), report(now)).length, isAllowed ? 0 : 1);
    });
  }

  it('refuses a lost export', () => {
    assert.deepEqual(brokenPromises(report('class A {}'), report('class A {}', 'B')), ['scopeway exports A']);
  });
});
