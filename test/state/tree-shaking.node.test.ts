import assert from 'node:assert/strict';
import { it } from 'node:test';
import { build } from 'esbuild';

/** The source files that leave bytes in the bundle of an app. */
async function shippedBy(contents: string) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return inputs.filter(([, { bytesInOutput }]) => bytesInOutput).map(([path]) => path);
}

const OPTIONAL =
  /^src\/(commands\/|signals\/|state\/(bloc|bloc-observer|handler-run|transformers|dispatcher|derive|change-notifier)\.ts|elements\/watching\/(once|readiness))/;

it('ships no blocs, commands, signals or helpers to an app that uses only Cubit and WatchingElement', async () => {
  const files = await shippedBy(`export { Cubit, WatchingElement } from 'scopeway';`);
  assert.ok(files.includes('src/state/cubit.ts'));
  assert.deepEqual(
    files.filter((path) => OPTIONAL.test(path)),
    [],
  );
});

it('ships no commands or signals to an app that imports all of the root entry', async () => {
  const files = await shippedBy(`export * from 'scopeway';`);
  assert.ok(files.includes('src/state/bloc.ts'));
  assert.deepEqual(
    files.filter((path) => /commands|signal/.test(path)),
    [],
  );
});

it('ships no retry code to an app that uses only Command', async () => {
  const files = await shippedBy(`export { Command } from 'scopeway/commands';`);
  assert.ok(files.includes('src/commands/command.ts'));
  assert.deepEqual(
    files.filter((path) => /retry/.test(path)),
    [],
  );
});
