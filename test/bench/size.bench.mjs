// What each router adds to an app: bundled and minified by esbuild, then gzipped at level 9.
// `npm run size` shows where Scopeway's bytes come from.
import { execSync } from 'node:child_process';
import { CORE_ROUTER, SCOPES_ALONE, WHOLE_ROUTER, bundleSize } from '../support/bundle-size.mjs';

const ROUTERS = [
  { name: 'scopeway/core, with scopes, state and elements', contents: CORE_ROUTER },
  { name: 'scopeway, with its features too', contents: WHOLE_ROUTER },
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

execSync('node .ci/build.mjs --no-check', { stdio: 'inherit' });
const width = Math.max(...ROUTERS.map(({ name }) => name.length));
console.log('\nMinified and gzipped, without Lit, under the production condition');
for (const router of ROUTERS) {
  const bytes = await bundleSize({
    ...router,
    ...(router.name.startsWith('@') && { resolveDir: import.meta.dirname }),
  });
  console.log(`  ${router.name.padEnd(width)} ${bytes.toLocaleString('en').padStart(8)} B`);
}
