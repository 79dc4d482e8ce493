// What each router adds to an app: bundled and minified by esbuild, then gzipped at level 9.
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const here = import.meta.dirname;

/** What the app has anyway, and the polyfill that is fetched only where it is needed. */
const SHARED = ['lit', 'urlpattern-polyfill'];

const ROUTERS = [
  {
    name: 'Scopeway, with scopes, state and elements',
    contents: `export { createRouter, Bind, inject, Cubit, WatchingElement } from 'scopeway';`,
  },
  { name: '@lit-labs/router', contents: `export { Router, Routes } from '@lit-labs/router';` },
  { name: '@vaadin/router', contents: `export { Router } from '@vaadin/router';` },
  {
    name: '@tanstack/router-core, without a view layer',
    contents: `export { RouterCore, BaseRootRoute, BaseRoute } from '@tanstack/router-core';`,
  },
  {
    // Angular's own build tool links the package first, and can then drop more of it than esbuild can.
    name: '@angular/router, unlinked, without Angular and RxJS',
    contents: `export { provideRouter, withAutoCleanupInjectors, Router, RouterLink, RouterOutlet } from '@angular/router';`,
    external: ['@angular/common', '@angular/core', '@angular/platform-browser', 'rxjs'],
  },
];

async function measure({ contents, external = [] }) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: here },
    tsconfig: join(here, '../../tsconfig.json'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    define: { ngDevMode: 'false', 'process.env.NODE_ENV': '"production"' },
    external: [...SHARED, ...external],
    // Vaadin ships a script for development inside a licence comment.
    legalComments: 'none',
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

const width = Math.max(...ROUTERS.map(({ name }) => name.length));
console.log('\nMinified and gzipped, without Lit');
for (const router of ROUTERS) {
  const bytes = await measure(router);
  console.log(`  ${router.name.padEnd(width)} ${bytes.toLocaleString('en').padStart(8)} B`);
}
