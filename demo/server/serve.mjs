// Builds the shop and serves it, rendered on the server: npm run start:server -- [--port 4173] [--base /] [--outDir …]
import { createRequestListener } from '@remix-run/node-fetch-server';
import { preview } from 'vite';
import { buildShop } from './build.mjs';
import { readArguments } from './arguments.mjs';

const { outDir, base, port } = readArguments('dist-demo/served', {
  port: { type: 'string', default: '4173' },
});
const { handler, staticDir } = await buildShop(outDir, base);
const listener = createRequestListener(handler);

// Vite serves the files. Whatever is no file, and is not where files are, is a page.
const server = await preview({
  configFile: false,
  appType: 'custom',
  base,
  build: { outDir: staticDir },
  preview: { host: 'localhost', port: Number(port) },
});
server.middlewares.use((request, response, next) => {
  if (/^\/(assets|data)\//.test(request.url)) return next();
  // Vite has taken the base off.
  request.url = request.originalUrl;
  listener(request, response);
});
server.printUrls();
