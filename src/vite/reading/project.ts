import { existsSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { type ResolvedConfig, createFilter, normalizePath } from 'vite';
import { fail } from '../errors.js';
import type { Settings } from '../options.js';
import { scriptsMatching } from './globs.js';
import { type Parse, loadParser } from './parser.js';
import { Links, SCRIPT, findScripts, isFolder, realPathOf } from './paths.js';
import { emptyFile, readFile } from './read-file.js';
import { Resolver, isLibrary } from './resolver.js';
import { type Load, type SourceFile, isVirtual } from './summary.js';

/** The app's sources: Vite's entries, those in the included folders, and whatever of its own they import. */
export class Project {
  /** In the order of their paths, so that results do not depend on the order of edits. */
  files = new Map<string, SourceFile>();
  /** The pages and scripts that Vite starts from. */
  entries: SourceFile[] = [];
  /** Stands for Vite's config, as the importer of `before` and `after`. */
  readonly config: SourceFile;
  readonly links: Links;
  readonly resolver: Resolver;
  readonly #settings: Settings;
  readonly #isWanted: (path: string) => boolean;
  readonly #included = new Set<string>();
  readonly #summaries = new Map<string, SourceFile>();
  #linked = new WeakSet<SourceFile>();
  #isSearched = false;

  constructor(settings: Settings, config: ResolvedConfig) {
    const { root, folders, exclude, externals, include } = (this.#settings = settings);
    this.links = new Links(config.resolve.preserveSymlinks);
    this.resolver = new Resolver(config, this.links, this.#included);
    this.#isWanted = createFilter(undefined, exclude, { resolve: root });
    this.config = emptyFile(`${root}/vite.config.js`, '');
    for (const { from: source } of externals) this.config.loads.push({ kind: 'module', source, at: 0 });
    const missing = include && folders.find((folder) => !isFolder(folder));
    if (missing)
      fail('invalid-argument', `include names ${missing}, which is not a folder. Give one from Vite's root.`);
  }

  /** Whether a file's annotations go into the virtual module. */
  includes(path: string): boolean {
    return this.#included.has(path);
  }

  /** Whether the `exclude` option, or its default, passes over a file. */
  excludes(path: string): boolean {
    return !this.#isWanted(path);
  }

  /** The file that one of Vite's modules comes from. */
  fileOf(id: string): SourceFile | undefined {
    return this.files.get(id) ?? this.files.get(this.links.pathOf(normalizePath(id)));
  }

  /** Takes note that a file was added, edited or deleted. Returns whether that can matter. */
  forget(path: string, event: 'create' | 'update' | 'delete'): boolean {
    // Files are known by their real paths, but the watcher reports the way through a link.
    const wasRead = this.#summaries.delete(realPathOf(path));
    if (event === 'update') return wasRead;
    if (!path.endsWith('.html') && !SCRIPT.test(path)) return false;
    // The watcher reports a rename as two events, in either order. Only the disk has the whole of it.
    this.#isSearched = false;
    return true;
  }

  /**
   * Reads what has not been read yet, and follows its imports.
   * `inputs` are Vite's entries as it is given them, and `others` the paths of further files that it has loaded.
   */
  async refresh(inputs: Iterable<string>, others: Iterable<string>): Promise<void> {
    const parse = await loadParser();
    if (!this.#isSearched) this.#search();
    const entries = new Set<string>();
    for (const input of inputs) entries.add(await this.#pathOfInput(input));

    const files = new Map<string, SourceFile>();
    const reached = new Set(entries);
    const follow = ({ loads }: SourceFile) => {
      for (const { paths = [] } of loads) for (const path of paths) reached.add(path);
    };
    if (!this.#linked.has(this.config)) await this.#link(this.config);
    follow(this.config);
    for (const path of [...this.#included, ...others]) reached.add(path);
    for (const path of reached) {
      const file = this.#summaries.get(path) ?? this.#read(path, parse);
      if (!file) continue;
      files.set(path, file);
      if (!this.#linked.has(file)) await this.#link(file);
      follow(file);
    }
    this.files = new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
    this.entries = [...entries].flatMap((path) => files.get(path) ?? []);
  }

  #search(): void {
    this.#isSearched = true;
    this.#included.clear();
    for (const folder of this.#settings.folders.filter(isFolder)) {
      findScripts(folder, (path, real) => {
        if (!this.#isWanted(path) || (real !== path && !this.#isWanted(real))) return;
        this.#included.add(real);
        if (this.links.idOf(real) === real) this.links.note(path, real);
      });
    }
    for (const path of this.#summaries.keys()) {
      if (!this.#included.has(path) && !existsSync(path)) this.#summaries.delete(path);
    }
    this.resolver.forget();
    this.#linked = new WeakSet();
  }

  /** Gives `''` for an entry that is no page or script of the app's, such as a style sheet. */
  async #pathOfInput(input: string): Promise<string> {
    const { root } = this.#settings;
    if (input.endsWith('.html') || SCRIPT.test(input)) {
      const path = [resolve(root, input), resolve(input), root + input].find((each) => existsSync(each));
      if (path) return realPathOf(path);
    }
    const target = input.endsWith('.html')
      ? undefined
      : await this.resolver.targetOf(input, this.config.path);
    return target?.isSource ? target.path : '';
  }

  #read(path: string, parse: Parse): SourceFile | undefined {
    try {
      const file = readFile(path, readFileSync(path, 'utf8'), parse);
      this.#summaries.set(path, file);
      return file;
    } catch (error) {
      // It was deleted a moment ago, and the watcher has yet to say so.
      if (!existsSync(path)) return undefined;
      throw error;
    }
  }

  async #link(file: SourceFile): Promise<void> {
    this.#linked.add(file);
    const folder = posix.dirname(file.path);
    for (const load of file.loads) {
      if (load.kind === 'glob') load.paths = this.#matchesOf(load, folder);
      else if (isLibrary(load.source) || isVirtual(load.source)) load.paths = [];
      else {
        const { source } = load;
        const target =
          this.resolver.nearby(source, folder) ?? (await this.resolver.targetOf(source, file.path));
        file.imports.set(source, target);
        load.paths = target && (target.isSource ? [target.path] : []);
      }
    }
  }

  #matchesOf({ patterns }: Load & { kind: 'glob' }, folder: string): string[] | undefined {
    return patterns && scriptsMatching(patterns, folder, this.#settings.root);
  }
}
