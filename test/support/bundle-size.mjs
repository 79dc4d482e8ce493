import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '../..');

const routerFrom = (entry) =>
  `export { createRouter, Bind, inject, Cubit, WatchingElement } from '${entry}';`;
export const WHOLE_ROUTER = routerFrom('scopeway');
export const CORE_ROUTER = routerFrom('scopeway/core');
export const SCOPES_ALONE = `export { Scope, Bind, inject } from 'scopeway/di';`;

/** What the app has anyway, and the polyfill that is fetched only where it is needed. */
const SHARED = ['lit', 'urlpattern-polyfill'];

/** Bundles and minifies a module as an app's production build would. Scopeway comes from dist/. */
export async function bundle({ contents, external = [], resolveDir = root }) {
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents, resolveDir },
    absWorkingDir: root,
    // Not the repository's, whose paths lead to the source.
    tsconfigRaw: {},
    conditions: ['production', 'module'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
    external: [...SHARED, ...external],
    // Vaadin ships a script for development inside a licence comment.
    legalComments: 'none',
    logLevel: 'silent',
    metafile: true,
    write: false,
  });
  return { code: outputFiles[0].contents, inputs: Object.values(metafile.outputs)[0].inputs, warnings };
}

export const gzipped = (code) => gzipSync(code, { level: 9 }).length;

/** The bytes that a module adds to an app: bundled and minified by esbuild, then gzipped at level 9. */
export const bundleSize = async (module) => gzipped((await bundle(module)).code);
