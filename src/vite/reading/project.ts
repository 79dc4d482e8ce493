import { existsSync, readFileSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { createFilter, normalizePath } from 'vite';
import { type Settings, failOption } from '../options.js';
import { readFile } from './read-file.js';
import { type ImportTarget, type SourceFile, VIRTUAL_ID } from './summary.js';

export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;

/** Finds the file that a specifier stands for, as Vite would. */
export type Resolve = (source: string, importer: string) => Promise<string | undefined>;

/** The app's sources: those in the included folders, its HTML pages, and whatever of its own they import. */
export class Project {
  /** In the order of their paths, so that results do not depend on the order of edits. */
  files = new Map<string, SourceFile>();
  /** Stands for Vite's config, as the importer of `before` and `after`. */
  readonly config: SourceFile;
  readonly #settings: Settings;
  readonly #isWanted: (path: string) => boolean;
  readonly #included = new Set<string>();
  readonly #pages = new Set<string>();
  readonly #summaries = new Map<string, SourceFile>();
  readonly #resolved = new Map<string, ImportTarget>();
  #linked = new WeakSet<SourceFile>();

  constructor(settings: Settings) {
    const { root, folders, exclude, externals, include } = (this.#settings = settings);
    this.#isWanted = createFilter(undefined, exclude, { resolve: root });
    this.config = readFile(`${root}/vite.config.js`, '');
    for (const { from } of externals) this.config.imports.set(from, undefined);
    for (const folder of folders) {
      if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) this.#search(folder, new Set());
      else if (include)
        failOption(`include names ${folder}, which is not a folder. Give one from Vite's root.`);
    }
    for (const name of readdirSync(root)) if (name.endsWith('.html')) this.#pages.add(`${root}/${name}`);
  }

  /** Whether a file's annotations go into the virtual module. */
  includes(path: string): boolean {
    return this.#included.has(path);
  }

  /** The files that are `starts`, or HTML pages, or that those import. All files, if there is no page. */
  usedWith(starts: readonly SourceFile[]): Iterable<SourceFile> {
    if (!this.#pages.size) return this.files.values();
    const paths = new Set([...this.#pages, ...starts.map(({ path }) => path)]);
    for (const path of paths) {
      for (const target of this.files.get(path)?.imports.values() ?? [])
        if (target?.isSource) paths.add(target.path);
    }
    return [...paths].flatMap((path) => this.files.get(path) ?? []);
  }

  /** Takes note that a file was added, edited or deleted. Returns whether that can matter. */
  forget(path: string, event: 'create' | 'update' | 'delete'): boolean {
    // Files are known by their real paths, as Vite knows them, but the watcher reports the way through a link.
    const real = realPathOf(path);
    const wasRead = this.#summaries.delete(real);
    if (event === 'update') return wasRead;
    const { root, folders } = this.#settings;
    const isPage = path.endsWith('.html') && posix.dirname(path) === root;
    if (!isPage && !SCRIPT.test(path)) return false;
    const isHidden = (folder: string) => /\/(\.|node_modules\/)/.test(path.slice(folder.length));
    const isInside = folders.some((folder) => path.startsWith(`${folder}/`) && !isHidden(folder));
    const list = isPage ? this.#pages : this.#included;
    if (event === 'delete') list.delete(real);
    else if (isPage || (isInside && this.#isWanted(path))) list.add(real);
    // An import may lead somewhere else now.
    this.#resolved.clear();
    this.#linked = new WeakSet();
    return true;
  }

  /** Reads what has not been read yet, and follows its imports. */
  async refresh(resolve: Resolve): Promise<void> {
    const reached = new Set([...this.#included, ...this.#pages]);
    const files = new Map<string, SourceFile>();
    const follow = async (file: SourceFile) => {
      if (!this.#linked.has(file)) await this.#link(file, resolve);
      for (const target of file.imports.values()) if (target?.isSource) reached.add(target.path);
    };
    await follow(this.config);
    for (const path of reached) {
      const file = this.#summaries.get(path) ?? this.#read(path);
      if (file) await follow(files.set(path, file).get(path) as SourceFile);
    }
    this.files = new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  #search(folder: string, visited: Set<string>): void {
    const real = realPathOf(folder);
    if (visited.has(real)) return;
    visited.add(real);
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = `${real}/${entry.name}`;
      const isLink = entry.isSymbolicLink();
      const stats = isLink ? statSync(path, { throwIfNoEntry: false }) : entry;
      if (stats?.isDirectory()) this.#search(path, visited);
      else if (stats && SCRIPT.test(path) && this.#isWanted(path)) {
        this.#included.add(isLink ? realPathOf(path) : path);
      }
    }
  }

  #read(path: string): SourceFile | undefined {
    try {
      const file = readFile(path, readFileSync(path, 'utf8'));
      this.#summaries.set(path, file);
      return file;
    } catch (error) {
      // It was deleted a moment ago, and the watcher has yet to say so.
      if (!existsSync(path)) return undefined;
      throw error;
    }
  }

  async #link(file: SourceFile, resolve: Resolve): Promise<void> {
    const folder = posix.dirname(file.path);
    for (const source of file.imports.keys()) {
      if (/^scopeway(\/|$)/.test(source) || source.startsWith(VIRTUAL_ID)) continue;
      // A package is the same from every folder, as far as telling it from the app's own code goes.
      const key = this.#resolved.has(source) ? source : `${folder}\0${source}`;
      if (!this.#resolved.has(key)) {
        const target = this.#nearby(folder, source) ?? targetOf(await resolve(source, file.path));
        const isPackage =
          target?.path.includes(`/node_modules/${source.split('/')[0]}/`) && !source.startsWith('.');
        this.#resolved.set(isPackage ? source : key, target);
        file.imports.set(source, target);
      } else file.imports.set(source, this.#resolved.get(key));
    }
    this.#linked.add(file);
  }

  /** Most imports name one included file by a relative path, which takes no trip to the disk. */
  #nearby(folder: string, source: string): ImportTarget {
    if (!/^\.\.?\//.test(source)) return undefined;
    const path = posix.join(folder, source);
    const candidates = [path, path.replace(/\.js$/, '.ts'), `${path}.js`, `${path}.ts`];
    const found = candidates.find((each) => this.#included.has(each));
    return found === undefined ? undefined : { path: found, isSource: true };
  }
}

/** It need not exist any more. */
function realPathOf(path: string): string {
  if (existsSync(path)) return normalizePath(realpathSync(path));
  const { dir, base } = posix.parse(path);
  return base && dir ? posix.join(realPathOf(dir), base) : path;
}

function targetOf(id: string | undefined): ImportTarget {
  if (!id) return undefined;
  const path = normalizePath(id);
  if (path.includes('/node_modules/')) return { path: path.replace(/\?.*/, ''), isSource: false };
  if (SCRIPT.test(path))
    return path.includes('\0') || !existsSync(path) ? undefined : { path, isSource: true };
  // Styles and images bind nothing. Another plugin's module, such as a .vue file, might.
  return /\.(s?css|less|json|svg|png|jpe?g|gif|webp|avif)$|\?(raw|url|inline)$/.test(path)
    ? { path, isSource: false }
    : undefined;
}
