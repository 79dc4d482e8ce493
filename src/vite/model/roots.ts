import type { Project } from '../reading/project.js';
import { type ClassExpr, type SourceFile, importsVirtual } from '../reading/summary.js';
import type { Evaluator } from './evaluator.js';
import { listedIn } from './listed.js';
import { addLoaded, entriesOf, workersOf } from './loading.js';
import type { ClassValue } from './values.js';

/** What runs together: a page, a script that Vite is given, or a worker. */
export interface Program {
  readonly files: ReadonlySet<SourceFile>;
  /** The classes that it lists by hand. It has no such set if it does not import a virtual module. */
  readonly listed?: ReadonlySet<ClassExpr>;
}

/**
 * Decides which classes the generated `bindings` hold. A class that is listed by hand is bound there and not in the
 * root, but only for a program that loads the list: neither a test's helper nor another entry takes it away.
 */
export class Roots {
  readonly programs: Program[] = [];
  readonly #project: Project;
  readonly #evaluator: Evaluator;
  readonly #candidates: readonly ClassValue[];
  readonly #generated: readonly SourceFile[];
  readonly #lists = new Map<SourceFile, readonly ClassExpr[]>();
  readonly #byImporter = new Map<SourceFile | undefined, readonly ClassValue[]>();

  /** `candidates` name no group. `generated` are the files that the virtual modules import in any case. */
  constructor(
    project: Project,
    evaluator: Evaluator,
    candidates: readonly ClassValue[],
    generated: readonly SourceFile[],
  ) {
    this.#project = project;
    this.#evaluator = evaluator;
    this.#candidates = candidates;
    this.#generated = generated;
    const entries = new Set(entriesOf(project));
    for (const entry of entries) {
      const program = this.programFrom(entry);
      this.programs.push(program);
      for (const worker of workersOf(project, program.files)) entries.add(worker);
    }
  }

  /** The classes for a file that imports `bindings`, or for one that is not known. Equal lists are one object. */
  for(importer?: SourceFile): readonly ClassValue[] {
    const known = this.#byImporter.get(importer);
    if (known) return known;
    const classes = this.#select(importer);
    const isSame = (other: readonly ClassValue[]) =>
      other.length === classes.length && other.every((each, index) => each === classes[index]);
    const list = [...this.#byImporter.values()].find(isSame) ?? classes;
    this.#byImporter.set(importer, list);
    return list;
  }

  programFrom(entry: SourceFile): Program {
    const files = addLoaded(this.#project, entry, new Set());
    return [...files].some(importsVirtual) ? this.#withGenerated(files) : { files };
  }

  /** The classes that one file lists by hand. */
  listedBy(file: SourceFile): readonly ClassExpr[] {
    const listed = this.#lists.get(file) ?? listedIn(this.#evaluator, file);
    this.#lists.set(file, listed);
    return listed;
  }

  #select(importer: SourceFile | undefined): readonly ClassValue[] {
    const users = this.programs.filter(({ files, listed }) => listed && (!importer || files.has(importer)));
    // A module that several programs share must suit them all.
    if (users.length)
      return this.#candidates.filter(({ node }) => users.some(({ listed }) => !listed?.has(node)));
    // Something out of sight loads it, such as a test or a .vue file, so it gets what the app has, less its own lists.
    const seen = importer
      ? this.programFrom(importer).files
      : this.programs.flatMap(({ files }) => [...files]);
    const { listed } = this.#withGenerated(new Set(seen));
    return (importer ? this.for() : this.#candidates).filter(({ node }) => !listed.has(node));
  }

  #withGenerated(files: Set<SourceFile>): Required<Program> {
    for (const file of this.#generated) addLoaded(this.#project, file, files);
    const listed = new Set<ClassExpr>();
    const noteLists = () => {
      for (const file of files) for (const node of this.listedBy(file)) listed.add(node);
    };
    noteLists();
    for (const { node } of this.#candidates) {
      if (listed.has(node)) continue;
      // One that its own file lists is for whoever loads that file, and is no reason to load it.
      if (this.listedBy(node.file).includes(node)) listed.add(node);
      else addLoaded(this.#project, node.file, files);
    }
    noteLists();
    return { files, listed };
  }
}
