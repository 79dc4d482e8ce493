import { Catalogue } from './catalogue.js';
import { Evaluator } from './evaluator.js';
import type { Settings } from '../options.js';
import type { Project } from '../reading/project.js';
import type { CallExpr, SourceFile } from '../reading/summary.js';
import { workersOf } from './loading.js';
import { type ClassValue, type Value, textOf } from './values.js';

/** What generating and checking both start from. */
export interface Model {
  readonly project: Project;
  readonly settings: Settings;
  readonly evaluator: Evaluator;
  readonly catalogue: Catalogue;
}

/** Some of the files that were read, as the check looks at them. */
export interface App extends Model {
  readonly files: readonly SourceFile[];
  /** Every call in them, with what it calls. */
  readonly calls: readonly { readonly call: CallExpr; readonly callee: Value }[];
  /** Custom elements, by tag name. */
  readonly elements: ReadonlyMap<string | undefined, ClassValue>;
}

export function readModel(project: Project, settings: Settings): Model {
  const evaluator = new Evaluator(project.files);
  return { project, settings, evaluator, catalogue: new Catalogue(project, evaluator, settings) };
}

/** The files of the app: those that Vite has `built`, with their workers, or else those that its entries lead to. */
export function loadedFiles(
  { project, catalogue: { roots } }: Model,
  built?: readonly SourceFile[],
): Set<SourceFile> {
  if (built) {
    const workers = new Set(workersOf(project, built));
    const loaded = new Set(built);
    for (const worker of workers) {
      const { files } = roots.programFrom(worker);
      for (const file of files) loaded.add(file);
      for (const inner of workersOf(project, files)) workers.add(inner);
    }
    return loaded;
  }
  const reached = roots.programs.flatMap(({ files }) => [...files]);
  // An import that cannot be followed may lead to any file.
  const isWhole = reached.every(({ loads }) => loads.every(({ kind, paths }) => paths || kind === 'types'));
  return new Set(isWhole && project.entries.length ? reached : project.files.values());
}

export function appOf(model: Model, files: readonly SourceFile[]): App {
  const { evaluator } = model;
  const calls = files.flatMap((file) =>
    file.calls.map((call) => ({ call, callee: evaluator.evaluate(call.callee) })),
  );

  const elements = new Map<string, ClassValue>();
  function define(tag: Value | undefined, element: Value | undefined): void {
    const name = textOf(tag);
    if (name && element?.kind === 'class') elements.set(name, element);
  }
  for (const { call, callee } of calls) {
    if (callee.kind !== 'global' || !callee.name.endsWith('customElements.define')) continue;
    const [tag, element] = evaluator.argsOf(call);
    define(tag, element);
  }
  for (const node of files.flatMap((file) => file.classes)) {
    for (const value of node.decorators.map(({ expr }) => evaluator.evaluate(expr))) {
      if (value.kind === 'foreign' && value.name === 'customElement')
        define(value.given[0], evaluator.evaluate(node));
    }
  }
  return { ...model, files, calls, elements };
}
