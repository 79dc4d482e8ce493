import { join } from 'node:path';

const built = join(import.meta.dirname, '../../dist/production');

/** An esbuild plugin that takes Scopeway from its production build, in place of the source. Build first. */
export const production = {
  name: 'production',
  setup(build) {
    build.onResolve({ filter: /^scopeway(\/|$)/ }, ({ path }) => ({
      path: join(built, path.slice('scopeway'.length), 'index.js'),
    }));
  },
};
