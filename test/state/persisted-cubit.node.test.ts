import assert from 'node:assert/strict';
import { it } from 'node:test';
import { build } from 'esbuild';
import { PersistedCubit } from 'scopeway/state';
import { flush, reportedDuring } from '../support/async.js';
import { launchChromium, withModule } from '../support/run-in-browser.mjs';

it('works in memory, silently, where there is no window', async () => {
  const options = { key: 'count', version: 1 };
  const reported = await reportedDuring(() => {
    const cubit = new PersistedCubit(0, options);
    cubit.emit(1);
    assert.deepEqual([cubit.state, new PersistedCubit(0, options).state], [1, 0]);
    cubit.close();
  });
  assert.deepEqual(reported, []);
});

it('uses the storage that it is given', async () => {
  const items = new Map<string, string>();
  const storage = { getItem: (key) => items.get(key) ?? null, setItem: (key, text) => items.set(key, text) };
  const options = { key: 'count', version: 1, storage };
  new PersistedCubit(0, options).emit(1);
  await flush();
  assert.equal(new PersistedCubit(0, options).state, 1);
});

it('costs an app that uses only Cubit and Scope nothing, nor do findAll and resetLazySingletons', async () => {
  const { outputFiles } = await build({
    stdin: { contents: `export { Cubit, Scope } from 'scopeway';`, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
  });
  assert.match(outputFiles[0].text, /src\/state\/cubit\.ts/);
  assert.doesNotMatch(outputFiles[0].text, /src\/(state\/(persisted|stor)|di\/bulk)/);
});

it('keeps two tabs in step, and keeps the older from overwriting the newer', async (context) => {
  const browser = await launchChromium();
  context.after(() => browser.close());
  await withModule(browser, 'test/state/persisted-tab.ts', async (first, page) => {
    const tab = await browser.newPage();
    await tab.goto(page.url());
    const second = (name, ...args) =>
      tab.evaluate(`import('/module.js').then((module) => module.${name}(...${JSON.stringify(args)}))`);
    await first('open', 1);
    await second('open', 1);
    await first('add', 'a');
    await second('whenItHas', 1, 0);
    await second('add', 'b');
    assert.deepEqual(await first('whenItHas', 2, 0), { state: ['a', 'b'], codes: [], stored: ['a', 'b'] });

    await tab.reload();
    await second('open', 2);
    await second('add', 'new');
    await first('whenItHas', 2, 1);
    await first('add', 'old');
    assert.deepEqual(await first('whenItHas', 3, 1), {
      state: ['a', 'b', 'old'],
      codes: ['stored-state-newer'],
      stored: ['a', 'b', 'new'],
    });
  });
});
