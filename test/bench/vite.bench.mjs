// Measures the Vite plugin on generated apps: node test/bench/vite.bench.mjs [--rounds 5] [--files 1000]
//
// Each build is a fresh `vite build` process, and the apps take turns, so that a slow spell hits them all.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { createLogger, createServer } from 'vite';

const { values } = parseArgs({
  options: { rounds: { type: 'string', default: '5' }, files: { type: 'string', default: '1000' } },
});
const [rounds, size] = [Number(values.rounds), Number(values.files)];
assert.ok(Number.isInteger(rounds) && rounds > 0, '--rounds must be a whole number above 0.');
assert.ok(size > 0 && size % 10 === 0, '--files must be a multiple of 10.');

const repository = fileURLToPath(new URL('../..', import.meta.url));
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'scopeway-bench-')));
const installed = join(scratch, 'apps/node_modules/scopeway');
const range = (count) => Array.from({ length: count }, (_, index) => index);
const median = (list) => list.toSorted((a, b) => a - b)[Math.floor(list.length / 2)];

/** As it is published. Sources would be compiled with each app, and the plugin bundled with its config. */
function install() {
  execFileSync(process.execPath, ['.ci/build.mjs', '--no-check'], { cwd: repository, stdio: 'inherit' });
  fs.cpSync(join(repository, 'dist'), join(installed, 'dist'), { recursive: true });
  fs.copyFileSync(join(repository, 'package.json'), join(installed, 'package.json'));
}

function service(name, needs, isAnnotated) {
  return `import { inject } from 'scopeway';
${isAnnotated ? "import { lazySingleton } from 'scopeway/annotations';" : ''}
${needs ? `import { ${needs} } from './${needs}.js';` : ''}
${isAnnotated ? '@lazySingleton()' : ''}
export class ${name} {
  ${needs ? `#next = inject(${needs});` : '#next = { total: (): number => 0 };'}
  #items: string[] = [];
  add(item: string): void {
    if (!this.#items.includes(item)) this.#items = [...this.#items, item];
  }
  total(): number {
    return this.#items.length + this.#next.total() + this.#items.indexOf('<${name}>');
  }
}`;
}

function page(index, own, isAnnotated) {
  return `import { html } from 'lit';
import { WatchingElement, inject } from 'scopeway';
${isAnnotated ? "import { page } from 'scopeway/annotations';" : ''}
${own.map((name) => `import { ${name} } from './${name}.js';`).join('\n')}
${isAnnotated ? `@page({ path: '/p${index}/:id', bindings: [${own}] })` : ''}
export default class Page${index} extends WatchingElement {
  ${isAnnotated ? '' : `static bindings = [${own}];`}
  #service = inject(${own.at(-1)});
  render() {
    return html\`<button @click=\${() => this.#service.add('<Page${index}>')}>\${this.#service.total()}</button>\`;
  }
}`;
}

/** Each ten files are a page, six services that it binds, and three in the root; each injects the one before. */
function writeApp(name, count, isAnnotated) {
  const files = {
    'index.html': '<!doctype html><script type="module" src="/src/main.ts"></script>',
    'vite.config.mjs': `${isAnnotated ? "import { scopeway } from 'scopeway/vite';" : ''}
      process.on('exit', () => console.log('CPU', process.cpuUsage().user + process.cpuUsage().system));
      export default { plugins: [${isAnnotated ? 'scopeway()' : ''}] };`,
  };
  const [imports, bindings, routes] = [[], [], []];
  for (const index of range(count / 10)) {
    const names = range(9).map((step) => `S${index}_${step}`);
    names.forEach(
      (each, step) => (files[`src/f${index}/${each}.ts`] = service(each, names[step - 1], isAnnotated)),
    );
    files[`src/f${index}/page.ts`] = page(index, names.slice(3), isAnnotated);
    bindings.push(...names.slice(0, 3));
    imports.push(...names.slice(0, 3).map((each) => `import { ${each} } from './f${index}/${each}.js';`));
    routes.push(`{ path: '/p${index}/:id', children: [], load: () => import('./f${index}/page.js') }`);
  }
  const wiring = isAnnotated
    ? "import { bindings, routes } from 'virtual:scopeway';"
    : `${imports.join('\n')}\nconst bindings = [${bindings}];\nconst routes = [${routes}];`;
  files['src/main.ts'] =
    `import { createRouter } from 'scopeway';\n${wiring}\ncreateRouter({ routes, bindings }).start();`;
  const root = join(scratch, 'apps', name);
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text);
  }
  return { name, root, count, isAnnotated, times: [], cpuTimes: [] };
}

function timeBuild({ root, count, isAnnotated, times, cpuTimes }) {
  const vite = join(repository, 'node_modules/vite/bin/vite.js');
  const start = performance.now();
  const output = execFileSync(process.execPath, [vite, 'build'], {
    cwd: root,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  times.push(performance.now() - start);
  cpuTimes.push(Number(/CPU (\d+)/.exec(output)[1]) / 1000);
  const assets = join(root, 'dist/assets');
  const chunks = fs.readdirSync(assets).map((name) => fs.readFileSync(join(assets, name), 'utf8'));
  assert.equal(
    new Set(chunks.join('').match(/<(S\d+_\d|Page\d+)>/g)).size,
    count,
    'Every class is in the output.',
  );
  assert.equal(chunks.filter((code) => /<Page\d+>/.test(code)).length, count / 10, 'Each page is a chunk.');
  if (isAnnotated) assert.ok(output.includes(`${count * 0.9} injections proven, 0 undecided`), output);
}

/** Edits one file at a time under a dev server, and counts the sources that the plugin then reads. */
async function timeEdits({ root, count }) {
  const { scopeway } = await import(pathToFileURL(join(installed, 'dist/vite/index.js')));
  let onSummary = () => {};
  const customLogger = {
    ...createLogger('silent'),
    info: (line) => line.startsWith('scopeway:') && onSummary(line),
  };
  const server = await createServer({
    root,
    configFile: false,
    customLogger,
    plugins: [scopeway()],
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null },
  });
  const path = join(root, 'src/f0/S0_8.ts');
  const { readFileSync } = fs;
  const text = readFileSync(path, 'utf8');
  const [times, reads] = [[], []];
  try {
    for (const round of range(rounds)) {
      fs.writeFileSync(
        path,
        text.replace('#items:', `more = [${'inject(S0_7),'.repeat(round + 1)}]; #items:`),
      );
      reads[round] = 0;
      fs.readFileSync = (file, ...rest) => {
        if (/(?<!\.d)\.ts$/.test(file)) reads[round]++;
        return readFileSync(file, ...rest);
      };
      syncBuiltinESMExports();
      const summary = new Promise((resolve) => (onSummary = resolve));
      const start = performance.now();
      server.watcher.emit('change', path);
      assert.ok(
        (await summary).includes(`${count * 0.9 + round + 1} injections proven`),
        'The edit was checked.',
      );
      times.push(performance.now() - start);
    }
  } finally {
    fs.readFileSync = readFileSync;
    syncBuiltinESMExports();
    await server.close();
  }
  return { time: median(times), reads: Math.max(...reads) };
}

try {
  fs.symlinkSync(join(repository, 'node_modules'), join(scratch, 'node_modules'), 'junction');
  install();
  const apps = [
    writeApp('by hand', size, false),
    writeApp('annotated', size, true),
    writeApp('annotated x10', size * 10, true),
  ];
  for (const round of range(rounds)) {
    for (const app of round % 2 ? apps.toReversed() : apps) timeBuild(app);
  }
  console.log(`vite build, median of ${rounds} (fastest to slowest)`);
  for (const { name, count, times, cpuTimes } of apps) {
    const [middle, low, high] = [median(times), Math.min(...times), Math.max(...times)].map(Math.round);
    console.log(
      `  ${name.padEnd(14)} ${String(count).padStart(6)} files  ${middle} ms (${low} to ${high}), CPU ${Math.round(median(cpuTimes))} ms`,
    );
  }
  const [byHand, annotated, large] = apps;
  const ratioOf = (key, a, b) => (median(a[key]) / median(b[key])).toFixed(2);
  const ratio = (a, b) => `${ratioOf('times', a, b)}, by CPU ${ratioOf('cpuTimes', a, b)}`;
  const edit = await timeEdits(annotated);
  console.log(`annotated / by hand:       ${ratio(annotated, byHand)}`);
  console.log(`ten times the files:       ${ratio(large, annotated)}`);
  console.log(`files read after one edit: ${edit.reads}, checked again in ${Math.round(edit.time)} ms`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
