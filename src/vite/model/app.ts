import { Catalogue } from './catalogue.js';
import { Evaluator } from './evaluator.js';
import type { Settings } from '../options.js';
import type { Project } from '../reading/project.js';
import type { CallExpr } from '../reading/summary.js';
import { type ClassValue, type Value, textOf } from './values.js';

/** What generating and checking both start from. */
export interface App {
  readonly project: Project;
  readonly settings: Settings;
  readonly evaluator: Evaluator;
  readonly catalogue: Catalogue;
  /** Every call in the sources, with what it calls. */
  readonly calls: readonly { readonly call: CallExpr; readonly callee: Value }[];
  /** Custom elements, by tag name. */
  readonly elements: ReadonlyMap<string | undefined, ClassValue>;
}

export function readApp(project: Project, settings: Settings): App {
  const evaluator = new Evaluator(project.files);
  const files = [...project.files.values()];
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
  return {
    project,
    settings,
    evaluator,
    catalogue: new Catalogue(project, evaluator, settings),
    calls,
    elements,
  };
}
