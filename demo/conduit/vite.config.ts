import { fileURLToPath } from 'node:url';
import { defineConfig, loadEnv } from 'vite';
import { sampleApi } from './sample-api/vite-plugin.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig(({ mode }) => ({
  root: here('.'),
  envPrefix: 'CONDUIT_',
  plugins: [!loadEnv(mode, here('.'), 'CONDUIT_').CONDUIT_API && sampleApi()],
  // A copy of the app needs neither of these. They keep it apart from the bookshop, and give it the library's source.
  cacheDir: here('../../node_modules/.vite-conduit'),
  resolve: { alias: [{ find: /^scopeway(\/\w+)?$/, replacement: `${here('../../src')}$1/index.ts` }] },
}));
