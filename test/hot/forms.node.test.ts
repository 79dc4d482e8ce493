import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { openApp } from './support.js';

// As text, so that no formatter tidies it.
const FORMS = readFileSync(new URL('fixtures/forms.txt', import.meta.url), 'utf8');
const asOnWindows = (text: string) => `\uFEFF${text.replace(/^#!.*/, '').replace(/\r?\n/g, '\r\n')}`;
const SEEN =
  "import('/src/forms.ts').then(async (all) => [...(await all.seen()), all.default.name, all.default.label, Object.keys(all)])";

it('gives every form of statement the meaning that it has without hot updates, before and after an edit', async (t) => {
  const edited = FORMS.replace("'first'", "'second'");
  const files = { 'src/forms.ts': FORMS, 'src/edited.ts': edited };
  const plain = await openApp(t, { files, plugin: { hot: false } });
  const before = await plain.read(SEEN);
  await plain.open('');
  const after = await plain.read(SEEN.replace('forms', 'edited'));
  assert.deepEqual([before[2], after[2]], ['first 1', 'second 1']);

  const app = await openApp(t, { files });
  assert.deepEqual(await app.read(SEEN), before);
  await app.edit('forms.ts', "'first'", "'second'");
  // A variable that is assigned to keeps its value.
  assert.deepEqual(await app.read(SEEN), after.with(7, 'kept'));
  const saved = await app.updated(() => app.write({ 'src/forms.ts': asOnWindows(edited) }));
  assert.deepEqual([saved.files, saved.error], [[], undefined]);
});
