import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
// An app imports this from 'scopeway/vite'.
import { scopeway } from './src/vite/index.js';

const inRepository = (path: string) => fileURLToPath(new URL(path, import.meta.url));

// The mode `server` is the shop rendered on a server.
export default defineConfig(({ mode }) => ({
  root: inRepository('demo'),
  publicDir: '../public',
  plugins: [scopeway(mode === 'server' ? { server: './src/server/handler.ts' } : {})],
  // demo/conduit is another app, which Vite would otherwise search for dependencies.
  optimizeDeps: { entries: ['index.html', 'src/**/*.ts', '!**/*.{test,d}.ts', '!**/test-support.ts'] },
  build: {
    outDir: '../dist-demo',
    emptyOutDir: true,
    // The demo ships its inspector, which labels instances by the names of their classes.
    rolldownOptions: { output: { keepNames: true } },
  },
  // The demo imports the package by name, as an app would, and gets the source.
  resolve: { alias: [{ find: /^scopeway(\/\w+)?$/, replacement: `${inRepository('src')}$1/index.ts` }] },
}));
