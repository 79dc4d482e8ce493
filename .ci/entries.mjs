// The package's entry points. To add one, add its line here and run `npm run api`, which updates package.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** `scopeway/x` is `src/x/index.ts`. A tool is for development and building, and has no production copy. */
export const ENTRIES = {
  '': { hasSideEffects: true },
  core: { hasSideEffects: true },
  di: {},
  state: {},
  commands: {},
  router: {},
  signals: {},
  query: {},
  server: { hasSideEffects: true },
  hydrate: { hasSideEffects: true },
  annotations: {},
  vite: { isTool: true },
  hot: { isTool: true, isInternal: true },
  devtools: { hasSideEffects: true },
  testing: {},
};

/** Files other than entries that do something when they are imported. */
const SIDE_EFFECTS = ['elements/define', 'hydrate/definitions'];

/** An entry's path below `src` or `dist`, without the extension. */
export const indexOf = (name) => (name ? `${name}/index` : 'index');

/** The fields of package.json that follow from the entries. */
export function entryFields() {
  const names = Object.keys(ENTRIES);
  const types = (name) => `./dist/${indexOf(name)}.d.ts`;
  const conditions = (name) => ({
    // What only the Vite plugin imports is left out of the API report and the reference.
    ...(!ENTRIES[name].isInternal && { types: types(name) }),
    ...(!ENTRIES[name].isTool && { production: `./dist/production/${indexOf(name)}.js` }),
    default: `./dist/${indexOf(name)}.js`,
  });
  const withEffects = [...names.filter((name) => ENTRIES[name].hasSideEffects).map(indexOf), ...SIDE_EFFECTS];
  return {
    exports: {
      ...Object.fromEntries(names.map((name) => [name ? `./${name}` : '.', conditions(name)])),
      './package.json': './package.json',
    },
    // For `moduleResolution: node`, which does not read `exports`.
    typesVersions: { '*': Object.fromEntries(names.filter(Boolean).map((name) => [name, [types(name)]])) },
    sideEffects: [
      ...withEffects.flatMap((path) => [
        `./dist/${path}.js`,
        `./dist/production/${path}.js`,
        `./src/${path}.ts`,
      ]),
      './demo/**',
      './test/**',
    ],
  };
}

if (process.argv[1] === import.meta.filename) {
  const path = join(import.meta.dirname, '../package.json');
  const manifest = { ...JSON.parse(readFileSync(path, 'utf8')), ...entryFields() };
  writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
}
