// What each router adds to an app: bundled and minified by esbuild, then gzipped at level 9.
import { SCOPES_ALONE, WHOLE_ROUTER, bundleSize } from '../support/bundle-size.mjs';

const ROUTERS = [
  {
    name: 'Scopeway, with scopes, state and elements',
    contents: WHOLE_ROUTER,
  },
  { name: 'Scope, Bind and inject alone', contents: SCOPES_ALONE },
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

const width = Math.max(...ROUTERS.map(({ name }) => name.length));
console.log('\nMinified and gzipped, without Lit');
for (const router of ROUTERS) {
  const bytes = await bundleSize({ ...router, resolveDir: import.meta.dirname });
  console.log(`  ${router.name.padEnd(width)} ${bytes.toLocaleString('en').padStart(8)} B`);
}

const PARTS = {
  'scroll and focus': 'follow-page',
  'watching and Cubit': 'watching-element|cubit',
  'browser history': 'browser-history',
  'nested Routes of @lit-labs/router': 'tail-routes',
  'checking route fields and options': 'validation',
  'pending and error views': 'overlays',
  'routes in markup': 'markup',
  'the locator': 'locator',
  'warnings of a blank page': 'blank-page',
};
const whole = await bundleSize({ contents: WHOLE_ROUTER });
console.log("\nWhat Scopeway's bundle would lose without");
for (const [name, files] of [...Object.entries(PARTS), ['all of these', Object.values(PARTS).join('|')]]) {
  const rest = await bundleSize({ contents: WHOLE_ROUTER, without: new RegExp(`/(${files})\\.js$`) });
  console.log(`  ${name.padEnd(width)} ${(whole - rest).toLocaleString('en').padStart(8)} B`);
}
