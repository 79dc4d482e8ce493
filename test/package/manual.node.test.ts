import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { it } from 'node:test';
import { STRICT_APP, examplesIn, manualPages, read, root, run } from './support.js';

it("compiles the manual's examples against the built types", () => {
  // Inside the package, so that its own name resolves to dist/.
  const folder = join(root, '.tmp/examples');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  // The tutorial's files import each other, and its own test compiles them.
  const pages = manualPages().filter((page) => page !== 'docs/tutorial.md');
  const examples = pages.flatMap((page) =>
    examplesIn(page).map((code, index) => ({ code, file: `${page.replace(/\W/g, '-')}-${index + 1}.ts` })),
  );
  assert.ok(examples.length > 30);
  for (const { code, file } of examples) writeFileSync(join(folder, file), code);

  // An example that registers its paths would change the types of all the others.
  const registering = examples.filter(({ code }) => code.includes('declare module'));
  for (const group of [
    examples.filter((example) => !registering.includes(example)),
    ...registering.map((example) => [example]),
  ]) {
    const compilerOptions = { ...STRICT_APP, skipLibCheck: true, types: ['mocha', 'node', 'vite/client'] };
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: group.map(({ file }) => file) }),
    );
    run(root, 'npx', 'tsc', '-p', folder);
  }
});

it('has no link that leads nowhere, and the README lists every page', () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = manualPages().flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`.*?`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  assert.deepEqual(broken, []);
  assert.deepEqual(
    manualPages()
      .slice(1)
      .filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});

it('explains every error code', () => {
  const sources = readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith('.ts'),
  );
  const codes = sources.flatMap((path) =>
    [...read(`src/${path}`).matchAll(/^ +'([a-z-]+)': true;$/gm)].map(([, code]) => code),
  );
  for (const path of ['errors', 'problems'])
    for (const [union] of read(`src/vite/${path}.ts`).matchAll(/(code:|type ProblemCode =)[\s|'a-z-]+/g))
      codes.push(...(union.match(/(?<=')[a-z-]+(?=')/g) ?? []));
  for (const code of ['missing-binding', 'command-busy', 'missing-parser', 'syntax-error'])
    assert.ok(codes.includes(code), code);
  assert.deepEqual(
    codes.filter((code) => !read('docs/errors.md').includes(`\`${code}\``)),
    [],
  );
});
