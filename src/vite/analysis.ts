import { readApp } from './model/app.js';
import { type Findings, WiringCheck } from './checking/check.js';
import { declarationsFor } from './generating/declarations.js';
import { generate, idOfGroup } from './generating/generate.js';
import type { Settings } from './options.js';
import type { Problem } from './problems.js';
import type { Project } from './reading/project.js';
import { RouteTree } from './checking/route-tree.js';
import { importsVirtual } from './reading/summary.js';

/** All that the plugin makes of the app's sources at one moment. */
export interface Analysis extends Findings {
  /** The code of each virtual module, by its id. Absent while a source cannot be parsed. */
  readonly modules?: ReadonlyMap<string, string>;
  readonly declarations?: string;
  readonly pageCount: number;
}

const NOTHING = { problems: [], doubts: [], proven: 0, pageCount: 0 };

export function analyse(project: Project, settings: Settings): Analysis {
  const files = [...project.files.values()];
  const syntaxErrors = files.flatMap((file): Problem[] => {
    if (!file.unreadable) return [];
    const { at, message } = file.unreadable;
    return [{ code: 'syntax-error', place: { file, at }, lines: [message] }];
  });
  // Half an app would show mistakes that are not there.
  if (syntaxErrors.length) return { ...NOTHING, problems: syntaxErrors };

  const app = readApp(project, settings);
  const { catalogue, evaluator } = app;
  const groups = [...catalogue.groups.keys()];
  const modules = new Map(groups.map((group) => [idOfGroup(group), generate(app, group)]));
  // An app that lists its classes by hand need not write them so that they can be generated.
  if (files.some(importsVirtual) && catalogue.problems.length)
    return { ...NOTHING, problems: catalogue.problems };

  const tree = new RouteTree(app);
  return {
    ...(settings.check === false ? NOTHING : new WiringCheck(tree, settings.root).run(files, evaluator)),
    modules,
    declarations: declarationsFor(groups, tree.paths),
    pageCount: tree.pages.length,
  };
}
