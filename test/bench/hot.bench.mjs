// Measures the time from saving a page to seeing it: node test/bench/hot.bench.mjs [--rounds 15]
//
// Each app has a dev server of its own, in another process, and the installed package. The apps take turns.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs, stripVTControlCharacters } from 'node:util';
import puppeteer from 'puppeteer-core';
import { launchOptions } from '../support/find-browser.mjs';

const rounds = Number(parseArgs({ options: { rounds: { type: 'string', default: '15' } } }).values.rounds);
assert.ok(Number.isInteger(rounds) && rounds > 0, '--rounds must be a whole number above 0.');

const repository = fileURLToPath(new URL('../..', import.meta.url));
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'scopeway-bench-')));
const range = (count) => Array.from({ length: count }, (_, index) => index);
const median = (list) => list.toSorted((a, b) => a - b)[Math.floor(list.length / 2)];
const children = [];

/** Notes when the frame that shows the mark has been drawn, on the clock that Node has too. */
const WATCH = `
  const holds = (root, mark) => root.textContent.includes(mark) ||
    [...root.querySelectorAll('*')].some((each) => each.shadowRoot && holds(each.shadowRoot, mark));
  (function look() {
    const mark = sessionStorage.mark;
    if (mark && document.body && holds(document.body, mark)) {
      delete sessionStorage.mark;
      setTimeout(() => console.log('seen', mark, Date.now()));
    }
    requestAnimationFrame(look);
  })();`;

function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text);
  }
}

function install() {
  const installed = join(scratch, 'apps/node_modules/scopeway');
  fs.symlinkSync(join(repository, 'node_modules'), join(scratch, 'node_modules'), 'junction');
  execFileSync(process.execPath, ['.ci/build.mjs', '--no-check'], { cwd: repository, stdio: 'inherit' });
  for (const name of ['dist', 'package.json'])
    fs.cpSync(join(repository, name), join(installed, name), { recursive: true });
}

function bookshop(name, hot) {
  const root = join(scratch, 'apps', name);
  for (const each of ['src', 'index.html'])
    fs.cpSync(join(repository, 'demo', each), join(root, each), { recursive: true });
  fs.cpSync(join(repository, 'public'), join(root, 'public'), { recursive: true });
  return {
    name,
    root,
    hot,
    path: 'shop/books/moby-dick',
    file: 'src/catalogue/book-page.ts',
    text: 'On the same shelf',
  };
}

/** Each ten files are a page and nine services. All are in one table and none is lazy, so the browser has them all. */
function generated(count) {
  const root = join(scratch, 'apps', `${count} files`);
  const pages = range(count / 10);
  for (const index of pages) {
    const names = range(9).map((step) => `S${index}_${step}`);
    for (const [step, name] of names.entries()) {
      const next = names[step - 1];
      write(root, {
        [`src/f${index}/${name}.ts`]: `import { inject } from 'scopeway'; ${next ? `import { ${next} } from './${next}.js';` : ''}
          export class ${name} { #next = ${next ? `inject(${next})` : '{ total: 0 }'}; total: number = this.#next.total + 1; }`,
      });
    }
    write(root, {
      [`src/f${index}/page.ts`]: `import { html } from 'lit'; import { WatchingElement, inject } from 'scopeway';
        ${names.map((name) => `import { ${name} } from './${name}.js';`).join('\n')}
        export class Page${index} extends WatchingElement {
          static bindings = [${names}];
          #service = inject(${names.at(-1)});
          render() { return html\`<h1>A total of \${this.#service.total}</h1>\`; }
        }`,
    });
  }
  write(root, {
    'index.html': '<!doctype html><script type="module" src="/src/main.ts"></script>',
    'src/routes.ts': `${pages.map((index) => `import { Page${index} } from './f${index}/page.js';`).join('\n')}
      export const routes = [${pages.map((index) => `{ path: '/p${index}', component: Page${index} }`)}];`,
    'src/main.ts': `import { html, render } from 'lit'; import { createRouter } from 'scopeway'; import { routes } from './routes.js';
      const router = createRouter({ routes });
      render(html\`<route-shell .router=\${router}><route-outlet></route-outlet></route-shell>\`, document.body);`,
  });
  return { name: `${count} files`, root, hot: true, path: 'p0', file: 'src/f0/page.ts', text: 'A total of' };
}

async function serve({ root, hot }) {
  write(root, {
    'vite.config.mjs': `import { scopeway } from 'scopeway/vite'; export default { cacheDir: '.cache', plugins: [scopeway({ hot: ${hot} })] };`,
  });
  const vite = join(repository, 'node_modules/vite/bin/vite.js');
  const child = spawn(process.execPath, [vite, '--host', '127.0.0.1'], { cwd: root });
  children.push(child);
  return new Promise((resolve, reject) => {
    child.stderr.pipe(process.stderr);
    child.stdout.on('data', (data) => {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(String(data))) ?? [];
      if (url) resolve(url);
    });
    child.on('exit', () => reject(new Error(`The dev server of ${root} has ended.`)));
  });
}

/** Resolves with the time at which the tab shows the mark. */
const seen = (tab, mark) =>
  new Promise((resolve, reject) => {
    const timer = setTimeout(reject, 120_000, new Error(`"${mark}" was never shown.`));
    tab.on('console', function hear(message) {
      if (!message.text().startsWith(`seen ${mark} `)) return;
      tab.off('console', hear);
      clearTimeout(timer);
      resolve(Number(message.text().split(' ').at(-1)));
    });
  });

async function open(browser, app) {
  const url = await serve(app);
  const tab = await (await browser.createBrowserContext()).newPage();
  await tab.evaluateOnNewDocument(WATCH);
  const shown = seen(tab, app.text);
  await tab.goto(url + app.path, { timeout: 120_000 });
  await tab.evaluate(`sessionStorage.mark = ${JSON.stringify(app.text)}`);
  await shown;
  return { ...app, tab, source: fs.readFileSync(join(app.root, app.file), 'utf8'), times: [] };
}

async function timeSave({ tab, root, file, source, text, hot }, round) {
  const mark = `Round ${round}.`;
  await tab.bringToFront();
  await tab.evaluate(`sessionStorage.mark = '${mark}'; window.isSamePage = true`);
  // As a person would, it leaves time for the check of the last save.
  await sleep(1000);
  const shown = seen(tab, mark);
  const start = Date.now();
  fs.writeFileSync(join(root, file), source.replace(text, mark));
  const end = await shown;
  assert.equal(await tab.evaluate('!!window.isSamePage'), hot, 'Only a hot update keeps the page.');
  return end - start;
}

const browser = await puppeteer.launch(await launchOptions());
try {
  install();
  const apps = [];
  for (const app of [
    bookshop('bookshop, hot', true),
    bookshop('bookshop, reload', false),
    generated(100),
    generated(1000),
  ])
    apps.push(await open(browser, app));
  // The first two rounds warm the servers up.
  for (const round of range(rounds + 2)) {
    for (const app of round % 2 ? apps.toReversed() : apps) {
      const time = await timeSave(app, round);
      if (round >= 2) app.times.push(time);
    }
  }
  console.log(`From saving a page to seeing it, median of ${rounds} (fastest to slowest)`);
  for (const { name, times } of apps)
    console.log(
      `  ${name.padEnd(17)} ${String(median(times)).padStart(5)} ms (${Math.min(...times)} to ${Math.max(...times)})`,
    );
  const ratio = (a, b) => (median(apps[a].times) / median(apps[b].times)).toFixed(2);
  console.log(`hot / full reload:       ${ratio(0, 1)}`);
  console.log(`1,000 files / 100 files: ${ratio(3, 2)}`);
} finally {
  await browser.close();
  await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
  fs.rmSync(scratch, { recursive: true, force: true });
}
