import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { type ResolvedConfig, type Rolldown, normalizePath } from 'vite';
import { type Links, SCRIPT, isInPackage, withoutQuery } from './paths.js';
import type { ImportTarget } from './summary.js';

/** What the resolver takes from a hook's `this`. */
export type ResolveContext = Pick<Rolldown.PluginContext, 'resolve'>;

interface Resolution {
  readonly id: string;
  readonly external?: unknown;
}

/** Scopeway's entry points that the plugin knows the exports of. */
const ENTRIES = ['', '/core', '/di', '/state', '/router', '/annotations', '/query'].map(
  (subpath) => `scopeway${subpath}`,
);

/** An import that gives a file's text, its address or a worker, and does not run it here. */
export const AS_ASSET = /[?&](raw|url|inline|no-inline|init|worker|sharedworker)\b/;
const DATA = /\.(css|s[ac]ss|less|styl|stylus|p(ost)?css|sss|json)$/;

export const isLibrary = (source: string): boolean => /^scopeway(\/|$)/.test(source);

const isRelative = (source: string) => /^\.\.?\//.test(source);

/** Finds what an import stands for, as Vite does. */
export class Resolver {
  /** Reaches the other plugins. Without it, only Vite's own rules apply. */
  context: ResolveContext | undefined;
  readonly #config: ResolvedConfig;
  readonly #links: Links;
  readonly #included: ReadonlySet<string>;
  /** Some plugin is asked before Vite, and may send any import elsewhere. */
  readonly #mayBeDiverted: boolean;
  readonly #targets = new Map<string, ImportTarget>();
  #byViteAlone: ReturnType<ResolvedConfig['createResolver']> | undefined;
  #library: Map<string, string> | undefined;

  constructor(config: ResolvedConfig, links: Links, included: ReadonlySet<string>) {
    this.#config = config;
    this.#links = links;
    this.#included = included;
    this.#mayBeDiverted = config.plugins.some(
      ({ name, enforce, resolveId }) =>
        resolveId &&
        !/^(vite:|builtin:|scopeway(:|$))/.test(name) &&
        (enforce === 'pre' || ('order' in resolveId && resolveId.order === 'pre')),
    );
  }

  /** Files have come or gone, so an import may lead somewhere else now. */
  forget(): void {
    this.#targets.clear();
  }

  /** Most imports name an included file by a relative path, which takes no trip to the disk. */
  nearby(source: string, folder: string): ImportTarget {
    if (this.#mayBeDiverted || !isRelative(source)) return undefined;
    const { alias, extensions } = this.#config.resolve;
    const isAliased = alias.some(({ find }) =>
      typeof find === 'string' ? source.startsWith(find) : source.search(find) >= 0,
    );
    if (isAliased) return undefined;
    const path = source.includes('/', 2) ? posix.join(folder, source) : folder + source.slice(1);
    const candidates = SCRIPT.test(path)
      ? [path, path.replace(/\.js$/, '.ts')]
      : extensions.map((extension) => path + extension);
    const found = candidates.find((each) => this.#included.has(each));
    return found === undefined ? undefined : { path: found, isSource: true };
  }

  async targetOf(source: string, importer: string): Promise<ImportTarget> {
    // A package is the same from every folder, as far as telling it from the app's own code goes.
    if (this.#targets.has(source)) return this.#targets.get(source);
    const key = `${this.#mayBeDiverted ? importer : posix.dirname(importer)}\0${source}`;
    if (this.#targets.has(key)) return this.#targets.get(key);
    const resolution = await this.#resolve(source, this.#links.idOf(importer));
    const target = resolution && this.#classify(resolution);
    const isPackage = !isRelative(source) && target?.path.includes(`/node_modules/${source.split('/')[0]}/`);
    // An alias, or a relative path, may be another name for one of Scopeway's entry points.
    const entry = target && !isPackage && (await this.#entries()).get(target.path);
    const found = entry ? { path: target.path, isSource: false, entry } : target;
    this.#targets.set(isPackage ? source : key, found);
    return found;
  }

  /** The real paths of the app's own scripts and pages among a build's modules. */
  async sourcesAmong(ids: Iterable<string>, known: ReadonlyMap<string, unknown>): Promise<string[]> {
    const paths = [...ids]
      .filter((id) => !id.startsWith('\0') && !AS_ASSET.test(id))
      .map((id) => (known.has(id) ? id : this.#links.pathOf(normalizePath(id))));
    const others = paths.filter(
      (path) =>
        !known.has(path) &&
        !isInPackage(path) &&
        (SCRIPT.test(path) || path.endsWith('.html')) &&
        existsSync(path),
    );
    // A linked Scopeway is outside node_modules, and still no part of the app.
    const entries = others.length ? [...(await this.#entries())] : [];
    const [main] = entries.find(([, entry]) => entry === 'scopeway') ?? [];
    const isOwn = (path: string) => !main || !path.startsWith(`${posix.dirname(main)}/`);
    return [...paths.filter((path) => known.has(path)), ...others.filter(isOwn)];
  }

  /** Scopeway's entry points, by the paths of their files. */
  async #entries(): Promise<Map<string, string>> {
    if (this.#library) return this.#library;
    const library = new Map<string, string>();
    for (const entry of ENTRIES) {
      const found = await this.#resolve(entry, `${this.#config.root}/index.js`, true);
      if (found) library.set(found.external ? found.id : this.#links.pathOf(normalizePath(found.id)), entry);
    }
    return (this.#library = library);
  }

  async #resolve(source: string, importer: string, isLookUp = false): Promise<Resolution | undefined> {
    const byPlugins = async () => (await this.context?.resolve(source, importer)) ?? undefined;
    try {
      if (this.#config.command === 'build') return await byPlugins();
      // In a dev server Vite's own resolver comes first because, unlike the plugins, it starts no pre-bundling.
      const id = await (this.#byViteAlone ??= this.#config.createResolver())(source, importer);
      const own = id === undefined ? undefined : { id };
      const isFinal = isLookUp || (own && (!this.#mayBeDiverted || isInPackage(own.id)));
      return isFinal ? own : ((await byPlugins()) ?? own);
    } catch {
      // Vite reports an import that cannot be resolved when it meets it, and only if the app does use it.
      return undefined;
    }
  }

  #classify({ id: resolved, external }: Resolution): ImportTarget {
    if (external) return { path: resolved, isSource: false };
    const id = normalizePath(resolved);
    if (/^(\0vite\/|__vite-|node:)/.test(id)) return { path: id, isSource: false };
    if (id.includes('\0')) return undefined;
    const path = this.#links.pathOf(id);
    // Styles and images bind nothing.
    if (AS_ASSET.test(id) || DATA.test(path) || this.#config.assetsInclude(path))
      return { path: id, isSource: false };
    if (isInPackage(path) && !this.#included.has(path)) return { path: withoutQuery(id), isSource: false };
    // Another plugin's module, such as a .vue file, might.
    if (!SCRIPT.test(path) || !existsSync(path)) return undefined;
    this.#links.note(withoutQuery(id), path);
    return { path, isSource: true };
  }
}
