// Finds what the app has, but the plugin does not see or the virtual modules leave out.
import type { App } from '../model/app.js';
import { provisionsOf, routeAnnotationOf } from '../model/catalogue.js';
import { type ClassValue, type Value, labelOf } from '../model/values.js';
import { type Doubt, describePlace } from '../problems.js';
import { type ClassExpr, importsVirtual } from '../reading/summary.js';

const DECLARING = /^(injectable|singleton|lazySingleton|page|routeModule)$/;
const ROUTING = /^(page|routeModule)$/;
const LISTING = /^(bindingsOf|routeOf|routesOf)$/;

/** Imports of the app's that lead where the plugin cannot follow. */
export function unfollowedImports({ files }: App): Doubt[] {
  return files.flatMap((file) =>
    file.loads
      .filter(({ kind, paths }) => !paths && kind !== 'types')
      .map(({ at }) => ({ place: { file, at }, reason: 'What this imports cannot be read.' })),
  );
}

/** Annotations that the app loads, and that have no effect on the virtual modules which it imports. */
export function ignoredAnnotations(app: App): Doubt[] {
  if (!app.files.some(importsVirtual)) return [];
  return [...outsideInclude(app), ...unreadAnnotations(app)];
}

/** Why an annotated class is not among the generated bindings, for the message of a missing one. */
export function whyNotGenerated({ project, evaluator, catalogue, settings, files }: App, token: Value) {
  if (token.kind !== 'class' || !provisionsOf(evaluator, token).length) return undefined;
  if (!files.some(importsVirtual)) return undefined;
  if (!project.includes(token.node.file.path))
    return `${labelOf(token)} is annotated, but its file is not included. See the include and exclude options.`;
  const lister = [...project.files.values()].find(
    (file) => !files.includes(file) && catalogue.roots.listedBy(file).includes(token.node),
  );
  const isInRoot = catalogue.roots.for().some(({ node }) => node === token.node);
  if (!lister || isInRoot) return undefined;
  const path = describePlace({ file: lister, at: 0 }, settings.root).replace(/:1:1$/, '');
  return `${labelOf(token)} is left out of the root because ${path} lists it, but this build does not load that file.`;
}

function outsideInclude(app: App): Doubt[] {
  const { project, evaluator, files } = app;
  const annotated = files
    .flatMap(({ path, classes }) => (project.includes(path) ? [] : classes))
    .map((node): ClassValue => ({ kind: 'class', node, frame: evaluator.top }))
    .filter((owner) => routeAnnotationOf(evaluator, owner) ?? provisionsOf(evaluator, owner).length);
  const listed = annotated.length ? listedAnywhere(app) : undefined;
  return annotated
    .filter(({ node }) => !listed?.has(node))
    .map((owner) => ({
      place: owner.node,
      reason: `${labelOf(owner)} is annotated, but its file is not included. Add its folder to the include option, take it out of exclude, or list the class by hand.`,
      isWarning: true,
    }));
}

function listedAnywhere({ project, evaluator, catalogue, settings, files, calls }: App): Set<ClassExpr> {
  const listed = new Set(files.flatMap((file) => catalogue.roots.listedBy(file)));
  function note(list: Value): void {
    for (const { value } of evaluator.items(list)) {
      if (value.kind !== 'class' || listed.has(value.node)) continue;
      listed.add(value.node);
      // `routesOf` takes a page's modules with it.
      const options = routeAnnotationOf(evaluator, value)?.options;
      if (options) note(evaluator.property(options, 'parent'));
    }
  }
  for (const { call, callee } of calls) {
    if (callee.kind === 'api' && LISTING.test(callee.name)) evaluator.argsOf(call).forEach(note);
  }
  for (const { from, name } of settings.externals) note(evaluator.imported(project.config, from, name));
  return listed;
}

function unreadAnnotations({ evaluator, files, calls }: App): Doubt[] {
  const doubts: Doubt[] = [];
  const read = new Set<unknown>();
  for (const { classes } of files) {
    for (const { decorators, members } of classes) {
      for (const each of members.flatMap((member) => member.decorators)) {
        const value = evaluator.evaluate(each.expr);
        if (value.kind === 'made') read.add(value.node);
      }
      for (const { expr: place } of decorators) {
        const value = evaluator.evaluate(place);
        if (value.kind === 'made') read.add(value.node);
        else if (value.kind === 'unknown')
          doubts.push({ place, reason: 'This decorator cannot be read, so it counts as no annotation.' });
        else if (value.kind === 'foreign' && DECLARING.test(value.name)) {
          const reason = `This @${value.name} comes from a package, so it counts as no annotation. If it is Scopeway's, import it from scopeway/annotations.`;
          // Other libraries have decorators of these two names.
          doubts.push({ place, reason, isWarning: !/^(injectable|singleton)$/.test(value.name) });
        }
      }
    }
  }
  const listsRoutes = calls.some(({ callee }) => callee.kind === 'api' && /^routes?Of$/.test(callee.name));
  for (const { call, callee } of calls) {
    if (callee.kind !== 'api' || !DECLARING.test(callee.name) || read.has(call)) continue;
    const reason = `This @${callee.name} is not seen to stand on a top-level class, so nothing is generated for it. Put it on one, or list the class by hand.`;
    doubts.push({ place: call, reason, isWarning: ROUTING.test(callee.name) && !listsRoutes });
  }
  return doubts;
}
