import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const inRepository = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: 'demo',
  publicDir: '../public',
  build: { outDir: '../dist-demo', emptyOutDir: true },
  // The demo imports the package by name, as an app would, and gets the source.
  resolve: { alias: [{ find: /^scopeway(\/\w+)?$/, replacement: `${inRepository('src')}$1/index.ts` }] },
});
