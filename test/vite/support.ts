import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { type ScopewayOptions, scopeway } from 'scopeway/vite';
import { type InlineConfig, type Rolldown, build, createLogger } from 'vite';

export type Files = Record<string, string | Buffer>;

export const repository = fileURLToPath(new URL('../..', import.meta.url));

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'scopeway-vite-')));
symlinkSync(join(repository, 'node_modules'), join(scratch, 'node_modules'), 'junction');
after(() => rmSync(scratch, { recursive: true, force: true }));

export const PAGE = '<!doctype html><script type="module" src="/src/main.ts"></script>';

/** What most fixtures import, on one line so that line numbers are easy to count. */
export const IMPORTS = [
  "import { ActivatedRoute, Bind, Router, Scope, Watching, WatchingElement, createRouter, inject, locator, token } from 'scopeway';",
  "import { bindingsOf, disposeMethod, factoryMethod, injectable, lazySingleton, page, postConstruct, routeModule, routesOf, singleton } from 'scopeway/annotations';",
  "import { LitElement, html } from 'lit';",
].join(' ');

export function write(root: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** Writes an app to a new folder. */
export function appWith(files: Files, name = 'app-') {
  const root = mkdtempSync(join(scratch, name));
  write(root, { 'index.html': PAGE, ...files });
  return root;
}

/** Vite's config for an app, and the list that its messages go to. */
export function configFor(root: string, options?: ScopewayOptions) {
  const log: string[] = [];
  const record = (message: string) => void log.push(message);
  const config: InlineConfig = {
    root,
    configFile: false,
    cacheDir: join(root, '.cache'),
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), info: record, warn: record, error: record },
    plugins: [scopeway(options)],
    resolve: {
      alias: [{ find: /^scopeway(\/\w+)?$/, replacement: `${join(repository, 'src')}$1/index.ts` }],
    },
  };
  return { config, log };
}

/** Builds an app without its libraries, which is all that the check needs. */
export async function buildApp(root: string, options?: ScopewayOptions) {
  const { config, log } = configFor(root, options);
  const rolldownOptions = { external: /^(scopeway|lit|@lit|rxjs)/ };
  try {
    const { output } = (await build({
      ...config,
      build: { write: false, minify: false, modulePreload: false, rolldownOptions },
    })) as Rolldown.RolldownOutput;
    const chunks = output.filter((each) => each.type === 'chunk');
    return { error: '', chunks, summary: log.find((line) => line.startsWith('scopeway:')) ?? '' };
  } catch (error) {
    return { error: (error as Error).message, chunks: [], summary: '' };
  }
}

/** Builds an app whose `main.ts` has the usual imports on line 1, and `main` from there on. */
export const check = (main: string, files: Files = {}, options?: ScopewayOptions) =>
  buildApp(appWith({ 'src/main.ts': `${IMPORTS}${main}`, ...files }), { listUndecided: true, ...options });
