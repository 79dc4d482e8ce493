import assert from 'node:assert/strict';
import { it } from 'node:test';
import { type BuildOptions, build } from 'esbuild';

async function bundle(contents: string, options?: BuildOptions) {
  const stdin = { contents, resolveDir: process.cwd() };
  const { metafile } = await build({
    stdin,
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
    ...options,
  });
  const [{ inputs, imports }] = Object.values(metafile!.outputs);
  return {
    files: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput),
    imports: imports.map(({ path }) => path),
  };
}

const isFor = (side: string) => (path: string) => new RegExp(side).test(path);
const HYDRATION = 'src/hydrate/|ssr-client|devalue';
const SERVER = 'src/server/|@lit-labs/ssr/|parse5';

it('ships nothing of hydration or the server to an app that imports everything else', async () => {
  const entries = ['', '/core', '/query', '/commands', '/annotations', '/signals'];
  const { files } = await bundle(
    entries.map((entry, index) => `export * as e${index} from 'scopeway${entry}';`).join(''),
  );
  assert.ok(files.includes('src/router/features/transfer.ts'));
  assert.deepEqual(files.filter(isFor(`${HYDRATION}|${SERVER}`)), []);
});

it('ships hydration, and nothing of the server, to an app that hydrates', async () => {
  const { files } = await bundle(`export { hydrate } from 'scopeway/hydrate';`);
  for (const part of HYDRATION.split('|')) assert.ok(files.some(isFor(part)), part);
  assert.deepEqual(files.filter(isFor(SERVER)), []);
});

it("imports none of Node's modules for the server, beyond the one that Lit asks for", async () => {
  const { files, imports } = await bundle(`export * from 'scopeway/server';`, { platform: 'node' });
  assert.ok(files.includes('src/server/prerender.ts'));
  assert.deepEqual([...new Set(imports)], ['buffer']);
});
