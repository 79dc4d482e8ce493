import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import type { DepOptimizationOptions, UserConfig } from 'vite';
import { NOT_SOURCES, type ScopewayOptions, type Settings, settingsOf } from '../options.js';
import { isFolder, isInPackage, realPathOf } from '../reading/paths.js';

/** Tells Vite's pre-bundling what is the app's own code. */
export function optimizeDepsFor(
  options: ScopewayOptions,
  config: UserConfig,
  isHot: boolean,
): DepOptimizationOptions {
  const settings = settingsOf(options, config.root ?? '.');
  const { entries, include = [], exclude = [], noDiscovery } = config.optimizeDeps ?? {};
  const linked = config.resolve?.preserveSymlinks ? linkedSiblings(settings) : [];
  // To find one of these late would reload the page. No source names the first, and the script that names the second
  // may be known only to the server's document. Both share their state with the rest, so they are bundled only with it.
  const unseen = [isHot ? 'scopeway/hot' : [], options.server ? 'scopeway/hydrate' : []].flat();
  const isBundled =
    isInPackage(import.meta.url) &&
    !exclude.includes('scopeway') &&
    !(noDiscovery && !include.includes('scopeway'));
  return {
    ...(isBundled && { include: unseen }),
    ...(!entries && { entries: entriesToScan(settings) }),
    exclude: linked.filter((name) => !include.includes(name)),
  };
}

/** Vite's search for dependencies stops at a virtual module, and finding one later reloads the page. */
function entriesToScan({ root, folders }: Settings): string[] {
  const sources = folders.map(
    (folder) => `${posix.relative(root, folder) || '.'}/**/*.{js,jsx,mjs,ts,tsx,mts}`,
  );
  return ['**/*.html', ...sources, ...NOT_SOURCES.map((glob) => `!${glob}`)];
}

/**
 * The linked packages that hold an included folder or use Scopeway. Under `preserveSymlinks` Vite would pre-bundle
 * them, with their decorators as written, and the app would get other classes than the generated code binds.
 */
function linkedSiblings({ root, folders }: Settings): string[] {
  const included = folders.map((folder) => `${realPathOf(folder)}/`);
  function isSibling(path: string): boolean {
    const real = realPathOf(path);
    const manifest = `${real}/package.json`;
    if (isInPackage(real) || !existsSync(manifest)) return false;
    const overlaps = (folder: string) => folder.startsWith(`${real}/`) || real.startsWith(folder);
    return included.some(overlaps) || /"scopeway"\s*:/.test(readFileSync(manifest, 'utf8'));
  }
  const namesIn = (folder: string) => (isFolder(folder) ? readdirSync(folder) : []);
  const parts = root.split('/');
  return parts.flatMap((_, index) => {
    const modules = [...parts.slice(0, index + 1), 'node_modules'].join('/');
    return namesIn(modules)
      .flatMap((name) =>
        name.startsWith('@') ? namesIn(`${modules}/${name}`).map((each) => `${name}/${each}`) : name,
      )
      .filter((name) => isSibling(`${modules}/${name}`));
  });
}
