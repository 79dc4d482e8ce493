import type { CellInfo, Code, Manifest, Use } from '../manifest.js';

/** Gives a part's earlier value if that is still good, else calls `make`. */
export type Part = (index: number, make: () => unknown) => unknown;

/** The values of parts, by their code, each with the revisions that it was made from. */
export type Parts = Map<string, { readonly stamp: string; readonly value: unknown; readonly inner: Parts }>;

/** Reads a cell's variables in one version of its module or, given values, sets them. */
export type Access = (values?: unknown[]) => unknown[];

/** One evaluation of a module's file by the browser. */
export interface Version {
  readonly manifest: Manifest;
  /** By the index of the cell. */
  readonly runs: ((part: Part) => unknown)[];
  readonly accesses: (Access | undefined)[];
}

/** A top-level statement, as it stands now. An edit of its module replaces the record. */
export interface Cell {
  readonly module: Module;
  readonly version: Version;
  readonly index: number;
  readonly info: CellInfo;
  /** The update that last evaluated it, or 0. */
  revision: number;
  parts: Parts;
  /** What it was seen to start when it was evaluated. */
  started?: string | undefined;
  /** It was seen to define a custom element. */
  defines?: boolean | undefined;
  /** The newest text of its settings, if they were edited while it stayed. */
  settings?: { readonly version: Version; readonly makes: ((part: Part) => unknown)[] } | undefined;
}

export interface Module {
  readonly id: string;
  /** Its place in the order in which modules first finished. Absent until it has. */
  rank?: number;
  manifest: Manifest;
  cells: Map<string, Cell>;
  /** A version that has not taken effect, since evaluating it, or something else, threw. */
  wanted?: Version | undefined;
  readonly values: Map<string, unknown>;
  /** For each name, a setter in every version. */
  readonly setters: Map<string, ((value: unknown) => void)[]>;
  /** Nothing imports it any more. */
  isPruned?: boolean;
  /** Its first version threw, and the browser holds that against its URL for good. */
  hasThrown?: boolean;
}

/** The app's modules that this page has loaded, by id. */
export const modules = new Map<string, Module>();

export const namesOf = ({ key }: CellInfo): string[] => (/^(#|$)/.test(key) ? [] : key.split(', '));

/** How a message names a cell. */
export function describeCell({ module, info }: Cell): string {
  const place = `${module.manifest.file}:${info.line}`;
  return namesOf(info).length ? `${info.key} (${place})` : place;
}

export function cellsOf(module: Module, version: Version): Map<string, Cell> {
  const { cells } = version.manifest;
  return new Map(
    cells.map((info, index) => [info.key, { module, version, index, info, revision: 0, parts: new Map() }]),
  );
}

/** Gives a name its value in every version of the module, and so in all that import it. */
export function publish(module: Module, name: string, value: unknown): void {
  module.values.set(name, value);
  for (const set of module.setters.get(name) ?? []) set(value);
}

/** The cells that a use leads to, through any re-exports. */
export function cellsBehind(use: Use, from: Module, seen = new Set<string>()): Cell[] {
  if (typeof use === 'string') return [from.cells.get(use) ?? []].flat();
  const [id, name] = use;
  if (name === '**') {
    const ids = [...modules.keys()].filter((each) => each.startsWith(id) && each !== from.id);
    return ids.flatMap((each) => cellsBehind([each, '*'], from, seen));
  }
  const module = modules.get(id);
  if (!module || seen.has(`${name} ${id}`)) return [];
  seen.add(`${name} ${id}`);
  const { exports, stars } = module.manifest;
  const named = name === '*' ? Object.values(exports) : Object.hasOwn(exports, name) && [exports[name]];
  const passedOn = named && name !== '*' ? [] : stars.map((star): Use => [star, name]);
  const uses = [...(named || []).map((each) => each?.use as Use), ...passedOn];
  return uses.flatMap((each) => cellsBehind(each, module, seen));
}

export const isSameCode = (a: Code, b: Code): boolean =>
  a.hash === b.hash && JSON.stringify(a.uses) === JSON.stringify(b.uses);

/** Differs from an earlier one if the code, or anything that it uses, has changed since. */
export function stampOf({ hash, uses }: Code, module: Module): string {
  const revisions = uses.flatMap((use) => cellsBehind(use, module).map(({ revision }) => revision));
  return JSON.stringify([hash, uses, Math.max(0, ...revisions)]);
}

/** The `__part` of one evaluation, which takes from `before` and fills `after`. */
export function partOf(module: Module, { manifest }: Version, before: Parts, after: Parts): Part {
  return (index, make) => {
    const code = manifest.parts[index] as Code;
    let key = code.hash;
    while (after.has(key)) key += '+';
    const stamp = stampOf(code, module);
    let part = before.get(key);
    if (part?.stamp !== stamp) {
      const { size } = after;
      const value = make();
      part = { stamp, value, inner: new Map(after.size > size ? [...after].slice(size) : []) };
    }
    for (const [each, inner] of part.inner) after.set(each, inner);
    after.set(key, part);
    return part.value;
  };
}
