// What the Vite plugin tells the browser about each of the app's modules.

/** An export of another module. `*` is all of them, and `**` all those of the modules whose id begins so. */
export type Imported = readonly [module: string, name: string, isDynamic?: 1];

/** What some code names: the key of a cell in its own module, or an import. */
export type Use = string | Imported;

/** Code that has to be evaluated again when its text, or something that it uses, has changed. */
export interface Code {
  readonly hash: string;
  readonly uses: readonly Use[];
}

/**
 * - `function`: a declaration, which is hoisted.
 * - `value`: a class, or a variable that is never assigned again.
 * - `variable`: one that is.
 * - `amendment`: `Page.styles = …`, or a call of `customElements.define`.
 * - `effect`: any other statement, and whatever awaits. It runs once.
 */
export type CellKind = 'function' | 'value' | 'variable' | 'amendment' | 'effect';

/** A statement at the top of a module. */
export interface CellInfo extends Code {
  /** The same from one version to the next: the names that it declares, or else its hash. */
  readonly key: string;
  readonly kind: CellKind;
  readonly line: number;
  /** It calls something as it is evaluated, and so may start something. */
  readonly calls?: 1;
  /** Its values are its own, and not others' under a new name. */
  readonly makes?: 1;
  /** The settings of routers in it, which its own hash and uses leave out. */
  readonly settings?: readonly Code[];
  /** It comes to all of those before it does anything, so it can be run that far again. */
  readonly leadsWithSettings?: 1;
}

export interface Manifest {
  readonly id: string;
  /** From Vite's root. */
  readonly file: string;
  readonly cells: readonly CellInfo[];
  /** Calls, functions and methods inside literals. Each keeps its value for as long as it can, while its cell changes. */
  readonly parts: readonly Code[];
  /** For one of its own cells, with the name that the cell declares. */
  readonly exports: Readonly<Record<string, { readonly use: Use; readonly local?: string }>>;
  /** The modules of its `export *`. */
  readonly stars: readonly string[];
  /** Why it could not be divided into cells. It is then one effect. */
  readonly whole?: string;
  /** It uses `import.meta.hot` itself, so its own edits are left to it. */
  readonly isOwnHandler?: boolean;
}
