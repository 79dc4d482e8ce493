// Builds the shop as static pages: npm run prerender -- [--base /] [--outDir …]
import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { readArguments } from './arguments.mjs';
import { buildShop } from './build.mjs';

const { outDir, base } = readArguments('dist-demo/prerendered');
const { prerender, staticHandler, html, staticDir } = await buildShop(outDir, base);

// The links to the sign-in page have a query, which `prerender` does not follow.
const pages = await prerender(staticHandler, { urls: ['/', '/shop/sign-in'], outDir: staticDir, base });
// For the host to answer other paths with, such as an order's. The app starts in it as it does without a server.
writeFileSync(join(staticDir, '404.html'), html);

console.log(`Wrote ${pages.filter(({ file }) => file).length} pages to ${relative('', staticDir)}`);
