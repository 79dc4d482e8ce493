import { existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { normalizePath } from 'vite';

export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

export const withoutQuery = (id: string): string => id.replace(/\?.*/, '');

export const isInPackage = (path: string): boolean => path.includes('/node_modules/');

export const isFolder = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isDirectory();

/** It need not exist any more. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return normalizePath(realpathSync(path));
  const { dir, base } = posix.parse(path);
  return base && dir ? posix.join(realPathOf(dir), base) : path;
}

/** Calls `found` for each script below a folder, with the way to it and its real path. */
export function findScripts(
  folder: string,
  found: (path: string, real: string) => void,
  realFolder = realPathOf(folder),
  visited = new Set<string>(),
): void {
  if (visited.has(realFolder)) return;
  visited.add(realFolder);
  for (const entry of readdirSync(realFolder, { withFileTypes: true })) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    const path = `${folder}/${entry.name}`;
    const isLink = entry.isSymbolicLink();
    const real = isLink ? realPathOf(path) : `${realFolder}/${entry.name}`;
    const stats = isLink ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (stats?.isDirectory()) findScripts(path, found, real, visited);
    else if (stats && SCRIPT.test(path)) found(path, real);
  }
}

/**
 * The plugin knows a file by its real path, and so does Vite, unless `preserveSymlinks` is set. Then a module is known
 * by the way to it, and generated code that took another way than the app would get a second copy of each class.
 */
export class Links {
  readonly #arePreserved: boolean;
  /** The link that leads to each real folder or file. */
  readonly #links = new Map<string, string>();

  constructor(arePreserved: boolean) {
    this.#arePreserved = arePreserved;
  }

  /** The real path of a module's file. */
  pathOf(id: string): string {
    return this.#arePreserved ? realPathOf(withoutQuery(id)) : withoutQuery(id);
  }

  /** What Vite calls the file at a real path. */
  idOf(path: string): string {
    for (let start = path; this.#links.size && start.lastIndexOf('/') > 0; start = posix.dirname(start)) {
      const link = this.#links.get(start);
      if (link) return link + path.slice(start.length);
    }
    return path;
  }

  /** Notes that a file was reached by this way, and so that its neighbours are. */
  note(way: string, real: string): void {
    if (!this.#arePreserved || this.idOf(real) === way) return;
    for (let start = way; start.lastIndexOf('/') > 0; start = posix.dirname(start)) {
      if (lstatSync(start).isSymbolicLink()) return void this.#links.set(realPathOf(start), start);
    }
  }
}
