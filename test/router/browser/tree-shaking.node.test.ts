import assert from 'node:assert/strict';
import { it } from 'node:test';
import { build } from 'esbuild';

/** Each optional export, and a piece of text that only its code has. */
const OPTIONAL = {
  routeLink: 'aria-current',
  viewTransitions: 'startViewTransition',
  preloadRoutes: 'requestIdleCallback',
  navigationLogger: 'redirects to',
};

for (const used of [[], ...Object.keys(OPTIONAL).map((name) => [name])]) {
  it(`ships ${used[0] ? `only ${used[0]}` : 'none'} of the optional exports to an app that imports no other`, async () => {
    const contents = `export { ${['createRouter', ...used].join()} } from 'scopeway';`;
    const stdin = { contents, resolveDir: process.cwd() };
    const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
    const shipped = Object.keys(OPTIONAL).filter((name) => outputFiles[0].text.includes(OPTIONAL[name]));
    assert.deepEqual(shipped, used);
  });
}
