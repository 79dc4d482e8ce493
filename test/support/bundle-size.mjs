import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '../..');

export const WHOLE_ROUTER = `export { createRouter, Bind, inject, Cubit, WatchingElement } from 'scopeway';`;
export const SCOPES_ALONE = `export { Scope, Bind, inject } from 'scopeway/di';`;

/** What the app has anyway, and the polyfill that is fetched only where it is needed. */
const SHARED = ['lit', 'urlpattern-polyfill'];

/** Stands in for each file whose path matches, so that what only that file needs is left out too. */
const leavingOut = (filter) => ({
  name: 'leave out',
  setup: (bundler) => bundler.onResolve({ filter }, () => ({ path: 'x', external: true })),
});

/** The bytes that a module adds to an app: bundled and minified by esbuild, then gzipped at level 9. */
export async function bundleSize({ contents, external = [], resolveDir = root, without }) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
    external: [...SHARED, ...external],
    // Vaadin ships a script for development inside a licence comment.
    legalComments: 'none',
    plugins: without ? [leavingOut(without)] : [],
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
