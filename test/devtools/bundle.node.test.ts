import assert from 'node:assert/strict';
import { it } from 'node:test';
import { build } from 'esbuild';

async function bundle(contents: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    bundle: true,
    format: 'esm',
    define: { 'import.meta.env.DEV': 'false' },
    write: false,
    metafile: true,
  });
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  return {
    code: outputFiles[0].text,
    toolFiles: files.filter((path) => /^src\/(devtools|testing)\//.test(path)),
  };
}

const APP = ['', '/commands', '/signals', '/annotations']
  .map((path) => `export * from 'scopeway${path}';`)
  .join('');

it('adds no byte to an app that does not import it, or does so only in development', async () => {
  for (const app of [APP, `${APP} if (import.meta.env.DEV) await import('scopeway/devtools');`]) {
    const { code, toolFiles } = await bundle(app);
    assert.deepEqual(toolFiles, []);
    assert.ok(!code.includes('scope-inspector'));
  }
});

it('survives tree shaking when it is imported for its effect', async () => {
  assert.match((await bundle(`import 'scopeway/devtools';`)).code, /define\("scope-inspector"/);
});

it('can be imported where there is no document', async () => {
  assert.equal(typeof (await import('scopeway/devtools')).ScopeInspector, 'function');
});
