import { type Findings, WiringCheck } from './checking/check.js';
import { ignoredAnnotations, unfollowedImports } from './checking/left-out.js';
import { RouteTree } from './checking/route-tree.js';
import { declarationsFor } from './generating/declarations.js';
import { VirtualModules } from './generating/modules.js';
import { type Model, appOf, loadedFiles, readModel } from './model/app.js';
import type { Settings } from './options.js';
import type { Problem } from './problems.js';
import type { Project } from './reading/project.js';
import { type SourceFile, importsVirtual } from './reading/summary.js';

/** What the plugin makes of the app's sources at one moment. */
export interface Analysis {
  /** What stops code from being generated. */
  readonly problems: readonly Problem[];
  /** These two are absent while there is such a problem. */
  readonly model?: Model;
  readonly modules?: VirtualModules;
}

/** What checking the app comes to. */
export interface Verdict extends Findings {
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
  if (syntaxErrors.length) return { problems: syntaxErrors };

  const model = readModel(project, settings);
  const { problems } = model.catalogue;
  // An app that lists its classes by hand need not write them so that they can be generated.
  if (problems.length && files.some(importsVirtual)) return { problems };
  return { problems: [], model, modules: new VirtualModules(model) };
}

/** Checks the files that Vite has `built`, or those that it is seen to serve. */
export function judge({ problems, model }: Analysis, built?: readonly SourceFile[]): Verdict {
  if (!model) return { ...NOTHING, problems };
  const loaded = loadedFiles(model, built);
  const files = [...model.project.files.values()];
  const app = appOf(
    model,
    files.filter((file) => loaded.has(file)),
  );
  const tree = new RouteTree(app, { withGenerated: true });
  const findings = model.settings.check === false ? NOTHING : new WiringCheck(app, tree).run();

  // Links are typed in all sources, whichever of them this build loads.
  const others = appOf(
    model,
    files.filter((file) => !loaded.has(file)),
  );
  const paths = RouteTree.pathsOf([tree, new RouteTree(others)]);
  return {
    ...findings,
    doubts: [...findings.doubts, ...unfollowedImports(app), ...ignoredAnnotations(app)],
    declarations: declarationsFor([undefined, ...model.catalogue.groups.keys()], paths),
    // Routers that share a table, such as the server's and the browser's, share its pages.
    pageCount: new Set(tree.pages.map(({ path, place }) => `${place.file.path}:${place.at} ${path}`)).size,
  };
}
